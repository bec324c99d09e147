package glr

import (
	"context"
	"slices"
	"testing"

	"github.com/gramls/gramls/analysis"
	"github.com/gramls/gramls/cfg"
)

func scoring(s analysis.Scorer) ScorerFunc {
	return func(context.Context) (analysis.Scorer, error) { return s, nil }
}

// secondThoughts scores as brevity does, and on review favours one word.
type secondThoughts struct {
	brevity
	word cfg.Symbol
}

func (s secondThoughts) Review(sentences [][]cfg.Symbol) (gains []float64) {
	for _, words := range sentences {
		gains = append(gains, likes(s.word).Score(nil, words, nil))
	}
	return gains
}

func TestAReviewReordersTheBestRepairsWhateverTheLimit(t *testing.T) {
	p := parserFor("S -> 'take' N 'now'\nN -> 'a' | 'b' | 'c' | 'd' | 'e' | 'f' | 'g' | 'h' | 'i' | 'j'")
	line := p.match("take now")
	for liked, first := range map[string]string{"f": "f", "j": "a"} { // j is not among the best.
		scorer := scoring(secondThoughts{word: p.lexicon.Lookup(liked)[0]})
		all, _ := p.Repair(t.Context(), line.Lattice, RepairOptions{Scorer: scorer})
		if got := texts(all); len(got) != 10 || got[0] != "take "+first+" now" {
			t.Fatalf("liking %s: got %q", liked, got)
		}
		for limit := 1; limit < 10; limit++ {
			some, _ := p.Repair(t.Context(), line.Lattice, RepairOptions{Limit: limit, Scorer: scorer})
			if !slices.Equal(texts(some), texts(all)[:limit]) || some.Complete {
				t.Errorf("liking %s, the best %d: got %q (complete: %v)", liked, limit, texts(some), some.Complete)
			}
		}
		found, _ := p.check(t.Context(), line, scorer)
		if got, want := found[0].Fixes[0].Title, `Insert "`+first+`" after "take"`; got != want {
			t.Errorf("the first fix is %s, want %s", got, want)
		}
	}
}

// unigrams gives each word a log probability.
type unigrams map[cfg.Symbol]float64

func (u unigrams) Score(_, words, _ []cfg.Symbol) (sum float64) {
	for _, w := range words {
		sum += u[w]
	}
	return sum
}

func TestTheCommonerOfTwoWordsIsTheLikelierStray(t *testing.T) {
	p := parserFor("S -> 'go' 'the' | 'go' 'home'")
	the, home := p.lexicon.Lookup("the")[0], p.lexicon.Lookup("home")[0]
	r, _ := p.newRanker(t.Context(), p.match("go the home").Lattice, make([]int, 4), scoring(unigrams{the: -1, home: -6}))
	common, rare := r.newSite(place{1, 2, deletion}, nil), r.newSite(place{2, 3, deletion}, nil)
	if dropped := r.newSite(place{1, 1, insertion}, nil); common.stray >= rare.stray || dropped.stray >= common.stray {
		t.Errorf("a dropped word costs %v, a common stray %v, a rare one %v", dropped.stray, common.stray, rare.stray)
	}
}
