package ngram

import (
	"math"

	"github.com/gramls/gramls/cfg"
	"github.com/gramls/gramls/internal/spelling"
)

// A view is a model's probabilities. The model's lock guards it.
type view struct {
	folded  []string // by terminal; never changes
	classes *classes
	own     sentences   // the project's lines, and those of the task's sample that parse
	task    []predictor // the task's corpus
	general []predictor
	weight  float64 // of the task's sources against the general ones
}

func (m *Model) newView() *view {
	g := m.parser.Grammar()
	v := &view{classes: newClasses(newTagging(g)), own: newSentences(sentences{}), weight: m.taskWeight}
	v.folded = make([]string, g.NumSymbols())
	if m.task.lines > 0 {
		v.task = append(v.task, newTextSource(g, m.task))
	}
	for t := g.NumNonterminals(); t < g.NumSymbols(); t++ {
		v.folded[t] = spelling.Fold(g.Name(cfg.Symbol(t)))
	}
	for _, model := range m.task.models {
		v.task = append(v.task, newARPASource(g, model))
	}
	if m.general != nil {
		if m.general.lines > 0 {
			v.general = append(v.general, newTextSource(g, m.general))
		}
		for _, model := range m.general.models {
			v.general = append(v.general, newARPASource(g, model))
		}
	}
	return v
}

// without returns the view less one of the project's sentences.
func (m *Model) without(text string) *view {
	line := m.lines[text]
	if line == nil || line.words == nil || line.copies > 1 {
		return m.view
	}
	v := *m.view
	v.classes, v.own = v.classes.fork(), newSentences(v.own)
	v.classes.add(line.words, -1)
	v.own.add(line.words, -1)
	return &v
}

func (v *view) isEmpty() bool {
	return v.own.size() == 0 && len(v.task)+len(v.general) == 0
}

// Against a corpus, the sentences known to parse gain weight as they grow: half
// of ownShare at ownPatience different bigrams.
const ownShare, ownPatience = 0.7, 200

// unknownShare is the probability of a word that the grammar lacks. Only ratios
// between repairs use it, and it cancels out of them.
const unknownShare = 1e-6

// probability returns that of a word, or of the end, after some words.
func (v *view) probability(r recent, word cfg.Symbol) float64 {
	a, b := r[1], r[2]
	if word == unknown {
		return unknownShare
	}
	h := v.classes.trigrams.after(v.categoryOf(a), v.categoryOf(b))
	byCategory := v.classes.probability(&h, word)
	mean := func(sources []predictor) (p float64) {
		for _, s := range sources {
			p += s.probability(a, b, word, byCategory) / float64(len(sources))
		}
		return p
	}
	p := v.own.probability(r, word, byCategory)
	if len(v.task) > 0 {
		seen := float64(v.own.size())
		share := ownShare * seen / (seen + ownPatience)
		p = share*p + (1-share)*mean(v.task)
	}
	if len(v.general) > 0 {
		p = (v.weight*p + mean(v.general)) / (v.weight + 1)
	}
	return p
}

func (v *view) categoryOf(word cfg.Symbol) id {
	if word < 0 {
		return symbolID(word)
	}
	return symbolID(v.classes.usual[word])
}

// logProbability is that of words, and of as much of what follows as depends on them.
func (v *view) logProbability(before, words, after []cfg.Symbol) float64 {
	r := recentOf(before)
	var buffer [6]cfg.Symbol
	next := append(append(buffer[:0], words...), after[:min(len(after), len(r))]...)
	if len(after) < len(r) {
		next = append(next, end)
	}
	p := 1.0
	for _, word := range next {
		p, r = p*v.probability(r, word), r.then(word)
	}
	return math.Log(max(p, math.SmallestNonzeroFloat64))
}

// A scorer is a model at one generation, so that equal scorers give equal scores.
type scorer struct {
	model      *Model
	generation int
}

func (s scorer) Score(before, words, after []cfg.Symbol) float64 {
	s.model.mu.RLock()
	defer s.model.mu.RUnlock()
	return s.model.view.logProbability(before, words, after)
}
