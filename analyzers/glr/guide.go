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
	ending   bitset.Set   // nonterminals that the rest of the sentence can follow; nil for all
}

func (g *guide) reset(symbols int) {
	if g.starting == nil {
		g.starting = bitset.New(symbols)
	}
	for _, s := range g.listed {
		g.starting[s/64] = 0
	}
	g.listed, g.ending = g.listed[:0], nil
}

func (g *guide) add(s cfg.Symbol) {
	if !g.starting.Has(int(s)) {
		g.starting.Add(int(s))
		g.listed = append(g.listed, s)
	}
}

// aim points the guide at a level of the parse from the right.
func (g *guide) aim(mirror *stack, at levelID) *guide {
	g.reset(mirror.grammar.NumSymbols())
	g.ending = mirror.levels[at].prediction.nonterminals
	for _, s := range mirror.levels[at].built {
		g.add(s)
	}
	return g
}

// peek makes the guide a plain lookahead of one word, for where more edits
// follow. It returns nil if rules can start with empty symbols.
func (g *guide) peek(t *tables, words []cfg.Symbol) *guide {
	if len(t.emptyOpeners) > 0 {
		return nil
	}
	g.reset(t.grammar.NumSymbols())
	for _, w := range words {
		g.add(w)
	}
	for i := 0; i < len(g.listed); i++ {
		for _, group := range t.openedBy[g.listed[i]] {
			g.add(group.lhs)
		}
	}
	return g
}

func (g *guide) canStart(s cfg.Symbol) bool { return g.starting.Has(int(s)) }
func (g *guide) canEnd(s cfg.Symbol) bool   { return g.ending == nil || g.ending.Has(int(s)) }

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
