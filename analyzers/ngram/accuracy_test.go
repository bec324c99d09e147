package ngram

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/gramls/gramls/analysis"
	"github.com/gramls/gramls/analyzers/glr"
	"github.com/gramls/gramls/cfg"
	"github.com/gramls/gramls/internal/analysistest"
	"github.com/gramls/gramls/internal/oracle"
	"github.com/gramls/gramls/internal/testenv"
	"github.com/gramls/gramls/sentence"
)

func dataLines(tb testing.TB, name string) []string {
	return strings.Split(strings.TrimSpace(testenv.Data(tb, name).Text), "\n")
}

func atis(tb testing.TB, corpus []string) *analysis.Pass {
	return project(testenv.Data(tb, "nltk/large/atis.cfg").Text, map[string]string{"corpus": strings.Join(corpus, "\n")})
}

// nextWord returns the percentages of words that come first and in the top five.
// The first word and the closing full stop are left out.
func nextWord(pass *analysis.Pass, sentences []string) (first, five float64, times []time.Duration) {
	for _, s := range sentences {
		words := strings.Fields(s)
		for i := 1; i < len(words)-1; i++ {
			start := time.Now()
			items := completeAt(pass, strings.Join(words[:i], " ")+" ^", 200).Items
			times = append(times, time.Since(start))
			items = slices.DeleteFunc(items, func(c analysis.Completion) bool { return c.Phrase })
			rank := slices.IndexFunc(items, func(c analysis.Completion) bool { return c.Label == words[i] })
			first, five = first+percent(rank == 0), five+percent(rank >= 0 && rank < 5)
		}
	}
	return first / float64(len(times)), five / float64(len(times)), times
}

func percent(hit bool) float64 {
	if hit {
		return 100
	}
	return 0
}

// repairs returns the percentages of originals that are the first repair and in the top three.
func repairs(tb testing.TB, pass *analysis.Pass, broken, originals []string) (first, three float64) {
	for i, text := range broken {
		found, err := modelOf(pass).parser.Repair(tb.Context(), analysistest.Sentence(pass, text).Lattice, glr.RepairOptions{Limit: 3, Scorer: pass.Scorer})
		if err != nil {
			tb.Fatal(err)
		}
		rank := slices.IndexFunc(found.List, func(r glr.Repair) bool { return r.Text == originals[i] })
		first, three = first+percent(rank == 0), three+percent(rank >= 0)
	}
	return first / float64(len(broken)), three / float64(len(broken))
}

func devErrors(tb testing.TB) (broken, originals []string) {
	for _, line := range dataLines(tb, "atis/dev-errors.tsv") {
		fields := strings.Split(line, "\t")
		broken, originals = append(broken, fields[1]), append(originals, fields[2])
	}
	return broken, originals
}

func TestATISRepairsBeatThePlainTrigram(t *testing.T) {
	broken, originals := devErrors(t)
	if first, three := repairs(t, atis(t, dataLines(t, "atis/corpus.txt")), broken, originals); first <= 71.5 || three <= 84.5 {
		t.Errorf("first %.1f%%, top three %.1f%%", first, three)
	}
}

// heldOut splits the corpus, for tuning without the development sentences: every
// tenth sentence that parses is held out, and broken three times by one random edit.
func heldOut(b *testing.B) (pass *analysis.Pass, broken, originals []string) {
	var train []string
	plain, random := atis(b, nil), rand.New(rand.NewPCG(7, 8))
	parses := func(text string) bool {
		forest, _ := modelOf(plain).parser.Parse(b.Context(), analysistest.Sentence(plain, text).Lattice)
		return forest != nil
	}
	for i, line := range dataLines(b, "atis/corpus.txt") {
		if i%10 != 0 || !parses(line) {
			train = append(train, line)
			continue
		}
		for wanted := len(broken) + 3; len(broken) < wanted; {
			g, words := plain.Grammar, strings.Fields(line)
			word := g.Name(cfg.Symbol(g.NumNonterminals() + random.IntN(g.NumSymbols()-g.NumNonterminals())))
			edits := oracle.SingleEdits(words[:len(words)-1], []string{word})
			if text := strings.Join(edits[random.IntN(len(edits))], " ") + " ."; !parses(text) {
				broken, originals = append(broken, text), append(originals, line)
			}
		}
	}
	return atis(b, train), broken, originals
}

