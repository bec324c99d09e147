package ngram

import (
	"slices"

	"github.com/gramls/gramls/cfg"
)

// A recent holds the last two words, oldest first.
type recent [2]cfg.Symbol

func recentOf(words []cfg.Symbol) recent {
	r := recent{start, start}
	for _, w := range words[max(len(words)-len(r), 0):] {
		r = r.then(w)
	}
	return r
}

func (r recent) then(word cfg.Symbol) recent { return recent{r[1], word} }

// symbolID numbers a terminal, a category or one of the special words.
func symbolID(s cfg.Symbol) id {
	if s < 0 {
		return id(unknown - s)
	}
	return min(firstID+id(s), maxID)
}

// A direction is the order in which a sentence is read.
type direction int

const (
	forward direction = iota
	backward
)

var directions = [...]direction{forward, backward}

func inOrder[T any](d direction, items []T) []T {
	if d == backward {
		items = slices.Clone(items)
		slices.Reverse(items)
	}
	return items
}

// sentences is the model, over terminals, of the sentences read under the grammar in one direction.
type sentences struct {
	direction
	trigrams      *counts    // of those that parse
	corpus, lines precedents // the corpus's sample, and the project's lines
}

func newSentences(d direction) sentences {
	return sentences{d, newCounts(nil), precedents{}, precedents{}}
}

func (s *sentences) count(words []cfg.Symbol, change int32) {
	ids := make([]id, len(words))
	for i, word := range inOrder(s.direction, words) {
		ids[i] = symbolID(word)
	}
	s.trigrams.add(ids, change)
}

// size is the number of different bigrams seen.
func (s *sentences) size() int32 { return s.trigrams.all().total }

// probability is that by trigram. It falls back on byCategory.
func (s *sentences) probability(r recent, word cfg.Symbol, byCategory float64) float64 {
	w, h := symbolID(word), s.trigrams.after(symbolID(r[0]), symbolID(r[1]))
	return h.probability(w, h.backedBy(w, byCategory))
}
