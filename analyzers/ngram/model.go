package ngram

import (
	"context"
	"strings"
	"sync"

	"github.com/gramls/gramls/analyzers/glr"
	"github.com/gramls/gramls/internal/parallel"
	"github.com/gramls/gramls/sentence"
)

// A Model is the language model of one project. It is safe for concurrent use.
//
// It learns lazily: changed lines wait until someone asks for a probability,
// so a project without errors pays nothing for it.
type Model struct {
	parser        *glr.Parser
	lexicon       *sentence.Lexicon
	task, general *corpus // general may be nil
	taskWeight    float64
	beam          int
	corners       func() *corners

	pendingMu sync.Mutex
	pending   map[string]int // by sentence: how many more lines have it

	learning chan struct{} // held while catching up
	sampled  int           // how many of the corpus's sample are parsed

	mu         sync.RWMutex
	view       *view // nil until first needed
	lines      map[string]*ownLine
	entries    entries
	generation int // counts the changes
}

// An ownLine is a sentence of the project.
type ownLine struct {
	copies int
	words  []tagged // nil unless it parses
}

func (m *Model) study(added, removed []sentence.Line) {
	m.pendingMu.Lock()
	defer m.pendingMu.Unlock()
	for change, lines := range map[int][]sentence.Line{1: added, -1: removed} {
		for _, line := range lines {
			text := line.Sentence.Of(line.Text)
			if m.pending[text] += change; m.pending[text] == 0 {
				delete(m.pending, text)
			}
		}
	}
}

// batchSize is how many sentences are learned between looks at the context.
const batchSize = 256

// catchUp learns what is pending. What it finishes before a cancellation stays learned.
func (m *Model) catchUp(ctx context.Context) error {
	select {
	case m.learning <- struct{}{}:
		defer func() { <-m.learning }()
	case <-ctx.Done():
		return ctx.Err()
	}
	if m.view == nil {
		v := m.newView()
		m.mu.Lock()
		m.view = v
		m.mu.Unlock()
	}
	for m.sampled < len(m.task.sample) && ctx.Err() == nil {
		batch := m.task.sample[m.sampled:min(m.sampled+batchSize, len(m.task.sample))]
		parsed := m.tagAll(batch)
		m.mu.Lock()
		for _, words := range parsed {
			m.learn(words, 1)
		}
		m.sampled += len(batch)
		m.mu.Unlock()
	}
	for more := true; more && ctx.Err() == nil; {
		more = m.learnLines(m.takePending())
	}
	return ctx.Err()
}

func (m *Model) takePending() map[string]int {
	m.pendingMu.Lock()
	defer m.pendingMu.Unlock()
	batch := map[string]int{}
	for text, change := range m.pending {
		if len(batch) == batchSize {
			break
		}
		batch[strings.Clone(text)] = change // A substring would keep its whole file alive.
		delete(m.pending, text)
	}
	return batch
}

// learnLines reports whether there was anything to learn. A sentence counts once, however many lines have it.
func (m *Model) learnLines(changes map[string]int) bool {
	var fresh []string
	for text := range changes {
		if m.lines[text] == nil {
			fresh = append(fresh, text)
		}
	}
	parsed := m.tagAll(fresh)
	m.mu.Lock()
	defer m.mu.Unlock()
	for i, text := range fresh {
		m.lines[text] = &ownLine{words: parsed[i]}
		m.learn(parsed[i], 1)
	}
	for text, change := range changes {
		line := m.lines[text]
		if line.copies += change; line.copies <= 0 {
			m.learn(line.words, -1)
			delete(m.lines, text)
		}
	}
	return len(changes) > 0
}

func (m *Model) learn(words []tagged, change int32) {
	if words != nil {
		m.view.own.add(words, change)
		m.learnCategories(words, change)
	}
}

func (m *Model) learnCategories(words []tagged, change int32) {
	if words != nil {
		m.view.classes.add(words, change)
		m.entries.add(words, change)
		m.generation++
	}
}

// maxLearnedWords keeps a monstrous line from holding up the others.
const maxLearnedWords = 60

// tagAll returns the words of each sentence's best tree, or nil where there is none.
func (m *Model) tagAll(texts []string) [][]tagged {
	parsed := make([][]tagged, len(texts))
	_ = parallel.For(len(texts), func(i int) error {
		line := sentence.Line{Text: texts[i]}
		line.Sentence.End = len(line.Text)
		if lattice, _ := m.lexicon.Match(line); lattice != nil && len(lattice.Words()) <= maxLearnedWords {
			if forest, _ := m.parser.Parse(context.Background(), lattice); forest != nil {
				if best := forest.Best(); best != nil {
					parsed[i] = m.view.classes.tag(nil, best)
				}
			}
		}
		return nil
	})
	return parsed
}
