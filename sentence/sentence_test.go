package sentence

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/gramls/gramls/cfg"
	"github.com/gramls/gramls/source"
)

func TestParseLine(t *testing.T) {
	for text, want := range map[string]string{
		"the dog":                     `"" "the dog" false <nil>`,
		"\ufeff  a b\u00a0":           `"" "a b" false <nil>`,
		"* a":                         `"*" "a" true <nil>`,
		"*a":                          `"*" "a" true <nil>`,
		"True: a":                     `"True:" "a" false <nil>`,
		"false : a":                   `"false :" "a" true <nil>`,
		"0 : a":                       `"0 :" "a" true 0`,
		"12: a : b":                   `"12:" "a : b" false 12`,
		"1 :":                         `"1 :" "" false 1`,
		"10:30 is fine":               `"" "10:30 is fine" false <nil>`,
		"note: a":                     `"" "note: a" false <nil>`,
		"99999999999999999999999 : a": `"99999999999999999999999 :" "a" false 99999999999999999999999`,
	} {
		l, ok := ParseLine(text)
		if got := fmt.Sprintf("%q %q %v %v", l.Prefix.Of(text), l.Sentence.Of(text), l.Rejected, l.Trees); !ok || got != want {
			t.Errorf("%q: got %s, want %s", text, got, want)
		}
	}
	for _, text := range []string{"", " \t", "# a", " % a", "; a"} {
		if _, ok := ParseLine(text); ok {
			t.Errorf("%q is no sentence", text)
		}
	}
}

func TestNamedGrammar(t *testing.T) {
	f := &source.File{Text: "# grammar: see below\na b\n#Grammar:  my dir/x.cfg \r\n# grammar: y.cfg"}
	if span, ok := NamedGrammar(f); !ok || span.Of(f.Text) != "my dir/x.cfg" {
		t.Errorf("got %q", span.Of(f.Text))
	}
}

func lexiconOf(terminals string, strict bool) *Lexicon {
	var b cfg.Builder
	for word := range strings.SplitSeq(terminals, "|") {
		b.Add(cfg.Rule{LHS: b.Nonterminal("S"), RHS: []cfg.Symbol{b.Terminal(word)}})
	}
	return NewLexicon(b.Build(cfg.NoSymbol), strict)
}

func (x *Lexicon) show(l *Lattice, a Arc) string {
	if a.Terminal == cfg.NoSymbol {
		return "?" + l.Span(a.From, a.To).Of(l.Text)
	}
	return x.grammar.Name(a.Terminal)
}

// readings lists the paths that have no unknown word or, failing that, the plainest.
func readings(x *Lexicon, text string) string {
	line, _ := ParseLine(text)
	l, err := x.Match(line)
	if err != nil {
		return err.Error()
	}
	paths := make([][]string, len(l.Pieces)+1)
	paths[0] = []string{""}
	for _, a := range l.Arcs {
		for _, path := range paths[a.From] {
			if a.Terminal != cfg.NoSymbol {
				paths[a.To] = append(paths[a.To], path+"/"+x.show(l, a))
			}
		}
	}
	all := paths[len(l.Pieces)]
	if len(all) == 0 {
		all = []string{""}
		for _, a := range l.Words() {
			all[0] += "/" + x.show(l, a)
		}
	}
	slices.Sort(all)
	return strings.Join(all, " ")
}

func TestWordsMatchAsPeopleTypeThem(t *testing.T) {
	for _, c := range []struct{ terminals, text, want string }{
		{"the|dog", "The  DOG", "/the/dog"},
		{"will|Will", "Will will", "/Will/will"},
		{"will|Will", "WILL", "/Will /will"},
		{"café|don't", "cafe\u0301 don’t", "/café/don't"},
		{"dog|.", "dog.", "/dog/."},
		{"dog", "dog?!", "/dog"},
		{"dog", "dog .", "/dog"},
		{"dog|.", "dog!", "/dog"},
		{"dog", "dog. dog", "/dog/?./dog"},
		{"dog", ".", "/?."},
		{"p.m.|,|(", "(p.m.,", "/(/p.m./,"},
		{"dog|'s", "dog's", "/dog/'s"},
		{"dog|'s", "zebra's", "/?zebra/'s"},
		{"the|dog", "thedog", "/?thedog"},
		{"well|,", "well-known, well", "/?well-known/,/well"},
		{"New York|in", "in new\u00a0 york.", "/in/New York"},
		{"New York|New|York", "New York", "/New York /New/York"},
		{"St. Louis|.", "St. Louis.", "/St. Louis/."},
		{"New York", "New Yrok", "/?New/?Yrok"},
		{"猫|が|寝る", "猫が寝る。", "/猫/が/寝る"},
		{"東京|都|東|京都|へ", "東京都へ", "/東/京都/へ /東京/都/へ"},
		{"東京都|東京|都", "東京都", "/東京都"},
		{"が|寝る", "シマウマが寝る", "/?シマウマ/が/寝る"},
		{"Kim|が|K", "Kimが", "/Kim/が"},
		{"か|が", "か\u3099か", "/が/か"},
		{"a", "😀 a", "/?😀/a"},
	} {
		if got := readings(lexiconOf(c.terminals, false), c.text); got != c.want {
			t.Errorf("%q with %s: got %s, want %s", c.text, c.terminals, got, c.want)
		}
	}
}

func TestStrictMatching(t *testing.T) {
	if got := readings(lexiconOf("the|dog|.|New York", true), "The dog dog. New York !"); got != "/?The/dog/?dog./?New/?York/?!" {
		t.Errorf("got %s", got)
	}
}

func TestAnUnknownWordMayHoldAKnownOne(t *testing.T) {
	x := lexiconOf("が|猫|を", false)
	line, _ := ParseLine("猫かがみ猫")
	l, _ := x.Match(line)
	if !slices.ContainsFunc(l.Arcs, func(a Arc) bool { return x.show(l, a) == "?かがみ" }) {
		t.Errorf("no arc for the whole word: %v", l.Arcs)
	}
}

func TestTheWordLimit(t *testing.T) {
	x := lexiconOf("a|猫", false)
	for text, want := range map[string]error{
		strings.Repeat("a ", MaxWords): nil, strings.Repeat("a ", MaxWords+1): ErrTooLong,
		strings.Repeat("猫", MaxWords): nil, strings.Repeat("猫", MaxWords+1): ErrTooLong,
		strings.Repeat(",", 1<<20): ErrTooLong,
	} {
		line, _ := ParseLine(text)
		if _, err := x.Match(line); !errors.Is(err, want) {
			t.Errorf("%d bytes: got %v, want %v", len(text), err, want)
		}
	}
}
