package glr

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/gramls/gramls/cfg"
	"github.com/gramls/gramls/sentence"
)

// A mending is a repair inside this package: its changes from left to right.
type mending struct {
	changes []change
	cost    cost
}

func compareMendings(a, b mending) int {
	if c := a.cost.compare(b.cost); c != 0 {
		return c
	}
	return slices.CompareFunc(a.changes, b.changes, compareChanges)
}

// A goal says how much of the search a caller wants.
type goal struct {
	scorer ScorerFunc // may be nil
	limit  int        // repairs wanted; 0 for all
	steps  int        // the work budget
	slips  bool       // whether a swap, join or split counts as one edit
}

// breadth is how many first edits are followed up when a repair needs more,
// by the number of edits still to make. It does not limit whether one is found.
var breadth = [maxEdits + 1]int{2: 6, 3: 3}

// maxMendings bounds the memory of an exhaustive search.
const maxMendings = 500_000

// A mender runs the cheapest-first search for the repairs of one sentence.
type mender struct {
	*ranker
	search *search
	goal   goal

	found   []mending // best first; all have the fewest edits possible
	stopped bool      // whether the budget ran out
	// fits holds the categories and terminals that some repair puts at each place.
	fits map[place][]cfg.Symbol
	// The sentence is a valid beginning up to position reach, where next could follow.
	reach  int
	next   []cfg.Symbol
	canEnd bool // whether it could also end there
}

// mend searches for the repairs of a sentence whose parse failed. Running out
// of budget is no error.
func (p *Parser) mend(ctx context.Context, e *engine, l *sentence.Lattice, history row, g goal) (*mender, error) {
	r, err := p.newRanker(ctx, l, e.paperOrder(history), g.scorer)
	if err != nil {
		return nil, err
	}
	reviews, err := reviewsOf(ctx, r.scorer)
	if err != nil {
		return nil, err
	}
	m := &mender{ranker: r, goal: g, fits: map[place][]cfg.Symbol{}, reach: history.reach()}
	m.perPlace, e.budget = g.limit, &budget{ctx, g.steps}
	if len(reviews) > 0 && g.limit > 0 {
		m.perPlace = max(g.limit, reviews[0].Best)
	}
	if !e.acceptsNothing() {
		err := m.deepen(e, history)
		if m.stopped = errors.Is(err, ErrTooComplex); err != nil && !m.stopped {
			return nil, err
		}
	}
	slices.SortFunc(m.found, compareMendings)
	for _, review := range reviews {
		m.review(review)
	}
	if len(m.found) == 0 || m.reach == len(l.Pieces) {
		m.next, m.canEnd = e.expected(history[m.reach]), e.levels[history[m.reach]].accepted != nil
	}
	return m, nil
}

// deepen tries one edit, then two, then three.
func (m *mender) deepen(e *engine, history row) error {
	fromRight, err := m.parseFromRight(e, m.lattice)
	if err != nil {
		return err
	}
	m.search = newSearch(e, m.lattice, fromRight)
	for n := 1; n <= maxEdits && len(m.found) == 0; n++ {
		last := len(m.lattice.Pieces)
		if n == 1 {
			last = m.reach
		}
		var slips []opening
		if m.goal.slips {
			slips = m.findSlips(m.lattice, m.words, last)
		} else if n == 2 {
			// Among the many repairs of two edits, make sure of the likeliest.
			m.search.allow(slices.DeleteFunc(m.findSlips(m.lattice, m.words, m.reach), m.isLong))
			if err := m.extend(history, nil, 1); err != nil {
				return err
			}
		}
		if m.search.allow(slips); m.search.needed[0] <= n {
			if err := m.extend(history, nil, n); err != nil {
				return err
			}
		}
	}
	return nil
}

func (m *mender) isLong(o opening) bool {
	first, end := m.wordRange(o.place)
	return end-first > 2
}

// extend finds the repairs that add n edits to those done, which led to base.
func (m *mender) extend(base row, done []change, n int) error {
	s := m.search
	openings, err := s.firstEdits(base, n)
	if err != nil {
		return err
	}
	m.noteFits(openings, len(done) > 0)
	lists := m.changes(openings, done, &s.costs)
	if err := m.ctx.Err(); err != nil {
		return err
	}
	if n == 1 {
		return m.record(done, lists)
	}
	top := levelID(len(s.levels))
	defer s.truncate(top)
	for i, c := range interleave(lists) {
		if m.goal.limit > 0 && i >= breadth[n] && m.hasEnough() {
			m.cut = true
			break
		}
		s.truncate(top)
		next, err := s.apply(base, &c)
		if err == nil {
			err = m.extend(next, append(slices.Clip(done), c), n-1)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// hasEnough counts sentences, since different edits can lead to the same one.
func (m *mender) hasEnough() bool {
	typist, texts := m.newTypist(), map[string]bool{}
	for _, r := range m.found {
		if texts[typist.sentence(r.changes)] = true; len(texts) == m.goal.limit {
			return true
		}
	}
	return false
}

// interleave orders changes so that every place has its turn before any has a second.
func interleave(lists [][]change) []change {
	var all []change
	for round := 0; len(lists) > 0; round++ {
		start := len(all)
		for _, list := range lists {
			all = append(all, list[round])
		}
		slices.SortFunc(all[start:], compareChanges)
		lists = slices.DeleteFunc(lists, func(list []change) bool { return len(list) == round+1 })
	}
	return all
}

func (m *mender) record(done []change, lists [][]change) error {
	var sofar cost
	for _, c := range done {
		sofar.slip += c.cost.slip
		sofar.order += c.cost.order
	}
	for _, list := range lists {
		for i, c := range list {
			changes := list[i : i+1]
			if len(done) > 0 {
				changes = append(slices.Clip(done), c)
			}
			m.found = append(m.found, mending{changes, cost{sofar.slip + c.cost.slip, c.cost.surprise, sofar.order + c.cost.order}})
		}
	}
	if len(m.found) > maxMendings {
		return ErrTooComplex
	}
	return nil
}

func (m *mender) noteFits(openings []opening, mayRepeat bool) {
	for i := 0; i < len(openings); {
		at := openings[i].place
		fits := m.fits[at]
		for ; i < len(openings) && openings[i].place == at; i++ {
			fits = append(fits, openings[i].symbols[0])
		}
		if mayRepeat {
			slices.SortFunc(fits, cmp.Compare)
			fits = slices.Compact(fits)
		}
		m.fits[at] = fits
	}
}
