package ngram

import (
	"cmp"
	"context"
	"maps"
	"math"
	"slices"

	"github.com/gramls/gramls/analyzers/glr"
	"github.com/gramls/gramls/cfg"
)

// This file scores partial terms as Hiraishi, Sato, Nobesawa, Saito and Nakanishi do.

// entries counts, for each tagged word, the two that followed it.
type entries map[tagged]map[[2]tagged]int32

var endTag = tagged{end, end}

func (e entries) add(words []tagged, change int32) {
	padded := append(slices.Clip(words), endTag, endTag)
	for i, w := range words {
		if e[w] == nil {
			e[w] = map[[2]tagged]int32{}
		}
		next := [2]tagged{padded[i+1], padded[i+2]}
		if e[w][next] += change; e[w][next] == 0 {
			delete(e[w], next)
		}
	}
}

// keptEntries is how many of a word's likeliest entries are matched.
const keptEntries = 40

type weightedEntry struct {
	second, third cfg.Symbol // categories, or end
	probability   float64
}

// likeliest returns the entries of a tagged word.
func (e entries) likeliest(w tagged) []weightedEntry {
	counts, total := e[w], 0.0
	for _, n := range counts {
		total += float64(n)
	}
	order := slices.SortedFunc(maps.Keys(counts), func(a, b [2]tagged) int {
		return cmp.Or(int(counts[b]-counts[a]), int(a[0].word-b[0].word), int(a[1].word-b[1].word), int(a[0].category-b[0].category), int(a[1].category-b[1].category))
	})
	kept := make([]weightedEntry, min(len(order), keptEntries))
	for i := range kept {
		kept[i] = weightedEntry{order[i][0].category, order[i][1].category, float64(counts[order[i]]) / total}
	}
	return kept
}

// A Selection is the terms of a prefix that the beam keeps.
type Selection struct {
	Terms []*glr.Tree // best first
	// Evidence says whether any entry for the last word matched any term.
	// Without it nothing is pruned, and output should be held back.
	Evidence bool
}

// Left recursion gives the terms no end, so only the forest's first are scored:
// poolFactor times the beam, and none with poolSlack more nodes than the first.
const poolFactor, poolSlack = 2, 18

// Select ranks the terms of a prefix, and keeps the best and those that two more
// words could end. It prunes only this list: the forest keeps every parse.
// The error is the context's.
func (m *Model) Select(ctx context.Context, prefix *glr.Forest) (*Selection, error) {
	return m.selectBy(ctx, prefix, summedProbability)
}

// A wordScore turns the probabilities of the entries that match at one word into a score.
type wordScore func(matched []float64) float64

// summedProbability is the log probability that the next two words fit the term.
// The floor stands for entries not seen.
func summedProbability(matched []float64) float64 {
	sum := 0.01
	for _, p := range matched {
		sum += p
	}
	return math.Log(sum)
}

func (m *Model) selectBy(ctx context.Context, prefix *glr.Forest, score wordScore) (*Selection, error) {
	if err := m.catchUp(ctx); err != nil {
		return nil, err
	}
	m.mu.RLock()
	defer m.mu.RUnlock()
	j := &judge{Model: m, score: score, entriesOf: map[tagged][]weightedEntry{}, verdicts: map[situation]verdict{}}
	type scored struct {
		term   *glr.Tree
		score  float64
		closes bool
	}
	var pool []scored
	s, firstSize := &Selection{}, 0
	for term := range prefix.Trees() {
		if len(pool) == poolFactor*m.beam || len(pool)%64 == 0 && ctx.Err() != nil {
			break
		}
		j.total, j.toClose, j.nodes = 0, 0, 0
		j.walk(term, end, end)
		if firstSize = cmp.Or(firstSize, j.nodes); j.nodes > firstSize+poolSlack {
			break
		}
		if m.parser.Grammar().Weighted {
			j.total += term.LogProb()
		}
		pool, s.Evidence = append(pool, scored{term, j.total, j.toClose <= 2}), s.Evidence || j.matched
	}
	slices.SortStableFunc(pool, func(a, b scored) int { return cmp.Compare(b.score, a.score) })
	for i, candidate := range pool {
		if i < m.beam || candidate.closes || !s.Evidence {
			s.Terms = append(s.Terms, candidate.term)
		}
	}
	return s, ctx.Err()
}

// A judge sums a term's scores at all its words.
type judge struct {
	*Model
	score     wordScore
	entriesOf map[tagged][]weightedEntry
	verdicts  map[situation]verdict

	total   float64
	nodes   int
	matched bool // at the latest word
	toClose int  // the fewest words that would end the term
}

// A situation is a word, and the first two categories that were undecided just after it.
type situation struct {
	word          tagged
	second, third cfg.Symbol
}

type verdict struct {
	score   float64
	matched bool
}

// walk scores a subtree that two symbols follow.
func (j *judge) walk(t *glr.Tree, second, third cfg.Symbol) {
	if j.nodes++; t.Undecided {
		j.toClose += j.corners().fewestWords[t.Symbol]
		return
	}
	if w, ok := j.view.classes.tagOf(t); ok {
		v := j.verdict(situation{w, second, third})
		j.total, j.matched = j.total+v.score, v.matched
		return
	}
	for i, child := range t.Children {
		next := [4]cfg.Symbol{}
		following := next[:0]
		for _, sibling := range t.Children[i+1 : min(i+3, len(t.Children))] {
			following = append(following, sibling.Symbol)
		}
		following = append(following, second, third)
		j.walk(child, following[0], following[1])
	}
}

func (j *judge) verdict(at situation) verdict {
	v, known := j.verdicts[at]
	if known {
		return v
	}
	if _, listed := j.entriesOf[at.word]; !listed {
		j.entriesOf[at.word] = j.entries.likeliest(at.word)
	}
	var matched []float64
	for _, e := range j.entriesOf[at.word] {
		if j.corners().fit(e.second, e.third, at.second, at.third) {
			matched = append(matched, e.probability)
		}
	}
	v = verdict{j.score(matched), len(matched) > 0}
	j.verdicts[at] = v
	return v
}
