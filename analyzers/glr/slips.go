package glr

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/gramls/gramls/cfg"
	"github.com/gramls/gramls/internal/spelling"
	"github.com/gramls/gramls/sentence"
)

// spellings holds a grammar's terminals ready for comparing with typed words.
type spellings struct {
	folded  [][]rune     // by symbol
	phrases []cfg.Symbol // the terminals of several words
}

func newSpellings(g *cfg.Grammar) *spellings {
	s := &spellings{folded: make([][]rune, g.NumSymbols())}
	for t := cfg.Symbol(g.NumNonterminals()); int(t) < g.NumSymbols(); t++ {
		s.folded[t] = []rune(spelling.Fold(g.Name(t)))
		if strings.Contains(g.Name(t), " ") {
			s.phrases = append(s.phrases, t)
		}
	}
	return s
}

// typos returns how many slips turn terminal t into the folded word typed, if
// they are few enough for it to be a typo.
func (s *spellings) typos(typed []rune, t cfg.Symbol) (n int, ok bool) {
	longer := max(len(typed), len(s.folded[t]))
	limit := min(spelling.Tolerance(longer), longer-1)
	n = spelling.Distance(typed, s.folded[t], limit)
	return n, n <= limit
}

// stemShare returns how much of the longer word, from 0 to 1, is the beginning and
// end that the folded word typed shares with terminal t.
func (s *spellings) stemShare(typed []rune, t cfg.Symbol) float64 {
	a, b := typed, s.folded[t]
	head, tail, shorter := spelling.SharedStart(a, b), 0, min(len(a), len(b))
	for head+tail < shorter && a[len(a)-1-tail] == b[len(b)-1-tail] {
		tail++
	}
	return float64(head+tail) / float64(max(len(a), len(b), 1))
}

// abridges reports whether the folded text typed is terminal t with one word, or all its last words, left out.
func (s *spellings) abridges(typed []rune, t cfg.Symbol) bool {
	if !slices.Contains(s.folded[t], ' ') {
		return false
	}
	some, all := strings.Fields(string(typed)), strings.Fields(string(s.folded[t]))
	same := spelling.SharedStart(some, all)
	return len(some) < len(all) && (same == len(some) || slices.Equal(some[same:], all[same+1:]))
}

// maxSplitBytes bounds the search for two words inside one.
const maxSplitBytes = 100

// findSlips lists the swaps, joins and splits that the words allow, among those
// that start no later than position last.
func (p *Parser) findSlips(l *sentence.Lattice, words []sentence.Arc, last int) []opening {
	var slips []opening
	add := func(at place, first, second cfg.Symbol) {
		slips = append(slips, opening{place: at, symbols: [2]cfg.Symbol{first, second}})
	}
	for i, w := range words {
		if w.From > last {
			break
		}
		text := l.Span(w.From, w.To).Of(l.Text)
		if first, second, ok := p.halves(text); ok {
			add(place{w.From, w.To, split}, first, second)
		}
		if i+1 == len(words) {
			break
		}
		next := words[i+1]
		if w.Terminal != cfg.NoSymbol && next.Terminal != cfg.NoSymbol && w.Terminal != next.Terminal {
			add(place{w.From, next.To, swap}, next.Terminal, w.Terminal)
		}
		for _, t := range p.lexicon.Lookup(text + l.Span(next.From, next.To).Of(l.Text)) {
			add(place{w.From, next.To, join}, t, cfg.NoSymbol)
		}
		for _, t := range p.spellings().phrases {
			for n := min(len(words)-i, 1+strings.Count(p.grammar.Name(t), " ")); n >= 2; n-- {
				if p.misspells(l, words[i:i+n], t) {
					add(place{w.From, words[i+n-1].To, join}, t, cfg.NoSymbol)
				}
			}
		}
	}
	return slips
}

// halves divides text into two terminals, as evenly as it can.
func (p *Parser) halves(text string) (first, second cfg.Symbol, ok bool) {
	if len(text) > maxSplitBytes {
		return 0, 0, false
	}
	shorter := 0
	for cut := 1; cut < len(text); cut++ {
		if !utf8.RuneStart(text[cut]) || min(cut, len(text)-cut) <= shorter {
			continue
		}
		if left := p.lexicon.Lookup(text[:cut]); len(left) > 0 {
			if right := p.lexicon.Lookup(text[cut:]); len(right) > 0 {
				first, second, shorter = left[0], right[0], min(cut, len(text)-cut)
			}
		}
	}
	return first, second, shorter > 0
}

// misspells reports whether a run of words is a slip for a terminal of several words.
func (p *Parser) misspells(l *sentence.Lattice, run []sentence.Arc, phrase cfg.Symbol) bool {
	if !slices.ContainsFunc(run, isUnknown) || !p.lexicon.Typeable(phrase) {
		return false
	}
	typed := []rune(spelling.Fold(l.Span(run[0].From, run[len(run)-1].To).Of(l.Text)))
	_, near := p.spellings().typos(typed, phrase)
	return near || p.spellings().abridges(typed, phrase)
}

func isUnknown(a sentence.Arc) bool { return a.Terminal == cfg.NoSymbol }
