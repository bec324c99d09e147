package generate

import (
	"math/rand/v2"
	"slices"

	"github.com/gramls/gramls/cfg"
)

// Random returns a string of s with up to maxWords, which must be at least
// Least(s). Rules are drawn by their probabilities, or else evenly.
//
// A draw that grows too long is dropped, which keeps the odds among the others.
// If draws keep doing so, the last one is steered to an end.
func (x *Generator) Random(random *rand.Rand, s cfg.Symbol, maxWords int) []cfg.Symbol {
	const freeDraws = 50
	for range freeDraws {
		if words, ok := x.draw(random, s, maxWords, false); ok {
			return words
		}
	}
	words, _ := x.draw(random, s, x.least[s]+random.IntN(maxWords-x.least[s]+1), true)
	return words
}

func (x *Generator) draw(random *rand.Rand, start cfg.Symbol, maxWords int, steered bool) (words []cfg.Symbol, ok bool) {
	spare := maxWords - x.least[start]
	steps := 100 * (maxWords + 10) // Empty and unit rules can go on without adding words.
	for pending := []cfg.Symbol{start}; len(pending) > 0; steps-- {
		s := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		if x.grammar.IsTerminal(s) {
			words = append(words, s)
			continue
		}
		rule := x.exit[s]
		switch {
		case !steered:
			rule = x.pick(random, s, endless-1)
		case steps > 0:
			rule = x.pick(random, s, x.least[s]+spare)
		case x.least[s] == 0:
			continue
		}
		if spare -= x.ruleLeast[rule] - x.least[s]; spare < 0 || steps <= 0 && !steered {
			return nil, false
		}
		for _, next := range slices.Backward(x.grammar.Rules[rule].RHS) {
			pending = append(pending, next)
		}
	}
	return words, true
}

// pick draws one of the rules of s that can do with some words.
func (x *Generator) pick(random *rand.Rand, s cfg.Symbol, words int) int32 {
	const unweighted = 1e-100 // so small that such a rule is drawn only among its like
	picked, total := x.exit[s], 0.0
	for _, rule := range x.grammar.RulesOf(s) {
		if x.ruleLeast[rule] <= words {
			weight := max(x.grammar.Rules[rule].Prob, unweighted)
			if total += weight; random.Float64()*total < weight {
				picked = rule
			}
		}
	}
	return picked
}
