package glr

import (
	"slices"

	"github.com/gramls/gramls/cfg"
	"github.com/gramls/gramls/internal/bitset"
)

// usefulness walks the stack back from acceptance, marking what some tree uses.
// It visits what a harvest would, but takes all of a node's origins at once.
type usefulness struct {
	*stack
	origins []uint64 // laid out like stack.bits: the useful origins of each node
	dirty   []bool   // by node: whether it has useful origins not yet passed down
	found   []attempt

	// At the level being walked.
	starts  symbolSets // where the useful constituents that end here start
	skipped []levelID  // the levels that useful skips come from
}

// openings returns the useful attempts, one for each category or terminal that
// a free word can be. Attempts are ordered by level, and none is below first.
// The result is valid until the next call.
func (u *usefulness) openings(s *stack, first, accepted levelID, attempts []attempt) []attempt {
	u.stack = s
	u.origins = zeroed(u.origins, len(s.bits))
	u.dirty = zeroed(u.dirty, len(s.nodes))
	for _, root := range s.levels[accepted].accepted {
		u.usefulOrigins(root).Add(0)
		u.dirty[root] = true
	}

	found := u.found[:0]
	for l := accepted; l >= first; l-- {
		u.walk(l)
		for ; len(attempts) > 0 && attempts[len(attempts)-1].level == l; attempts = attempts[:len(attempts)-1] {
			found = u.appendUseful(found, attempts[len(attempts)-1])
		}
	}
	u.found = found
	return found
}

func zeroed[T any](buffer []T, n int) []T {
	buffer = slices.Grow(buffer[:0], n)[:n]
	clear(buffer)
	return buffer
}

func (u *usefulness) usefulOrigins(n nodeID) bitset.Set {
	at := &u.nodes[n]
	return u.origins[at.origins : at.origins+at.level/64+1]
}

// walk marks within one level until nothing changes.
func (u *usefulness) walk(id levelID) {
	l := &u.levels[id]
	u.starts.reset(int(id) + 1)
	u.skipped = u.skipped[:0]
	for again := true; again; {
		again = false
		for n := l.end - 1; n > l.first; n-- {
			for _, r := range u.nodes[n].state.reductions {
				if starts := u.starts.peek(r.lhs); starts != nil {
					if _, grew := u.usefulOrigins(n).UnionCommon(starts, u.originsOf(n)); grew {
						u.dirty[n] = true
					}
				}
			}
			if u.dirty[n] {
				u.dirty[n], again = false, true
				u.passDown(n)
			}
		}
	}
}

func (u *usefulness) passDown(n nodeID) {
	at, useful := u.nodes[n], u.usefulOrigins(n)
	for i := at.edges; i != 0; i = u.edges[i].next {
		below := u.edges[i].below
		shared, grew := u.usefulOrigins(below).UnionCommon(useful, u.originsOf(below))
		u.dirty[below] = u.dirty[below] || grew
		switch from := u.nodes[below]; {
		case !shared:
		case from.state != at.state:
			u.starts.of(at.state.symbol).Add(int(from.level))
		case !slices.Contains(u.skipped, from.level):
			u.skipped = append(u.skipped, from.level)
		}
	}
}

func (u *usefulness) appendUseful(found []attempt, a attempt) []attempt {
	spans := func(s cfg.Symbol) bool { return u.starts.peek(s).Has(int(a.below)) }
	switch a.kind {
	case deletion:
		if slices.Contains(u.skipped, a.below) {
			found = append(found, a)
		}
	case insertion, substitution:
		for _, s := range u.starts.symbols {
			if spans(s) && (u.grammar.IsTerminal(s) || len(u.wordsOf(s)) > 0) {
				a.symbols[0] = s
				found = append(found, a)
			}
		}
	default:
		if spans(a.lastWord()) {
			found = append(found, a)
		}
	}
	return found
}
