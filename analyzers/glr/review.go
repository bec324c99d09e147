package glr

import (
	"slices"

	"github.com/gramls/gramls/analysis"
	"github.com/gramls/gramls/cfg"
)

// maxReviewed is how many of the best repairs get a second opinion.
const maxReviewed = 8

// review ranks the best repairs again. They stay ahead of the rest, so that it
// does not matter how many of those a limit has dropped.
func (m *mender) review(reviewer analysis.Reviewer) {
	best := m.found[:min(len(m.found), maxReviewed)]
	if len(best) < 2 || m.ctx.Err() != nil {
		return
	}
	sentences := make([][]cfg.Symbol, len(best))
	for i, r := range best {
		sentences[i] = m.wordsAfter(r.changes, len(m.symbols))
	}
	gains := reviewer.Review(sentences)
	least := slices.Min(gains)
	for i := range best {
		best[i].cost.slip -= gains[i] - least
	}
	slices.SortFunc(best, compareMendings)
}
