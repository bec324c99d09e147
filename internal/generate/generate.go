// Package generate lists and samples the strings of a grammar's symbols. It
// knows only the context-free rules, so callers filter what features forbid.
package generate

import (
	"container/heap"
	"errors"
	"slices"

	"github.com/gramls/gramls/cfg"
)

// ErrBudget reports a search that stopped before it had all it was asked for.
var ErrBudget = errors.New("stopped at the work budget")

// endless stands for a length past any limit. Sums of it do not overflow.
const endless = 1 << 30

// A Generator holds the lengths that bound a search. It is safe for concurrent use.
type Generator struct {
	grammar *cfg.Grammar
	// least and most bound the words of each symbol. least is endless if it has no strings.
	least, most []int
	ruleLeast   []int
	// exit is the rule of each nonterminal's shortest string. Following exits always ends.
	exit []int32
}

// New returns a Generator that uses only the allowed terminals.
func New(g *cfg.Grammar, allowed func(terminal cfg.Symbol) bool) *Generator {
	x := &Generator{
		grammar: g, least: slices.Repeat([]int{endless}, g.NumSymbols()), most: slices.Repeat([]int{-1}, g.NumSymbols()),
		ruleLeast: make([]int, len(g.Rules)), exit: make([]int32, g.NumNonterminals()),
	}
	for t := cfg.Symbol(g.NumNonterminals()); int(t) < g.NumSymbols(); t++ {
		if x.most[t] = 1; allowed(t) {
			x.least[t] = 1
		}
	}
	x.findLeast()
	for s := range cfg.Symbol(g.NumNonterminals()) {
		x.findMost(s)
	}
	return x
}

// Least returns the length of a symbol's shortest string, if it has any.
func (x *Generator) Least(s cfg.Symbol) (words int, ok bool) { return x.least[s], x.least[s] < endless }

// Usable reports whether a rule derives any string.
func (x *Generator) Usable(rule int32) bool { return x.ruleLeast[rule] < endless }

func sum(lengths []int, symbols []cfg.Symbol) int {
	total := 0
	for _, s := range symbols {
		total += min(lengths[s], endless-total)
	}
	return total
}

// findLeast is Knuth's generalisation of Dijkstra's algorithm.
func (x *Generator) findLeast() {
	g := x.grammar
	uses, unknown := make([][]int32, g.NumNonterminals()), make([]int, len(g.Rules))
	ready := &ruleHeap{length: x.ruleLeast}
	push := func(i int32) {
		if x.ruleLeast[i] = sum(x.least, g.Rules[i].RHS); x.Usable(i) {
			heap.Push(ready, i)
		}
	}
	for i := range int32(len(g.Rules)) {
		for _, s := range g.Rules[i].RHS {
			if !g.IsTerminal(s) {
				uses[s] = append(uses[s], i)
				unknown[i]++
			}
		}
		if x.ruleLeast[i] = endless; unknown[i] == 0 {
			push(i)
		}
	}
	for ready.Len() > 0 {
		i := heap.Pop(ready).(int32)
		lhs := g.Rules[i].LHS
		if x.least[lhs] < endless {
			continue
		}
		x.least[lhs], x.exit[lhs] = x.ruleLeast[i], i
		for _, user := range uses[lhs] {
			if unknown[user]--; unknown[user] == 0 {
				push(user)
			}
		}
	}
}

// findMost takes any recursion to be endless.
func (x *Generator) findMost(s cfg.Symbol) {
	if x.most[s] >= 0 {
		return
	}
	x.most[s] = endless
	most := 0
	for _, i := range x.grammar.RulesOf(s) {
		if rhs := x.grammar.Rules[i].RHS; x.Usable(i) {
			for _, next := range rhs {
				x.findMost(next)
			}
			most = max(most, sum(x.most, rhs))
		}
	}
	x.most[s] = most
}

type ruleHeap struct {
	rules  []int32
	length []int
}

func (h *ruleHeap) Len() int           { return len(h.rules) }
func (h *ruleHeap) Less(i, j int) bool { return h.length[h.rules[i]] < h.length[h.rules[j]] }
func (h *ruleHeap) Swap(i, j int)      { h.rules[i], h.rules[j] = h.rules[j], h.rules[i] }
func (h *ruleHeap) Push(rule any)      { h.rules = append(h.rules, rule.(int32)) }
func (h *ruleHeap) Pop() any {
	last := h.rules[len(h.rules)-1]
	h.rules = h.rules[:len(h.rules)-1]
	return last
}
