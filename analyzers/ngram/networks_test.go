package ngram

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/gramls/gramls/analysis"
	"github.com/gramls/gramls/analyzers/ngram/internal/neural"
	"github.com/gramls/gramls/cfg"
	"github.com/gramls/gramls/internal/testenv"
)

// trained returns a project's model, ready to review.
func trained(pass *analysis.Pass) *Model {
	if _, err := pass.Scorer(context.Background()); err != nil {
		panic(err)
	}
	return modelOf(pass)
}

func TestATerminalGetsTheProbabilityOfItsTokens(t *testing.T) {
	const grammar = "S -> W | S W\nW -> 'a' | 'b c' | 'C a b' | '東京' | 'never' | 'a never'\n"
	pass := project(grammar, map[string]string{"corpus": "a b c .\nc a b 東京\n東 a 京 ?\nb b a\n"})
	m, g := trained(pass), pass.Grammar
	terminal := rapid.Map(rapid.IntRange(g.NumNonterminals(), g.NumSymbols()-1), func(s int) cfg.Symbol { return cfg.Symbol(s) })
	testenv.Check(t, 200, func(t *rapid.T) {
		words, d := rapid.SliceOfN(terminal, 0, 5).Draw(t, "words"), rapid.SampledFrom(directions[:]).Draw(t, "direction")
		var tokens []id
		var owners []int
		for i, word := range words {
			tokenize(g.Name(word), func(token string) { tokens, owners = append(tokens, m.task.ids[token]), append(owners, i) })
		}
		want := slices.Repeat([]float64{1}, len(words)+1)
		owners = append(inOrder(d, owners), len(words))
		for i, p := range m.task.networks.byDirection[d].Probabilities(append(inOrder(d, tokens), neural.End)) {
			want[owners[i]] *= p
		}
		got := m.task.networks.probabilities(d, m.view.speller, words)
		if !slices.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) <= 1e-9*b }) {
			t.Fatalf("got %v, want %v", got, want)
		}
	})
}

func TestClosingMarksDoNotMatterToTheNetworks(t *testing.T) {
	const grammar, corpus = "S -> W | S W\nW -> 'a' | 'b' | '.'\n", "a b\nb a a\na\n"
	var want []float64
	for _, text := range []string{corpus, strings.ReplaceAll(corpus, "\n", ".\n")} {
		pass := project(grammar, map[string]string{"corpus": text})
		m := trained(pass)
		got := m.task.networks.probabilities(backward, m.view.speller, symbolsOf(pass, []string{"a", "b"}))
		if want == nil {
			want = got
		} else if closed := m.task.networks.probabilities(backward, m.view.speller, symbolsOf(pass, []string{"a", "b", "."})); !slices.Equal(got, want) ||
			!slices.Equal(closed, slices.Insert(want, 2, 0)) {
			t.Errorf("got %v, and %v with a full stop; want %v", got, closed, want)
		}
	}
}

// Only the first word decides the last. Trigrams and precedents are both misled
// by a learned sentence that has the same middle.
func TestNetworksLearnWhichWordMatters(t *testing.T) {
	const fillers = 12
	grammar := "S -> V F F F F N\nV -> 'cook' | 'wash'\nN -> 'stove' | 'sink'\n"
	middle := func(i int) string {
		return fmt.Sprintf("f%d f%d f%d f%d", i%fillers, i/fillers%fillers, (i*5+i/7)%fillers, (i*7+i/3)%fillers)
	}
	for i := range fillers {
		grammar += fmt.Sprintf("F -> 'f%d'\n", i)
	}
	var corpus []string
	for i := 0; i < 600; i += 2 {
		corpus = append(corpus, "cook "+middle(i)+" stove", "wash "+middle(i+1)+" sink")
	}
	var mistakes []mistake
	for i := 0; i < 40; i += 2 {
		mistakes = append(mistakes, mistake{"wash " + middle(i), "wash " + middle(i) + " sink"})
	}
	without := withCorpus(grammar, corpus)
	modelOf(without).task.words = maxNetworkWords + 1
	if got, before := originals(withCorpus(grammar, corpus), mistakes).within(1), originals(without, mistakes).within(1); got < before+20 {
		t.Errorf("%v%% are right with networks, and %v%% without", got, before)
	}
}

func TestNetworksHaveLessSayBesideOtherSources(t *testing.T) {
	corpus := strings.Repeat("fly to Boston\n", networkPatience)
	var lines []string
	for i := range 2 * networkPatience {
		lines = append(lines, fmt.Sprint("fly to ", i))
	}
	for name, c := range map[string]struct {
		pass *analysis.Pass
		want float64
	}{
		"alone":       {project(travel, map[string]string{"corpus": corpus}), networkShare / 2},
		"general":     {project(travel, map[string]string{"corpus": corpus, "general_corpus": corpus}), networkShare / 3},
		"no corpus":   {project(travel, map[string]string{"general_corpus": corpus}, "fly to Boston"), 0},
		"huge corpus": {project(travel, map[string]string{"corpus": strings.Repeat(strings.Repeat("fly ", 100)+"\n", maxNetworkWords/100+1)}), 0},
		"own lines":   {project("S -> 'fly' 'to' N\n"+strings.ReplaceAll(strings.Join(lines, "'\n"), "fly to ", "N -> '")+"'\n", map[string]string{"corpus": corpus}, lines...), networkShare / 4},
	} {
		if got := trained(c.pass).networkSay(); math.Abs(got-c.want) > 1e-9 {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}

func TestARequestStopsWaitingForNetworksWhenCancelled(t *testing.T) {
	pass := project(travel, map[string]string{"corpus": "fly to Boston\n"})
	n := modelOf(pass).task.networks
	n.started.Do(func() {}) // Training now seems never to end.
	viewOf(pass)
	ctx, cancel := context.WithCancel(t.Context())
	go cancel()
	if _, err := pass.Scorer(ctx); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
	if got := labels(completeAt(pass, "fly to ^", 1)); !slices.Equal(got, []string{"Boston"}) {
		t.Errorf("meanwhile it completed with %v", got)
	}
}

func BenchmarkTrainNetworks(b *testing.B) {
	run := func(b *testing.B, text string) {
		c, err := corpusOf(text)
		if err != nil || !c.networks.areUseful() {
			b.Fatal("no networks", err)
		}
		for b.Loop() {
			newNetworks(c).train()
		}
	}
	b.Run("atis", func(b *testing.B) { run(b, testenv.Data(b, "atis/corpus.txt").Text) })
	b.Run("random", func(b *testing.B) { run(b, zipfText(maxSample-1, 50_000)) })
}
