package glr

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/gramls/gramls/analysis"
	"github.com/gramls/gramls/cfg"
	"github.com/gramls/gramls/internal/spelling"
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

// What each slip costs, in natural-log units.
const (
	typoCost     = 2.0 // for each letter wrong in an unknown word
	spaceCost    = 2.0 // a space dropped or added
	spareCost    = 2.0 // a word typed twice, or punctuation that the grammar lacks
	swapCost     = 4.0
	realWordCost = 5.0 // one letter wrong, giving another known word
	// Without a language model, all other edits are equally unlikely.
	otherCost = 8.0
	// With one, a dropped word is one slip among the sentence's few words, while
	// a stray word is also one among the whole lexicon.
	droppedCost = 3.0
	strayCost   = 3.0
)

// A ranker turns openings into ranked changes.
type ranker struct {
	*Parser
	lattice  *sentence.Lattice
	words    []sentence.Arc // the plainest reading
	symbols  []cfg.Symbol   // of words
	scorer   analysis.Scorer
	turn     []int // by position: its turn in the paper's order
	perPlace int   // how many words to keep for each place; 0 keeps all
	cut      bool  // whether any were dropped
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
func (r *ranker) changes(openings []opening, done []change, best *wordCosts) [][]change {
	var lists [][]change
	for len(openings) > 0 {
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
			r.offerWords(best, o)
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

func (r *ranker) offerWords(best *wordCosts, o opening) {
	symbol := o.symbols[0]
	if r.grammar.IsTerminal(symbol) {
		best.offer(wordCost{symbol, cfg.NoSymbol, o.surprise})
		return
	}
	for _, rule := range r.forward.of[symbol].words {
		best.offer(wordCost{r.forward.rhs[rule][0], symbol, o.surprise + surprise(r.grammar, rule)})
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

// A site is a place with what its words are judged against.
type site struct {
	*ranker
	place
	typed         []rune // the text there, folded; set for a substitution
	unknown       bool
	spare         bool
	plain         float64 // the cost of a slip with nothing to speak for it
	order         int
	before, after []cfg.Symbol // set with a language model
	asTyped       float64      // the model's score for the words there now
	candidate     [2]cfg.Symbol
}

func (r *ranker) newSite(at place, done []change) *site {
	first, end := r.wordRange(at)
	s := &site{ranker: r, place: at, unknown: slices.Contains(r.symbols[first:end], cfg.NoSymbol)}
	s.plain, s.order = s.plainCost(), r.turn[at.from]*kindOrders+s.kindOrder()
	if at.kind == substitution {
		s.typed = []rune(spelling.Fold(r.text(at.from, at.to)))
	}
	if end == first+1 && !s.unknown {
		word := r.symbols[first]
		s.spare = first > 0 && r.symbols[first-1] == word || end < len(r.symbols) && r.symbols[end] == word
	} else if s.unknown {
		s.spare = strings.TrimFunc(r.text(at.from, at.to), unicode.IsPunct) == ""
	}
	if r.scorer != nil {
		copied := 0
		for _, c := range done {
			from, to := r.wordRange(c.place)
			s.before, copied = append(append(s.before, r.symbols[min(copied, from):from]...), c.words()...), to
		}
		s.before, s.after = append(s.before, r.symbols[min(copied, first):first]...), r.symbols[end:]
		s.asTyped = r.scorer.Score(s.before, r.symbols[first:end], s.after)
	}
	return s
}

// wordRange returns the indexes of the words that start within a place.
func (r *ranker) wordRange(at place) (first, end int) {
	startsAt := func(w sentence.Arc, p int) int { return w.From - p }
	first, _ = slices.BinarySearchFunc(r.words, at.from, startsAt)
	end, _ = slices.BinarySearchFunc(r.words, at.to, startsAt)
	return first, end
}

func (s *site) price(symbols [2]cfg.Symbol, category cfg.Symbol, surprise float64) change {
	c := change{place: s.place, symbols: symbols, category: category}
	c.cost = cost{slip: s.plain, surprise: surprise, order: s.order}
	switch s.kind {
	case swap:
		c.cost.slip = swapCost
	case join, split:
		c.cost.slip = spaceCost
	case deletion:
		if s.spare {
			c.cost.slip = spareCost
		}
	case substitution:
		if s.unknown || len(s.typed) > 2 {
			n, near := s.spellings().typos(s.typed, symbols[0])
			if c.typo = near && (s.unknown || n <= 1); c.typo && s.unknown {
				c.cost.slip = typoCost * float64(n)
			} else if c.typo {
				c.cost.slip = realWordCost
			}
		}
	}
	if s.scorer != nil {
		s.candidate = symbols
		c.cost.slip += s.asTyped - s.scorer.Score(s.before, s.candidate[:len(c.words())], s.after)
	}
	return c
}

func (s *site) plainCost() float64 {
	switch {
	case s.scorer == nil:
		return otherCost
	case s.kind == insertion:
		return droppedCost
	default:
		return strayCost + math.Log(float64(s.grammar.NumSymbols()-s.grammar.NumNonterminals()+1))
	}
}

const kindOrders = int(split) + 2

// kindOrder puts deleting an unknown word last: its writer meant something by it.
func (s *site) kindOrder() int {
	if s.unknown && s.kind == deletion {
		return kindOrders - 1
	}
	return int(s.kind)
}
