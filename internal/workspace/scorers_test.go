package workspace

import (
	"slices"
	"testing"

	"github.com/gramls/gramls/cfg"
)

type flatScorer struct{}

func (flatScorer) Score(_, _, _ []cfg.Symbol) float64 { return 0 }

// lengthReviewer gives a sentence its number of words.
type lengthReviewer struct{ flatScorer }

func (lengthReviewer) Review(sentences [][]cfg.Symbol) (gains []float64) {
	for _, words := range sentences {
		gains = append(gains, float64(len(words)))
	}
	return gains
}

func TestTheReviewsOfSeveralScorersAddUp(t *testing.T) {
	all := scorerSum{scorerSum{lengthReviewer{}, flatScorer{}}, lengthReviewer{}}
	if got := all.Review([][]cfg.Symbol{{1}, {1, 2, 3}}); !slices.Equal(got, []float64{2, 6}) {
		t.Errorf("got %v", got)
	}
}
