package cfg

import "github.com/gramls/gramls/source"

// A Writer is a Notation that can rewrite its files. Without one, a grammar has
// no formatting and fewer fixes. All edits are to g.File. A method returns
// none if the notation has no way to do what it asks.
type Writer interface {
	// Format returns the edits that tidy the layout of a grammar without syntax errors.
	Format(g *Grammar) []source.Edit
	// Comments returns the comments, in file order.
	Comments(g *Grammar) []source.Span
	// Quote returns a word written as a terminal.
	Quote(g *Grammar, word string) string
	// SetStart returns the edits that make s the start symbol.
	SetStart(g *Grammar, s Symbol) []source.Edit
	// SetProbabilities returns the edits that give rules probabilities which sum
	// to 1, in proportion to positive weights.
	SetProbabilities(g *Grammar, rules []*Rule, weights []float64) []source.Edit
	// RemoveRule returns the edits that delete one of Rules or Repeats, or nil
	// if more than the rule would be lost.
	RemoveRule(g *Grammar, r *Rule) []source.Edit
}
