package glr

import (
	"cmp"
	"context"
	"slices"

	"github.com/gramls/gramls/analysis"
	"github.com/gramls/gramls/cfg"
	"github.com/gramls/gramls/sentence"
)

// A change is one edit of a repair, with its words chosen.
type change struct {
	place
	symbols  [2]cfg.Symbol // the new words; the rest is NoSymbol
	category cfg.Symbol    // of the first word, or NoSymbol
	typo     bool          // whether the new word is spelt much like the old
	cost     cost
}

func (c *change) words() []cfg.Symbol {
	switch c.kind {
	case deletion:
		return nil
	case swap, split:
		return c.symbols[:]
	default:
		return c.symbols[:1]
	}
}

// A cost ranks repairs, lowest first, by its fields in turn.
type cost struct {
	// slip says how unlike a slip of the hand the edits are. With a language
	// model it is minus a log probability, and counts the sentence's too.
	slip     float64
	surprise float64 // of the repaired sentence's best tree
	order    int     // the paper's order of positions, then the kind of change
}

func (a cost) compare(b cost) int {
	switch {
	case a.slip != b.slip:
		return cmp.Compare(a.slip, b.slip)
	case a.surprise != b.surprise:
		return cmp.Compare(a.surprise, b.surprise)
	default:
		return a.order - b.order
	}
}

// compareChanges is a total order. Among equals, the word that the grammar mentions first wins.
func compareChanges(a, b change) int {
	if c := a.cost.compare(b.cost); c != 0 {
		return c
	}
	return cmp.Or(a.from-b.from, a.to-b.to, int(a.kind)-int(b.kind), int(a.symbols[0]-b.symbols[0]))
}

// A ranker turns openings into ranked changes.
type ranker struct {
	*Parser
	ctx      context.Context
	lattice  *sentence.Lattice
	words    []sentence.Arc // the plainest reading
	symbols  []cfg.Symbol   // of words
	scorer   analysis.Scorer
	turn     []int // by position: its turn in the paper's order
	perPlace int   // how many words to keep for each place; 0 keeps all
	// unfinished says that the words are only a beginning.
	unfinished bool
	cut        bool // whether any were dropped
}

func (p *Parser) newRanker(ctx context.Context, l *sentence.Lattice, turn []int, scorer ScorerFunc) (*ranker, error) {
	r := &ranker{Parser: p, ctx: ctx, lattice: l, words: l.Words(), turn: turn}
	r.symbols = make([]cfg.Symbol, len(r.words))
	for i, w := range r.words {
		r.symbols[i] = w.Terminal
	}
	var err error
	if scorer != nil {
		r.scorer, err = scorer(ctx)
	}
	return r, err
}

// paperOrder numbers the positions as Imai, Tanaka and Tokunaga visit them:
// where parsing failed, then from right to left the words not yet part of a
// phrase, the boundaries between phrases, and their insides.
func (s *stack) paperOrder(history row) []int {
	const failure, unreduced, boundary, inside, beyond = 0, 1, 2, 3, 4
	n, reach := len(history), history.reach()
	turn := make([]int, n)
	for p := range turn {
		if turn[p] = inside*n + n - p; p > reach {
			turn[p] = beyond*n + p
		}
	}
	turn[reach] = failure
	for end := history[reach]; end > 0; {
		start := s.longestPhrase(end)
		class := boundary
		if start == end-1 {
			class = unreduced
		}
		p := s.levels[start].position
		turn[p], end = class*n+n-p, start
	}
	return turn
}

// longestPhrase returns the start of the longest symbol that ends at a level.
func (s *stack) longestPhrase(end levelID) levelID {
	start, l := end-1, &s.levels[end]
	for _, n := range s.nodes[l.first+1 : l.end] {
		for i := n.edges; i != 0; i = s.edges[i].next {
			start = min(start, s.nodes[s.edges[i].below].level)
		}
	}
	return start
}

// changes expands openings, which come grouped by place. It returns a list for
// each place, best first. done holds the edits already made further left.
// It stops short if it is cancelled.
func (r *ranker) changes(openings []opening, done []change, best *wordCosts) [][]change {
	var lists [][]change
	for len(openings) > 0 && r.ctx.Err() == nil {
		n := 1
		for n < len(openings) && openings[n].place == openings[0].place {
			n++
		}
		lists = append(lists, r.changesAt(openings[:n], done, best))
		openings = openings[n:]
	}
	return lists
}

func (r *ranker) changesAt(openings []opening, done []change, best *wordCosts) []change {
	at := r.newSite(openings[0].place, done)
	var list []change
	if kind := at.kind; kind != insertion && kind != substitution {
		for _, o := range openings {
			list = r.keep(list, at.price(o.symbols, cfg.NoSymbol, o.surprise))
		}
	} else {
		best.reset(r.grammar.NumSymbols())
		for _, o := range openings {
			r.offerWords(best, o.symbols[0], o.surprise)
		}
		for _, w := range best.words {
			list = r.keep(list, at.price([2]cfg.Symbol{w.word, cfg.NoSymbol}, w.category, w.surprise))
		}
	}
	if r.perPlace == 0 {
		slices.SortFunc(list, compareChanges)
	}
	return list
}

// keep adds c to a list, which stays short and sorted unless all are kept.
func (r *ranker) keep(list []change, c change) []change {
	if r.perPlace == 0 {
		return append(list, c)
	}
	if len(list) == r.perPlace {
		if r.cut = true; compareChanges(c, list[len(list)-1]) > 0 {
			return list
		}
		list = list[:len(list)-1]
	}
	i, _ := slices.BinarySearchFunc(list, c, compareChanges)
	return slices.Insert(list, i, c)
}

// offerWords offers a terminal, or the words of a category.
func (p *Parser) offerWords(best *wordCosts, symbol cfg.Symbol, around float64) {
	if p.grammar.IsTerminal(symbol) {
		best.offer(wordCost{symbol, cfg.NoSymbol, around})
		return
	}
	for _, rule := range p.forward.wordsOf(symbol) {
		best.offer(wordCost{p.forward.rhs[rule][0], symbol, around + surprise(p.grammar, rule)})
	}
}

// wordCosts keeps the best category for each word offered.
type wordCosts struct {
	words []wordCost
	index []int32 // by terminal: 1 + its index in words
}

type wordCost struct {
	word, category cfg.Symbol
	surprise       float64
}

func (w *wordCosts) reset(symbols int) {
	if w.index == nil {
		w.index = make([]int32, symbols)
	}
	for _, c := range w.words {
		w.index[c.word] = 0
	}
	w.words = w.words[:0]
}

func (w *wordCosts) offer(c wordCost) {
	if w.index[c.word] == 0 {
		w.words = append(w.words, c)
		w.index[c.word] = int32(len(w.words))
		return
	}
	// As unsigned numbers, NoSymbol loses to any category.
	if old := &w.words[w.index[c.word]-1]; c.surprise < old.surprise || c.surprise == old.surprise && uint32(c.category) < uint32(old.category) {
		*old = c
	}
}
