package glr

import (
	"cmp"
	"context"
	"slices"

	"github.com/gramls/gramls/sentence"
)

// recoveryReach is how many words back from a failure a beginning is edited.
const recoveryReach = 4

// recover makes a beginning valid with up to three edits, or returns nil. With
// the end of the sentence unknown, it mends one failure at a time, by the best
// of the edits nearby that get furthest.
func (p *Parser) recover(ctx context.Context, e *engine, l *sentence.Lattice, history row, scorer ScorerFunc) (*sentence.Lattice, string, error) {
	r, err := p.newRanker(ctx, l, e.paperOrder(history), scorer)
	if err != nil {
		return nil, "", err
	}
	r.unfinished = true
	s := &search{engine: e, lattice: l}
	var done []change
	for range maxEdits {
		best, next, err := s.bestNearby(r, history, done)
		if next == nil {
			return nil, "", err
		}
		if done, history = append(done, best), next; history.reach() == len(l.Pieces) {
			return applied(l, done), r.newTypist().retype(done), nil
		}
	}
	return nil, "", nil
}

func (s *search) bestNearby(r *ranker, base row, done []change) (best change, next row, err error) {
	failure := base.reach()
	stop, _ := r.wordRange(place{from: failure})
	furthest, top := failure+1, levelID(len(s.levels))
	var openings []opening
	consider := func(o opening) {
		s.truncate(top)
		after, applyErr := s.apply(base, &change{place: o.place, symbols: o.symbols})
		s.trim(after)
		if err = cmp.Or(err, applyErr); after.reach() > furthest {
			furthest, openings = after.reach(), nil
		}
		if after.reach() < furthest {
			return
		}
		if o.kind != insertion && o.kind != substitution {
			openings = append(openings, o)
			return
		}
		for _, o.symbols[0] = range s.expected(base[o.from]) {
			openings = append(openings, o)
		}
	}
	for _, w := range r.words[max(stop-recoveryReach, 0):min(stop+1, len(r.words))] {
		if base[w.From] != noLevel {
			for _, at := range []place{{w.From, w.To, deletion}, {w.From, w.From, insertion}, {w.From, w.To, substitution}} {
				consider(opening{place: at, symbols: noSymbols})
			}
		}
	}
	for _, o := range r.findSlips(r.lattice, r.words[max(stop-1, 0):], failure) {
		if base[o.from] != noLevel {
			consider(o)
		}
	}
	// Some word at each of those places gets that far. Try them, best first.
	candidates := slices.Concat(r.changes(openings, done, &s.costs)...)
	slices.SortFunc(candidates, compareChanges)
	for i := 0; i < len(candidates) && err == nil; i++ {
		s.truncate(top)
		next, err = s.apply(base, &candidates[i])
		if s.trim(next); err == nil && next.reach() == furthest {
			return candidates[i], next, nil
		}
	}
	return change{}, nil, cmp.Or(err, r.ctx.Err())
}
