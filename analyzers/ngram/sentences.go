package ngram

import "github.com/gramls/gramls/cfg"

// A recent holds the last three words, oldest first.
type recent [3]cfg.Symbol

func recentOf(words []cfg.Symbol) recent {
	r := recent{start, start, start}
	for _, w := range words[max(len(words)-len(r), 0):] {
		r = r.then(w)
	}
	return r
}

func (r recent) then(word cfg.Symbol) recent { return recent{r[1], r[2], word} }

// symbolID numbers a terminal, a category or one of the special words.
func symbolID(s cfg.Symbol) id {
	if s < 0 {
		return specialIDs[unknown-s][0]
	}
	return min(firstID+id(s), maxID)
}

// sentences is the model of the sentences that the grammar accepts, over its terminals.
//
// Beside the plain trigram it has one that skips the word before last. That sees
// through two-word names and articles: "from las vegas" goes on unlike "to las vegas".
type sentences struct{ plain, skipping *counts }

func newSentences(parent sentences) sentences {
	return sentences{newCounts(parent.plain), newCounts(parent.skipping)}
}

func (s sentences) add(words []tagged, change int32) {
	r := recentOf(nil)
	for i := range len(words) + 1 {
		word := end
		if i < len(words) {
			word = words[i].word
		}
		s.plain.addTrigram(symbolID(r[1]), symbolID(r[2]), symbolID(word), change)
		s.skipping.addTrigram(symbolID(r[0]), symbolID(r[2]), symbolID(word), change)
		r = r.then(word)
	}
}

// size is the number of different bigrams seen.
func (s sentences) size() int32 { return s.plain.all().total }

const skippingShare = 0.6

func (s sentences) probability(r recent, word cfg.Symbol, byCategory float64) float64 {
	w := symbolID(word)
	plain, skipping := s.plain.after(symbolID(r[1]), symbolID(r[2])), s.skipping.after(symbolID(r[0]), symbolID(r[2]))
	lower := plain.backedBy(w, byCategory)
	return (1-skippingShare)*plain.probability(w, lower) + skippingShare*skipping.probability(w, lower)
}
