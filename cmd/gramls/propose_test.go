package main

import (
	"slices"
	"strings"
	"testing"
)

func TestAddRuleHeedsStarsInClosedFiles(t *testing.T) {
	e := start(t, `-- g.pcfg --
S -> NP V [1.0]
NP -> Det N [0.75] | N [0.25]
Det -> 'the' [1.0]
Adj -> 'big' [1.0]
N -> 'dogs' [1.0]
V -> 'bark' [1.0]
-- a.sent --
the big dogs bark
-- closed.sent --
* the big bark
`)
	e.Open("a.sent")
	e.Fix("a.sent", onLine(0), "Add rule NP -> Det Adj N")
	e.AwaitCodes("a.sent")
	if got := e.Text("g.pcfg"); !strings.Contains(got, "NP -> Det N [0.6] | N [0.2] | Det Adj N [0.2]\n") {
		t.Errorf("got\n%s", got)
	}

	e.Replace("a.sent", "the big dogs", "big")
	if got := offered(e, "a.sent", 0, "Add rule"); !slices.Equal(got, []string{"Add rule NP -> Adj"}) {
		t.Errorf("got %q", got)
	}
	e.Replace("g.pcfg", "Det N [0.6]", "Det NP [0.6]")
	if got := offered(e, "a.sent", 0, "Add rule"); !slices.Equal(got, []string{"Add rule S -> Adj V"}) {
		t.Errorf("where the smaller rule admits a starred sentence: got %q", got)
	}
	e.Replace("g.pcfg", "S ->", "S")
	if got := offered(e, "a.sent", 0, "Add rule"); got != nil {
		t.Errorf("while the grammar has a syntax error: got %q", got)
	}
}

func TestAddRuleIsOnlyForPlainGrammars(t *testing.T) {
	for name, text := range map[string]string{
		"g.cfg":  "S -> N V\nN -> 'dogs'\nV -> 'bark'\n",
		"g.fcfg": "S -> N[NUM=?n] V[NUM=?n]\nN[NUM=pl] -> 'dogs'\nV[NUM=pl] -> 'bark'\n",
		"g.jsgf": "#JSGF V1.0;\ngrammar g;\npublic <s> = <n> <v>;\n<n> = dogs;\n<v> = bark;\n",
	} {
		e := start(t, "-- "+name+" --\n"+text+"-- a.sent --\nbark\n")
		e.Open("a.sent")
		e.AwaitCodes("a.sent", "missing-word")
		if got := offered(e, "a.sent", 0, "Add rule"); (got != nil) != (name == "g.cfg") {
			t.Errorf("%s: got %q", name, got)
		}
	}
}
