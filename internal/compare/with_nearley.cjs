// Prints 1 or 0 for each sentence, by nearley. Arguments: compiled rules and a sentence file.
const fs = require("node:fs");
const nearley = require("nearley");

const [rules, sentences] = process.argv.slice(1).map((path) => fs.readFileSync(path, "utf8"));
const grammar = nearley.Grammar.fromCompiled(JSON.parse(rules));
for (const line of sentences.trim().split("\n")) {
  const parser = new nearley.Parser(grammar);
  parser.reportError = () => ""; // Its own message lists every expected word, which is slow.
  try {
    console.log(Math.min(parser.feed(line.split(" ")).results.length, 1));
  } catch {
    console.log(0);
  }
}
