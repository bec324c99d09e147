package cfg

import "github.com/gramls/gramls/source"

// A RuleAdder is a Notation that can add any rule to some of its grammars.
type RuleAdder interface {
	// CanAddRules reports whether plain symbols say all there is to say in g's rules.
	CanAddRules(g *Grammar) bool
	// AddRule returns the edits to g.File that add lhs -> rhs, and that rule as written.
	AddRule(g *Grammar, lhs Symbol, rhs []Symbol) (edits []source.Edit, rule string)
}
