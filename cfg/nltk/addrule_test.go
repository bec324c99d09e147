package nltk

import (
	"testing"

	"github.com/gramls/gramls/cfg"
	"github.com/gramls/gramls/source"
)

func TestAddRuleKeepsTheStyle(t *testing.T) {
	// Each adds a rule from the second nonterminal to the first and the first word.
	for before, want := range map[string]string{
		"S -> A \"x\"\nA -> S | S S\n":                 "S -> A \"x\"\nA -> S | S S | S \"x\"\n",
		"S -> A 'x'\r\nA   -> S # c\r\nA -> 'y'\r\n":   "S -> A 'x'\r\nA   -> S # c\r\nA   -> S 'x'\r\nA -> 'y'\r\n",
		"S -> A 'x' | A\nA -> S S\n":                   "S -> A 'x' | A\nA -> S S | S 'x'\n",
		"S -> A 'x'\nA -> S \\\n  | S S\n":             "S -> A 'x'\nA -> S \\\n  | S S \\\n  | S 'x'\n",
		"S -> A 'x'\nA -> S |\n":                       "S -> A 'x'\nA -> S | S 'x' |\n",
		"S -> A 'x' [1.0]":                             "S -> A 'x' [1.0]\nA -> S 'x' [1.0]\n",
		"S -> A 'x' [1]\nA -> S [0.75] | S S [0.25]\n": "S -> A 'x' [1]\nA -> S [0.6] | S S [0.2] | S 'x' [0.2]\n",
	} {
		g := Notation{}.Read(&source.File{Text: before})
		edits, _ := Notation{}.AddRule(g, 1, []cfg.Symbol{0, 2})
		if got := source.Apply(before, edits); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
