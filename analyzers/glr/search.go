package glr

import (
	"slices"

	"github.com/gramls/gramls/cfg"
	"github.com/gramls/gramls/sentence"
)

// maxEdits is the most edits in one repair.
const maxEdits = 3

type changeKind uint8

// In the order they are offered at one position: those that invent least come first.
const (
	deletion changeKind = iota
	insertion
	substitution
	swap  // two neighbours change places
	join  // several words become one terminal
	split // one word becomes two
)

// A place is a part of the sentence and a way of changing it.
type place struct {
	from, to int // lattice positions
	kind     changeKind
}

// An opening is a change that some repair makes, before its word is chosen.
type opening struct {
	place
	// symbols holds a category or a terminal, then for a swap or split a
	// second terminal. The rest is NoSymbol.
	symbols  [2]cfg.Symbol
	surprise float64 // of the best tree around it; 0 without a PCFG
}

var noSymbols = [2]cfg.Symbol{cfg.NoSymbol, cfg.NoSymbol}

// A search finds repairs by the method of Imai, Tanaka and Tokunaga.
//
// From the history of the failed parse it acts on other lookaheads, skips
// words and puts symbols in. All stacks that have made the same number of edits
// share one row of levels, where those of equal position and state merge, so the
// rest of the sentence is parsed once for all candidates. A walk back from
// acceptance then tells which edits took part.
type search struct {
	*engine
	lattice *sentence.Lattice
	// ending[p] lists the arcs that end at position p.
	ending [][]sentence.Arc
	// fromRight is the row of the parse from the right.
	fromRight row
	// slips are the swaps, joins and splits to try as single edits, by their ends.
	slips [][]opening
	// needed[p] is a lower bound on the edits after position p.
	needed []int
	// neededNow[p] is the same if one of them starts at p.
	neededNow []int
	// next[p] lists the words that start at position p.
	next [][]cfg.Symbol
}

func newSearch(e *engine, l *sentence.Lattice, fromRight row) *search {
	s := &search{engine: e, lattice: l, fromRight: fromRight, ending: make([][]sentence.Arc, len(l.Pieces)+1)}
	for start, i := 0, 1; i <= len(l.Arcs); i++ {
		if to := l.Arcs[start].To; i == len(l.Arcs) || l.Arcs[i].To != to {
			s.ending[to], start = l.Arcs[start:i], i
		}
	}
	return s
}

// allow sets the slips that count as single edits.
func (s *search) allow(slips []opening) {
	n := len(s.lattice.Pieces)
	s.slips = make([][]opening, n+1)
	for _, o := range slips {
		s.slips[o.to] = append(s.slips[o.to], o)
	}
	s.needed = slices.Repeat([]int{n + 1}, n+1)
	s.needed[n], s.neededNow, s.next = 0, make([]int, n+1), make([][]cfg.Symbol, n+1)
	for to := n; to >= 0; to-- {
		if s.fromRight[to] == noLevel {
			s.needed[to] = max(s.needed[to], 1)
		}
		for _, a := range s.ending[to] {
			edits := s.needed[to]
			if a.Terminal == cfg.NoSymbol {
				edits++
			}
			s.needed[a.From] = min(s.needed[a.From], edits)
		}
		for _, o := range s.slips[to] {
			s.needed[o.from] = min(s.needed[o.from], s.needed[to]+1)
		}
	}
	for p := range s.neededNow {
		s.neededNow[p] = 1 + s.needed[p]
	}
	for _, a := range s.lattice.Arcs {
		if s.neededNow[a.From] = min(s.neededNow[a.From], 1+s.needed[a.To]); a.Terminal != cfg.NoSymbol {
			s.next[a.From] = append(s.next[a.From], a.Terminal)
		}
	}
	for _, o := range slips {
		s.neededNow[o.from] = min(s.neededNow[o.from], 1+s.needed[o.to])
	}
}

// An attempt is a change that was tried between two levels.
type attempt struct {
	opening
	below, level levelID
}

