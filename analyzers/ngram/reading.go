package ngram

import (
	"context"

	"github.com/gramls/gramls/cfg"
	"github.com/gramls/gramls/internal/parallel"
	"github.com/gramls/gramls/sentence"
	"github.com/gramls/gramls/source"
)

// A reading is a sentence under the grammar.
type reading struct {
	words []cfg.Symbol // nil if it is too long to learn
	tags  []tagged     // those of its best tree; nil unless it parses
}

// maxLearnedWords keeps a monstrous line from holding up the others.
const maxLearnedWords = 60

func (m *Model) readAll(texts []string) []reading {
	readings := make([]reading, len(texts))
	_ = parallel.For(len(texts), func(i int) error {
		readings[i] = m.read(texts[i])
		return nil
	})
	return readings
}

func (m *Model) read(text string) reading {
	lattice, _ := m.lexicon.Match(sentence.Line{Text: text, Sentence: source.Span{End: len(text)}})
	if lattice == nil {
		return reading{}
	}
	r := reading{words: lattice.Terminals()}
	if len(r.words) > maxLearnedWords {
		return reading{}
	}
	if forest, _ := m.parser.Parse(context.Background(), lattice); forest != nil {
		if best := forest.Best(); best != nil {
			r = reading{tags: m.view.classes.tag(nil, best)}
		}
	}
	for _, w := range r.tags {
		r.words = append(r.words, w.word)
	}
	return r
}
