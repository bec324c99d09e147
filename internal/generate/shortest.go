package generate

import (
	"context"
	"encoding/binary"

	"github.com/gramls/gramls/cfg"
)

// A phrase is a string of terminals, packed so that it can be a map key.
type phrase string

const symbolSize = 4

func pack(t cfg.Symbol) phrase { return phrase(binary.LittleEndian.AppendUint32(nil, uint32(t))) }

func (p phrase) words() []cfg.Symbol {
	words := make([]cfg.Symbol, len(p)/symbolSize)
	for i := range words {
		words[i] = cfg.Symbol(binary.LittleEndian.Uint32([]byte(p[i*symbolSize : (i+1)*symbolSize])))
	}
	return words
}

// Shortest passes the distinct strings of s, of up to maxWords, to yield until
// it returns false. They come shortest first. The error is ErrBudget, once the
// steps are spent, or the context's.
func (x *Generator) Shortest(ctx context.Context, s cfg.Symbol, maxWords, steps int, yield func([]cfg.Symbol) bool) error {
	const firstRoom, growth = 16, 4
	work := &budget{ctx: ctx, steps: steps}
	probe := x.newLister(1, work, nil)
	lister := x.newLister(firstRoom, work, probe)
	for n := x.least[s]; n <= min(maxWords, x.most[s]); n++ {
		for seen := map[phrase]bool{}; ; lister = x.newLister(lister.room*growth, work, probe) {
			found := lister.symbol(s, n)
			for _, p := range found {
				if !seen[p] && !yield(p.words()) {
					return nil
				}
				seen[p] = true
			}
			if work.err != nil {
				return work.err
			}
			if len(found) < lister.room {
				break
			}
		}
	}
	return nil
}

type budget struct {
	ctx   context.Context
	steps int
	err   error
}

// spend reports whether the search may go on.
func (b *budget) spend(steps int) bool {
	if b.steps -= steps; b.err == nil {
		if b.err = b.ctx.Err(); b.steps < 0 {
			b.err = ErrBudget
		}
	}
	return b.err == nil
}

// A lister finds the strings of one length, and keeps only so many for each
// symbol. That loses nothing: if a part is cut short, the whole is full too.
// It works on strings, not trees, so ambiguity does not multiply the work.
type lister struct {
	*Generator
	*budget
	room int
	// probe has room for one. It finds out cheaply which splits lead nowhere.
	probe   *lister
	symbols map[[2]int][]phrase // by symbol and length
	tails   map[[3]int][]phrase // by rule, position and length
}

func (x *Generator) newLister(room int, work *budget, probe *lister) *lister {
	l := &lister{x, work, room, probe, map[[2]int][]phrase{}, map[[3]int][]phrase{}}
	if probe == nil {
		l.probe = l
	}
	return l
}

// A set collects distinct phrases in order.
type set struct {
	list []phrase
	has  map[phrase]bool
}

func (l *lister) add(to *set, p phrase) (more bool) {
	if to.has == nil {
		to.has = map[phrase]bool{}
	}
	if !to.has[p] && len(to.list) < l.room {
		to.has[p], to.list = true, append(to.list, p)
	}
	return l.spend(1+len(p)/32) && len(to.list) < l.room
}

func (l *lister) symbol(s cfg.Symbol, n int) []phrase {
	switch {
	case n < l.least[s] || n > l.most[s]:
		return nil
	case n == 0:
		return []phrase{""}
	case l.grammar.IsTerminal(s):
		return []phrase{pack(s)}
	}
	key := [2]int{int(s), n}
	found, ok := l.symbols[key]
	if !ok {
		var all set
		l.gather(&all, s, n, map[cfg.Symbol]bool{})
		found, l.symbols[key] = all.list, all.list
	}
	return found
}

// gather adds the strings of a nonterminal. Where one symbol of a rule takes all
// the words it walks on, past those visited; any other part is shorter. So cycles end.
func (l *lister) gather(to *set, s cfg.Symbol, n int, visited map[cfg.Symbol]bool) (more bool) {
	if visited[s] || n > l.most[s] {
		return true
	}
	visited[s] = true
	for _, rule := range l.grammar.RulesOf(s) {
		if l.ruleLeast[rule] > n {
			continue
		}
		for at, next := range l.grammar.Rules[rule].RHS {
			// The symbols before this one are empty, and this one is not.
			if !l.split(to, rule, at, n, 1, n-1) {
				return false
			}
			if l.ruleLeast[rule] == l.least[next] {
				if word := l.grammar.IsTerminal(next); word && n == 1 && !l.add(to, pack(next)) || !word && !l.gather(to, next, n, visited) {
					return false
				}
			}
			if l.least[next] > 0 {
				break
			}
		}
	}
	return true
}

// split adds the strings of a rule from a position on, in which the first
// symbol takes between least and most of the n words.
func (l *lister) split(to *set, rule int32, at, n, least, most int) (more bool) {
	rhs := l.grammar.Rules[rule].RHS
	first, rest := rhs[at], rhs[at+1:]
	least, most = max(least, l.least[first], n-sum(l.most, rest)), min(most, l.most[first], n-sum(l.least, rest))
	for k := least; k <= most && l.spend(1); k++ {
		if len(l.probe.symbol(first, k)) == 0 || len(l.probe.tail(rule, at+1, n-k)) == 0 {
			continue
		}
		tails := l.tail(rule, at+1, n-k)
		for _, head := range l.symbol(first, k) {
			for _, tail := range tails {
				if !l.add(to, head+tail) {
					return false
				}
			}
		}
	}
	return l.spend(1 + len(rest)/8)
}

// tail returns the strings of a rule from a position on.
func (l *lister) tail(rule int32, at, n int) []phrase {
	switch rhs := l.grammar.Rules[rule].RHS; {
	case at == len(rhs) && n == 0:
		return []phrase{""}
	case at == len(rhs):
		return nil
	case at == len(rhs)-1:
		return l.symbol(rhs[at], n)
	}
	key := [3]int{int(rule), at, n}
	found, ok := l.tails[key]
	if !ok {
		var all set
		l.split(&all, rule, at, n, 0, n)
		found, l.tails[key] = all.list, all.list
	}
	return found
}
