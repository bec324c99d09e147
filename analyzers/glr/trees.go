package glr

import (
	"container/heap"
	"iter"
	"math"
	"strings"

	"github.com/gramls/gramls/cfg"
	"github.com/gramls/gramls/source"
)

// A Tree is a constituent or, without a Rule, a word.
type Tree struct {
	Label    string
	Symbol   cfg.Symbol
	Rule     *cfg.Rule
	Span     source.Span // in the sentence's line
	Children []*Tree
}

// String returns the tree in brackets, as (S (NP I) (VP ran)).
func (t *Tree) String() string {
	var b strings.Builder
	t.write(&b)
	return b.String()
}

func (t *Tree) write(b *strings.Builder) {
	if t.Rule == nil {
		b.WriteString(t.Label)
		return
	}
	b.WriteByte('(')
	b.WriteString(t.Label)
	for _, c := range t.Children {
		b.WriteByte(' ')
		c.write(b)
	}
	b.WriteByte(')')
}

// LogProb returns the natural logarithm of the tree's probability under a PCFG.
func (t *Tree) LogProb() float64 {
	if t.Rule == nil {
		return 0
	}
	sum := math.Log(t.Rule.Prob)
	for _, c := range t.Children {
		sum += c.LogProb()
	}
	return sum
}

// maxTreeSize ends the list before a tree that nested empty rules have blown up.
const maxTreeSize = 1 << 20

// Trees yields the trees one by one: the likeliest first under a PCFG, and
// otherwise the smallest. With a cycle of rules the list has no end.
func (f *Forest) Trees() iter.Seq[*Tree] {
	return func(yield func(*Tree) bool) {
		r := &ranking{Forest: f, lists: map[int32]*derivations{}}
		r.best, r.bestBranch = f.inside()
		for rank := 0; ; rank++ {
			if d, ok := r.nth(0, rank); !ok || d.weight.size > maxTreeSize || !yield(r.appendTrees(nil, 0, rank)[0]) {
				return
			}
		}
	}
}

// A ranking finds each vertex's derivations in order, only as far as asked
// (Huang and Chiang's lazy k-best). Cycles are safe: a derivation within itself
// has a lower rank, so its successor is already known.
type ranking struct {
	*Forest
	best       weighing
	bestBranch []int32
	lists      map[int32]*derivations
}

// A derivation is a branch, and the ranks of its children's derivations.
type derivation struct {
	weight      weight
	branch      int32
	left, right int
}

type derivations struct {
	found      []derivation
	candidates derivationHeap
	exhausted  bool
}

func (r *ranking) nth(v int32, rank int) (derivation, bool) {
	if v == noVertex {
		return derivation{}, rank == 0
	}
	first := derivation{weight: r.best[v], branch: r.bestBranch[v]}
	if rank == 0 || len(r.branchesOf(v)) == 0 {
		return first, rank == 0
	}
	list := r.lists[v]
	if list == nil {
		list = &derivations{found: []derivation{first}}
		r.lists[v] = list
		for i := r.vertices[v].first; i < r.vertices[v].end; i++ {
			if i != first.branch {
				r.offer(list, i, 0, 0)
			}
		}
	}
	for rank >= len(list.found) {
		if list.exhausted {
			return derivation{}, false
		}
		last := list.found[len(list.found)-1]
		// The left rank rises only while the right is 0, so each pair is offered once.
		if last.right == 0 {
			r.offer(list, last.branch, last.left+1, 0)
		}
		r.offer(list, last.branch, last.left, last.right+1)
		if list.exhausted = len(list.candidates) == 0; !list.exhausted {
			list.found = append(list.found, heap.Pop(&list.candidates).(derivation))
		}
	}
	return list.found[rank], true
}

func (r *ranking) offer(list *derivations, branch int32, leftRank, rightRank int) {
	b := r.branches[branch]
	left, hasLeft := r.nth(b.left, leftRank)
	right, hasRight := r.nth(b.right, rightRank)
	if hasLeft && hasRight {
		heap.Push(&list.candidates, derivation{r.ownWeight(b).plus(left.weight).plus(right.weight), branch, leftRank, rightRank})
	}
}

// appendTrees appends the tree of a constituent, or the trees of a right side.
func (r *ranking) appendTrees(trees []*Tree, v int32, rank int) []*Tree {
	if v == noVertex {
		return trees
	}
	at := r.vertices[v]
	d, _ := r.nth(v, rank)
	if at.symbol == cfg.NoSymbol {
		b := r.branches[d.branch]
		return r.appendTrees(r.appendTrees(trees, b.left, d.left), b.right, d.right)
	}
	t := &Tree{Label: r.grammar.Name(at.symbol), Symbol: at.symbol, Span: r.lattice.Span(int(at.from), int(at.to))}
	if !r.grammar.IsTerminal(at.symbol) {
		b := r.branches[d.branch]
		t.Rule = &r.grammar.Rules[b.rule]
		t.Children = r.appendTrees(nil, b.left, d.left)
	}
	return append(trees, t)
}

type derivationHeap []derivation

func (h derivationHeap) Len() int           { return len(h) }
func (h derivationHeap) Less(i, j int) bool { return h[i].weight.less(h[j].weight) }
func (h derivationHeap) Swap(i, j int)      { h[i], h[j] = h[j], h[i] }
func (h *derivationHeap) Push(x any)        { *h = append(*h, x.(derivation)) }

func (h *derivationHeap) Pop() any {
	last := (*h)[len(*h)-1]
	*h = (*h)[:len(*h)-1]
	return last
}