// firstEdits returns the leftmost edits of all repairs that make exactly n
// edits to the stacks of base. Fewer edits must be known to fail.
func (s *search) firstEdits(base row, n int) ([]opening, error) {
	first := levelID(len(s.levels))
	defer s.truncate(first)

	var attempts []attempt
	before := base
	for made := 1; made <= n; made++ {
		after := newRow(s.lattice)
		for p := range after {
			if made+s.needed[p] > n {
				continue
			}
			tried := s.editedLevel(before, after, p, n-made, attempts)
			if err := s.budget.err(); err != nil {
				return nil, err
			}
			if made == 1 {
				attempts = tried
			}
		}
		before = after
	}
	if !s.accepts(before) {
		return nil, nil
	}
	accepted := before[len(before)-1]
	found := s.useful.openings(s.stack, first, accepted, attempts)
	if s.grammar.Weighted && n == 1 {
		s.weigh(found, accepted)
	}
	openings := make([]opening, len(found))
	for i, a := range found {
		openings[i] = a.opening
	}
	return openings, nil
}

// editedLevel builds after[p], from the levels of after by reading a word and
// from those of before by an edit. It appends the edits it tried to attempts.
func (s *search) editedLevel(before, after row, p, editsLeft int, attempts []attempt) []attempt {
	first := len(attempts)
	try := func(at place, symbols [2]cfg.Symbol, below levelID) {
		if below != noLevel {
			attempts = append(attempts, attempt{opening: opening{place: at, symbols: symbols}, below: below})
		}
	}
	try(place{p, p, insertion}, noSymbols, before[p])
	for i, a := range s.ending[p] {
		if i == 0 || a.From != s.ending[p][i-1].From {
			try(place{a.From, p, substitution}, noSymbols, before[a.From])
			try(place{a.From, p, deletion}, noSymbols, before[a.From])
		}
	}
	for _, o := range s.slips[p] {
		if o.kind == join {
			try(o.place, o.symbols, before[o.from])
		} else {
			try(o.place, o.symbols, s.read(o.symbols[0], before[o.from], o.from))
		}
	}

	var g *guide
	if editsLeft == 0 {
		g = s.lookahead.aim(s.mirror, s.fromRight[p])
	} else if s.neededNow[p] > editsLeft {
		g = s.lookahead.peek(s.tables, s.next[p])
	}
	s.open(p, g)
	// A phrase that exists with one edit fewer cannot be part of a cheapest repair.
	if before[p] != noLevel {
		s.mergeWith(before[p])
	}
	for _, a := range s.ending[p] {
		if a.Terminal != cfg.NoSymbol {
			s.shift(a.Terminal, after[a.From])
		}
	}
	for _, a := range attempts[first:] {
		if a.kind == insertion || a.kind == substitution {
			s.shiftAny(a.below)
		} else if a.kind != deletion {
			s.shift(a.lastWord(), a.below)
		}
	}
	s.reduce()
	for _, a := range attempts[first:] {
		if a.kind == deletion {
			s.skip(a.below)
		}
	}
	if after[p] = s.close(); after[p] == noLevel {
		return attempts[:first]
	}
	for i := range attempts[first:] {
		attempts[first+i].level = after[p]
	}
	return attempts
}

func (o *opening) lastWord() cfg.Symbol {
	if o.symbols[1] != cfg.NoSymbol {
		return o.symbols[1]
	}
	return o.symbols[0]
}

// read returns a new level, at a position, for one word after a level. NoSymbol reads any word.
func (s *stack) read(word cfg.Symbol, after levelID, position int) levelID {
	if after == noLevel {
		return noLevel
	}
	s.open(position, nil)
	if word == cfg.NoSymbol {
		s.shiftAny(after)
	} else {
		s.shift(word, after)
	}
	s.reduce()
	return s.close()
}

// apply returns the row that results from one change to the stacks of base.
func (s *search) apply(base row, c *change) (row, error) {
	at := base[c.from]
	if c.kind == deletion {
		s.open(c.to, nil)
		s.skip(at)
		at = s.close()
	}
	for _, word := range c.words() {
		at = s.read(word, at, c.to)
	}
	r := newRow(s.lattice)
	r[c.to] = at
	later, _ := slices.BinarySearchFunc(s.lattice.Arcs, c.to+1, func(a sentence.Arc, to int) int { return a.To - to })
	return r, s.advance(r, s.lattice.Arcs[later:])
}

// weigh sets the surprise of single edits from the forest of all of them. It
// has a budget of its own, and leaves them equal if that runs out.
func (s *search) weigh(found []attempt, accepted levelID) {
	outer := s.budget
	s.budget = &budget{outer.ctx, repairSteps}
	defer func() { s.budget = outer }()
	h := s.harvest(s.lattice, accepted)
	if h.err != nil {
		return
	}
	outside := h.forest.outside()
	for i, a := range found {
		v, _ := h.constituents.get(keyOf(a.lastWord(), a.below, a.level))
		found[i].surprise = outside[v].surprise
	}
}