func BenchmarkAccuracy(b *testing.B) {
	report := func(b *testing.B, pass *analysis.Pass, sentences, broken, originals []string) {
		for b.Loop() {
			first, five, times := nextWord(pass, sentences)
			testenv.ReportLatency(b, times)
			b.ReportMetric(first, "%word-first")
			b.ReportMetric(five, "%word-top5")
			first, three := repairs(b, pass, broken, originals)
			b.ReportMetric(first, "%repair-first")
			b.ReportMetric(three, "%repair-top3")
		}
	}
	b.Run("held-out", func(b *testing.B) {
		pass, broken, originals := heldOut(b)
		report(b, pass, slices.Compact(slices.Clone(originals)), broken, originals)
	})
	b.Run("dev", func(b *testing.B) {
		broken, originals := devErrors(b)
		report(b, atis(b, dataLines(b, "atis/corpus.txt")), dataLines(b, "atis/dev.sent"), broken, originals)
	})
}

// survives reports whether some parse of the whole sentence extends a term.
func survives(f *glr.Forest, term *glr.Tree, read int) bool {
	ends := map[[2]int32][]int32{}
	for _, v := range f.Vertices() {
		ends[[2]int32{int32(v.Symbol), v.From}] = append(ends[[2]int32{int32(v.Symbol), v.From}], v.To)
	}
	at := []int32{int32(read)}
	for leaf := range term.Leaves() {
		if leaf.Undecided {
			var next []int32
			for _, from := range at {
				next = append(next, ends[[2]int32{int32(leaf.Symbol), from}]...)
			}
			at = slices.Compact(slices.Sorted(slices.Values(next)))
		}
	}
	return slices.Contains(at, f.Vertices()[0].To)
}

// BenchmarkBeam reports, by sentence length, the terms kept at a word and how
// often the best of them survives to the end of the sentence.
func BenchmarkBeam(b *testing.B) {
	pass := atis(b, dataLines(b, "atis/corpus.txt"))
	m, scores := modelOf(pass), map[string]wordScore{
		"summed": summedProbability,
		"none":   func([]float64) float64 { return 0 },
		"printed": func(matched []float64) (sum float64) {
			for _, p := range matched {
				sum -= math.Log(p)
			}
			return sum
		},
	}
	for _, band := range []struct {
		name        string
		least, most int
	}{{"3-7", 3, 7}, {"8-12", 8, 12}, {"13-17", 13, 17}, {"18+", 18, 1000}} {
		b.Run(band.name, func(b *testing.B) {
			sums, n := map[string]float64{}, 0.0
			for b.Loop() {
				for _, text := range dataLines(b, "atis/dev.sent") {
					var words []cfg.Symbol
					for _, a := range analysistest.Sentence(pass, text).Lattice.Arcs {
						words = append(words, a.Terminal)
					}
					whole, _ := m.parser.Parse(b.Context(), sentence.LatticeOf(words))
					for i := 1; i < len(words) && len(words) >= band.least && len(words) <= band.most; i++ {
						prefix, _ := m.parser.ParsePrefix(b.Context(), sentence.LatticeOf(words[:i]))
						n, sums["%infinite"] = n+1, sums["%infinite"]+percent(prefix.Count() == nil)
						for name, score := range scores {
							s, _ := m.selectBy(b.Context(), prefix, score)
							if sums["%survive-"+name] += percent(survives(whole, s.Terms[0], i)); name == "summed" {
								sums["kept"] += float64(len(s.Terms))
							}
						}
					}
				}
			}
			b.ReportMetric(0, "ns/op")
			for name, sum := range sums {
				b.ReportMetric(sum/n, name)
			}
		})
	}
}

// BenchmarkRankedRepairs checks ill-formed lines as the editor does, with the corpus loaded.
func BenchmarkRankedRepairs(b *testing.B) {
	pass := atis(b, dataLines(b, "atis/corpus.txt"))
	viewOf(pass)
	broken, _ := devErrors(b)
	var times []time.Duration
	for b.Loop() {
		for _, text := range broken {
			start := time.Now()
			if _, err := glr.Analyzer.CheckSentence(b.Context(), pass, analysistest.Sentence(pass, text)); err != nil {
				b.Fatal(err)
			}
			times = append(times, time.Since(start))
		}
	}
	testenv.ReportLatency(b, times)
}
