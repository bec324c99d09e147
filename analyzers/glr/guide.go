package glr

import (
	"github.com/gramls/gramls/cfg"
	"github.com/gramls/gramls/internal/bitset"
)

// A guide is a lookahead over the whole rest of the sentence. After a repair's
// last edit that rest is fixed, and a parse from the right has already found
// what can stand on either side of each position. The guide drops only stacks
// that cannot be accepted.
type guide struct {
	starting bitset.Set   // symbols that derive the words from here up to some point
	listed   []cfg.Symbol // the members of starting
	ending   bitset.Set   // nonterminals that the rest of the sentence can follow
}

// aim points the guide at a level of the parse from the right.
func (g *guide) aim(mirror *stack, at levelID) *guide {
	if g.starting == nil {
		g.starting = bitset.New(mirror.grammar.NumSymbols())
	}
	for _, s := range g.listed {
		g.starting[s/64] = 0
	}
	l := &mirror.levels[at]
	g.listed, g.ending = append(g.listed[:0], l.built...), l.prediction.nonterminals
	for _, s := range g.listed {
		g.starting.Add(int(s))
	}
	return g
}

func (g *guide) canStart(s cfg.Symbol) bool { return g.starting.Has(int(s)) }
func (g *guide) canEnd(s cfg.Symbol) bool   { return g.ending.Has(int(s)) }

func (g *guide) allows(s *state) bool {
	for _, r := range s.reductions {
		if g.canEnd(r.name) {
			return true
		}
	}
	for _, m := range s.moves {
		if g.canStart(m.symbol) {
			return true
		}
	}
	return s.accepts || len(s.emptyMoves) > 0
}
