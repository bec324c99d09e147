package glr

import (
	"context"
	"slices"

	"github.com/gramls/gramls/analysis"
	"github.com/gramls/gramls/cfg"
)

// reviewsOf returns a scorer's reviews, widest first. The scorer may be nil.
func reviewsOf(ctx context.Context, scorer analysis.Scorer) ([]analysis.Review, error) {
	reviewer, ok := scorer.(analysis.Reviewer)
	if !ok {
		return nil, nil
	}
	reviews, err := reviewer.Reviews(ctx)
	return slices.SortedStableFunc(slices.Values(reviews), func(a, b analysis.Review) int { return b.Best - a.Best }), err
}

// review ranks the best repairs again. They stay ahead of the rest, so that it
// does not matter how many of those a limit has dropped.
func (m *mender) review(review analysis.Review) {
	n := min(len(m.found), review.Best)
	if n < 2 || m.ctx.Err() != nil {
		return
	}
	best, sentences := m.found[:n], make([][]cfg.Symbol, n)
	for i, r := range best {
		sentences[i] = m.wordsAfter(r.changes, len(m.symbols))
	}
	gains := review.Gains(sentences)
	least := slices.Min(gains)
	for i := range best {
		best[i].cost.slip -= gains[i] - least
	}
	slices.SortFunc(best, compareMendings)
}
