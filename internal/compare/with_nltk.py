"""Prints 1 or 0 for each sentence. Arguments: a grammar and a sentence file."""

import sys

import nltk  # type: ignore[import]


def main(grammar_path: str, sentences_path: str) -> None:
    with open(grammar_path, encoding="latin-1") as file:
        text = file.read()
    if grammar_path.endswith(".fcfg"):
        parser = nltk.FeatureChartParser(nltk.grammar.FeatureGrammar.fromstring(text))
    else:
        parser = nltk.LeftCornerChartParser(nltk.CFG.fromstring(text))
    with open(sentences_path, encoding="utf-8") as file:
        for line in file:
            try:
                print(int(next(parser.parse(line.split()), None) is not None))
            except ValueError:  # The grammar lacks a word.
                print(0)


main(sys.argv[1], sys.argv[2])
