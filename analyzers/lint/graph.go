package lint

import (
	"slices"

	"github.com/gramls/gramls/cfg"
)

// A graph lists, for each nonterminal, those it leads to.
type graph [][]cfg.Symbol

// graph links each left side to the nonterminals of its rules that linked accepts.
func (c *checker) graph(linked func(r *cfg.Rule, at int) bool) graph {
	g := make(graph, c.NumNonterminals())
	edges := make([]cfg.Symbol, 0, len(c.Rules))
	for s := range cfg.Symbol(len(g)) {
		first := len(edges)
		for _, i := range c.RulesOf(s) {
			r := &c.Rules[i]
			for at, next := range r.RHS {
				if !c.IsTerminal(next) && linked(r, at) {
					edges = append(edges, next)
				}
			}
		}
		g[s] = slices.Clip(edges[first:])
	}
	return g
}

// flood marks what a symbol leads to, and returns those newly marked, itself first.
func (g graph) flood(from cfg.Symbol, marked []bool) []cfg.Symbol {
	if marked[from] {
		return nil
	}
	marked[from] = true
	queue := []cfg.Symbol{from}
	for i := 0; i < len(queue); i++ {
		for _, next := range g[queue[i]] {
			if !marked[next] {
				marked[next], queue = true, append(queue, next)
			}
		}
	}
	return queue
}

// components returns the strongly connected components (Tarjan), each after
// those it leads to, and each symbol's index among them.
func (g graph) components() (all [][]cfg.Symbol, of []int) {
	const unvisited, open = -2, -1
	of = slices.Repeat([]int{unvisited}, len(g))
	depth := make([]int, len(g))
	var stack []cfg.Symbol
	members := make([]cfg.Symbol, 0, len(g))
	var visit func(cfg.Symbol) int
	visit = func(s cfg.Symbol) (low int) {
		low, depth[s], of[s], stack = len(stack), len(stack), open, append(stack, s)
		for _, next := range g[s] {
			switch of[next] {
			case unvisited:
				low = min(low, visit(next))
			case open:
				low = min(low, depth[next])
			}
		}
		if low == depth[s] {
			first := len(members)
			members, stack = append(members, stack[low:]...), stack[:low]
			for _, member := range members[first:] {
				of[member] = len(all)
			}
			all = append(all, slices.Clip(members[first:]))
		}
		return low
	}
	for s := range cfg.Symbol(len(g)) {
		if of[s] == unvisited {
			visit(s)
		}
	}
	return all, of
}

// path returns a shortest way between two symbols of one component, both included.
func (g graph) path(from, to cfg.Symbol, component []int) []cfg.Symbol {
	previous := map[cfg.Symbol]cfg.Symbol{from: cfg.NoSymbol}
	for queue := []cfg.Symbol{from}; len(queue) > 0; queue = queue[1:] {
		for _, next := range g[queue[0]] {
			if _, seen := previous[next]; !seen && component[next] == component[from] {
				previous[next], queue = queue[0], append(queue, next)
			}
		}
	}
	var path []cfg.Symbol
	for s := to; s != cfg.NoSymbol; s = previous[s] {
		path = append(path, s)
	}
	slices.Reverse(path)
	return path
}
