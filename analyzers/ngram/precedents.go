package ngram

import (
	"math/bits"
	"slices"

	"github.com/gramls/gramls/cfg"
)

// This file looks further back than a trigram can. Each place in a learned
// sentence votes for the word that came next, and its vote weighs more the more
// its beginning is like the one in question. So "fly to boston from" is not
// followed by "boston", nor "from denver" by a second "from".

// A wordSet is a set of words. Beyond setSize terminals, some share a bit.
type wordSet [4]uint64

const setSize = 64 * len(wordSet{})

func bitOf(word cfg.Symbol) int { return int(symbolID(word)) % setSize }

func (s *wordSet) add(word cfg.Symbol) { s[bitOf(word)/64] |= 1 << (bitOf(word) % 64) }

func (s *wordSet) has(word cfg.Symbol) bool { return s[bitOf(word)/64]>>(bitOf(word)%64)&1 == 1 }

func (s *wordSet) shared(t *wordSet) int {
	return bits.OnesCount64(s[0]&t[0]) + bits.OnesCount64(s[1]&t[1]) + bits.OnesCount64(s[2]&t[2]) + bits.OnesCount64(s[3]&t[3])
}

// A beginning is what is compared of the words before a place.
type beginning struct {
	words wordSet
	near  uint64        // the three words before the last, in any order, as a smaller set
	last  [3]cfg.Symbol // latest first
	kinds [2]cfg.Symbol // of the two words before the last
}

var noBeginning = beginning{near: 1 << startID, last: [3]cfg.Symbol{start, start, start}, kinds: [2]cfg.Symbol{start, start}}

func (b *beginning) extend(t *tagging, word cfg.Symbol) {
	b.words.add(word)
	b.near = 0
	for _, w := range b.last {
		b.near |= 1 << (bitOf(w) % 64)
	}
	b.kinds = [2]cfg.Symbol{t.kindOf(b.last[0]), b.kinds[0]}
	b.last = [3]cfg.Symbol{word, b.last[0], b.last[1]}
}

// A precedent is a place in a learned sentence.
type precedent struct {
	beginning
	next   cfg.Symbol // or end
	line   lineNumber
	points int16  // those that hold whatever it is compared with
	newBit uint16 // of next, or setSize if the beginning has that word already
}

// A lineNumber identifies one of the project's sentences, from 1.
type lineNumber int32

const fromCorpus, noLine lineNumber = 0, -1

// precedents holds places by the kind of the word before them. Only those of one kind vote together.
type precedents map[cfg.Symbol][]precedent

func (p precedents) add(t *tagging, words []cfg.Symbol, line lineNumber, points int) {
	b := noBeginning
	for _, word := range append(slices.Clip(words), end) {
		place := precedent{b, word, line, int16(points + ownWordPoints*b.words.shared(&b.words)), uint16(bitOf(word))}
		if b.words.has(word) {
			place.newBit = uint16(setSize)
		}
		if kind := t.kindOf(b.last[0]); word != unknown {
			p[kind] = append(p[kind], place)
		}
		b.extend(t, word)
	}
}

// empty keeps the memory for what is added next.
func (p precedents) empty() {
	for kind, places := range p {
		p[kind] = places[:0]
	}
}
