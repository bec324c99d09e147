package glr

import (
	"math/big"

	"github.com/gramls/gramls/cfg"
	"github.com/gramls/gramls/sentence"
)

// A Forest packs all the trees of a sentence. It never changes.
//
// It is binary, which bounds its size by the cube of the sentence's length: a
// constituent's branch holds a whole right side, and a right side's branch
// holds the right side one symbol shorter and that last symbol.
type Forest struct {
	grammar  *cfg.Grammar
	lattice  *sentence.Lattice
	vertices []vertex // the first is the root rule's right side
	branches []branch
	order    []int32 // children before parents, but for cycles
	cyclic   bool
}

const noVertex = -1

type vertex struct {
	symbol     cfg.Symbol // NoSymbol for part of a right side
	from, to   int32      // lattice positions
	first, end int32      // its branches; a word has none
}

type branch struct {
	rule        int32 // noRule within a right side
	left, right int32 // either may be noVertex
}

func (f *Forest) branchesOf(v int32) []branch {
	return f.branches[f.vertices[v].first:f.vertices[v].end]
}

// Count returns the number of trees, or nil if a cycle of rules makes them infinitely many.
func (f *Forest) Count() *big.Int {
	if f.cyclic {
		return nil
	}
	counts := make([]*big.Int, len(f.vertices))
	one, product := big.NewInt(1), new(big.Int)
	count := func(v int32) *big.Int {
		if v == noVertex {
			return one
		}
		return counts[v]
	}
	for _, v := range f.order {
		switch branches := f.branchesOf(v); {
		case len(branches) == 0:
			counts[v] = one
		case len(branches) == 1 && count(branches[0].right) == one:
			counts[v] = count(branches[0].left)
		case len(branches) == 1 && count(branches[0].left) == one:
			counts[v] = count(branches[0].right)
		default:
			counts[v] = new(big.Int)
			for _, b := range branches {
				counts[v].Add(counts[v], product.Mul(count(b.left), count(b.right)))
			}
		}
	}
	return counts[0]
}

// A harvest reads the forest off the stack, whose edges already are its
// branches. Working down from the root visits only what some tree uses.
type harvest struct {
	*stack
	forest *Forest
	// constituents also holds words, and under NoSymbol the words skipped.
	constituents map[spanKey]int32
	rightSides   map[[2]int32]int32 // by node and origin
	open         []bool             // by vertex: whether it is still being read
	pending      []branch
	err          error
}

type spanKey struct {
	symbol   cfg.Symbol
	from, to levelID
}

func (s *stack) forest(l *sentence.Lattice, accepted levelID) (*Forest, error) {
	h := s.harvest(l, accepted)
	if h.err != nil {
		return nil, h.err
	}
	return h.forest, nil
}

func (s *stack) harvest(l *sentence.Lattice, accepted levelID) *harvest {
	h := &harvest{
		stack:        s,
		forest:       &Forest{grammar: s.grammar, lattice: l},
		constituents: map[spanKey]int32{},
		rightSides:   map[[2]int32]int32{},
	}
	h.rightSide(s.levels[accepted].accepted, 0)
	return h
}

func (h *harvest) constituent(symbol cfg.Symbol, from, to levelID) int32 {
	key := spanKey{symbol, from, to}
	if v, ok := h.constituents[key]; ok {
		return h.revisit(v)
	}
	v, mark := h.begin(symbol, from, to)
	h.constituents[key] = v
	if symbol == cfg.NoSymbol || h.grammar.IsTerminal(symbol) || h.err != nil {
		return h.finish(v, mark)
	}
	if rule := h.of[symbol].emptyRule; from == to && rule != noRule {
		h.pending = append(h.pending, branch{rule, noVertex, noVertex})
	}
	l := &h.levels[to]
	h.budget.steps -= int(l.end-l.first) / 16
	for n := l.first + 1; n < l.end; n++ {
		if !h.originsOf(n).Has(int(from)) {
			continue
		}
		for _, r := range h.nodes[n].state.reductions {
			if r.lhs == symbol {
				b := branch{r.rule, h.rightSide(n, from), noVertex}
				h.pending = append(h.pending, b)
			}
		}
	}
	return h.finish(v, mark)
}

// rightSide returns the vertex for the symbols from an origin up to node n.
func (h *harvest) rightSide(n nodeID, origin levelID) int32 {
	at := h.nodes[n]
	if at.edges == 0 {
		return noVertex
	}
	key := [2]int32{n, origin}
	if v, ok := h.rightSides[key]; ok {
		return h.revisit(v)
	}
	v, mark := h.begin(cfg.NoSymbol, origin, at.level)
	h.rightSides[key] = v
	for i := at.edges; i != 0 && h.err == nil; i = h.edges[i].next {
		below := h.edges[i].below
		if !h.originsOf(below).Has(int(origin)) {
			continue
		}
		symbol := at.state.symbol
		if h.nodes[below].state == at.state {
			symbol = cfg.NoSymbol
		}
		h.budget.steps--
		b := branch{noRule, h.rightSide(below, origin), h.constituent(symbol, h.nodes[below].level, at.level)}
		h.pending = append(h.pending, b)
	}
	return h.finish(v, mark)
}

func (h *harvest) revisit(v int32) int32 {
	if h.open[v] {
		h.forest.cyclic = true
	}
	return v
}

// begin adds a vertex, and returns it and where its branches will start in pending.
func (h *harvest) begin(symbol cfg.Symbol, from, to levelID) (v int32, mark int) {
	f := h.forest
	h.budget.steps -= 4
	if len(f.vertices)%256 == 255 && h.err == nil {
		h.err = h.budget.err()
	}
	f.vertices = append(f.vertices, vertex{symbol: symbol, from: int32(h.levels[from].position), to: int32(h.levels[to].position)})
	h.open = append(h.open, true)
	return int32(len(f.vertices) - 1), len(h.pending)
}

func (h *harvest) finish(v int32, mark int) int32 {
	f := h.forest
	f.vertices[v].first = int32(len(f.branches))
	f.branches = append(f.branches, h.pending[mark:]...)
	f.vertices[v].end = int32(len(f.branches))
	f.order = append(f.order, v)
	h.pending, h.open[v] = h.pending[:mark], false
	return v
}
