package neural

import (
	"cmp"
	"maps"
	"slices"
)

// An index is a network's own number for a word.
type index int32

// maxWords bounds the memory and the time to train. Rarer words share one index.
const maxWords = 2000

type vocabulary struct {
	indexes map[Word]index
	counts  []int // by index
	// boundary is End as an output, and the start as an input.
	boundary, rare index
}

// newVocabulary numbers the words from the commonest, then the two that are special.
func newVocabulary(sentences [][]Word) vocabulary {
	counts := map[Word]int{}
	for _, s := range sentences {
		for _, w := range s {
			counts[w]++
		}
	}
	words := slices.SortedFunc(maps.Keys(counts), func(a, b Word) int { return cmp.Or(counts[b]-counts[a], cmp.Compare(a, b)) })
	known := min(len(words), maxWords)
	v := vocabulary{indexes: map[Word]index{End: index(known)}, counts: make([]int, known+2), boundary: index(known), rare: index(known + 1)}
	for i, w := range words[:known] {
		v.indexes[w] = index(i)
	}
	for w, n := range counts {
		v.counts[v.indexOf(w)] += n
	}
	v.counts[v.boundary] = len(sentences)
	return v
}

func (v *vocabulary) indexOf(w Word) index {
	if i, ok := v.indexes[w]; ok {
		return i
	}
	return v.rare
}

func (v *vocabulary) indexesOf(words []Word) []index {
	indexes := make([]index, len(words))
	for i, w := range words {
		indexes[i] = v.indexOf(w)
	}
	return indexes
}

// reordered returns the vocabulary numbered anew: order lists the old indexes.
func (v *vocabulary) reordered(order []index) vocabulary {
	moved, r := make([]index, len(order)), vocabulary{indexes: map[Word]index{}}
	for i, old := range order {
		moved[old], r.counts = index(i), append(r.counts, v.counts[old])
	}
	for w, old := range v.indexes {
		r.indexes[w] = moved[old]
	}
	r.boundary, r.rare = moved[v.boundary], moved[v.rare]
	return r
}
