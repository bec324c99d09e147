package glr

import (
	"fmt"
	"slices"
	"strings"

	"github.com/gramls/gramls/analysis"
	"github.com/gramls/gramls/cfg"
)

const clashCode = "feature-clash"

// lexicalRules lists the rules that give a word a category of some name.
func (t *tables) lexicalRules(word, name cfg.Symbol) []int32 {
	if word == cfg.NoSymbol {
		return nil
	}
	for _, group := range t.openedBy[word] {
		if group.lhs == name {
			return slices.DeleteFunc(slices.Clone(group.rules), func(rule int32) bool { return len(t.rhs[rule]) > 1 })
		}
	}
	return nil
}

// explainClash turns a diagnostic for a substitution within one category into
// one about features. It takes the repaired sentence's tree, puts the typed word
// back, and sees where unification fails.
func (r *reporter) explainClash(d *analysis.Diagnostic, best []change, i int) {
	c := &best[i]
	first, _ := r.wordRange(c.place)
	if !r.forward.unifies || c.kind != substitution || c.category == cfg.NoSymbol {
		return
	}
	typed := r.forward.lexicalRules(r.symbols[first], r.forward.known.nameOf(c.category))
	if len(typed) == 0 {
		return
	}
	forest, _ := r.Parse(r.ctx, applied(r.lattice, best))
	if forest == nil {
		return
	}
	tree := forest.Best()
	if tree == nil {
		return
	}
	for leaf, parent := range tree.Leaves() {
		if leaf.Span == r.lattice.Span(c.from, c.to) && parent.Symbol == r.grammar.Rules[typed[0]].LHS && len(parent.Children) == 1 {
			r.describeClash(d, tree, parent, typed)
		}
	}
}

// describeClash picks, among the typed word's entries, the one that gets highest in the tree.
func (r *reporter) describeClash(d *analysis.Diagnostic, tree, word *Tree, entries []int32) {
	var u *unified
	for _, rule := range entries {
		word.Rule = &r.grammar.Rules[rule]
		if tried := unify(r.grammar, tree); tried.clash != nil && (u == nil || tried.numbers[tried.at] < u.numbers[u.at]) {
			u = tried
		}
	}
	if u == nil {
		return
	}
	var sides [2]string
	owners := [2]*Tree{u.nodes[u.clash.Owners[0]], u.nodes[u.clash.Owners[1]]}
	for i, owner := range owners {
		switch {
		case owner.Rule.RHS == nil && owner.Label == "":
			sides[i] = "a whole sentence needs " + u.clash.Values[i]
		case r.grammar.IsLexical(owner.Rule):
			sides[i] = quote(owner.Span.Of(r.lattice.Text)) + " is " + u.clash.Values[i]
		default:
			sides[i] = fmt.Sprintf("the rule %s needs %s", r.ruleText(owner.Rule), u.clash.Values[i])
		}
	}
	d.Span, d.Code, d.Message = word.Span, clashCode, sides[0]+" but "+sides[1]
	if rule := u.at.Rule; rule.RHS != nil {
		d.Related = []analysis.Related{{Span: rule.Span, Message: "the clash is in " + r.ruleText(rule)}}
	}
}

func (r *reporter) ruleText(rule *cfg.Rule) string {
	parts := []string{r.grammar.Name(rule.LHS), "->"}
	for _, s := range rule.RHS {
		if parts = append(parts, r.grammar.Name(s)); r.grammar.IsTerminal(s) {
			parts[len(parts)-1] = "'" + r.grammar.Name(s) + "'"
		}
	}
	return strings.Join(parts, " ")
}
