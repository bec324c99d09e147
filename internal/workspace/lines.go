package workspace

import (
	"context"
	"errors"
	"runtime"
	"strings"
	"sync"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"github.com/gramls/gramls/analysis"
	"github.com/gramls/gramls/sentence"
	"github.com/gramls/gramls/source"
)

// A lineCache holds the diagnostics of a file's lines by their text, so that a
// keystroke costs one line. It also keeps what a cancelled check had finished.
type lineCache struct {
	mu      sync.Mutex
	project *Project
	results map[string]*lineResult
}

// A lineResult is nil in the cache for a line that holds no sentence.
type lineResult struct {
	line        sentence.Line
	diagnostics atomic.Pointer[[]analysis.Diagnostic] // nil until checked
}

// lookUp returns the result for each line of f, checked or not.
func (c *lineCache) lookUp(f *source.File, p *Project) []*lineResult {
	c.mu.Lock()
	defer c.mu.Unlock()
	old := c.results
	if c.project != p {
		old = nil
	}
	if old == nil || len(old) > 2*f.NumLines()+100 {
		c.project, c.results = p, make(map[string]*lineResult, f.NumLines())
	}
	results := make([]*lineResult, f.NumLines())
	for n := range results {
		text := f.Line(n).Of(f.Text)
		result, ok := c.results[text]
		if !ok {
			text = strings.Clone(text) // A substring would keep this version of the file alive.
			if result, ok = old[text]; !ok {
				if line, ok := sentence.ParseLine(text); ok {
					result = &lineResult{line: line}
				}
			}
			c.results[text] = result
		}
		results[n] = result
	}
	return results
}

func (s *Snapshot) checkSentences(ctx context.Context, r *Report, at source.Span) error {
	b, err := s.bind(r.File)
	r.Uses = b.uses
	var p *Project
	if err == nil {
		p, err = s.projectFor(ctx, r.File, b)
	}
	if err != nil {
		if b.named == (source.Span{}) {
			b.named = r.File.Line(0)
		}
		r.add(0, analysis.Diagnostic{Span: b.named, Code: "no-grammar", Message: "not checked: " + err.Error()})
		return nil
	}
	if current, err := s.File(b.grammar); err == nil && current.Text == p.Grammar.File.Text {
		r.grammar = current
	}
	results := s.workspace.lines.at(r.File.Path).lookUp(r.File, p)
	first := r.File.LineAt(at.Start)
	results = results[first : r.File.LineAt(min(at.End, len(r.File.Text)))+1]
	var unchecked []*lineResult
	for _, result := range results {
		if result != nil && result.diagnostics.Load() == nil {
			unchecked = append(unchecked, result)
		}
	}
	if err := Parallel(len(unchecked), func(i int) error { return p.checkLine(ctx, unchecked[i]) }); err != nil {
		return err
	}
	r.add(0, p.failures...)
	for n, result := range results {
		if result != nil {
			r.Sentences++
			r.add(r.File.Line(first+n).Start, *result.diagnostics.Load()...)
		}
	}
	return nil
}

func (p *Project) checkLine(ctx context.Context, result *lineResult) error {
	if result.diagnostics.Load() != nil || ctx.Err() != nil {
		return ctx.Err()
	}
	found, err := p.diagnoseLine(ctx, result.line)
	if err == nil {
		result.diagnostics.Store(&found)
	}
	return err
}

func (p *Project) diagnoseLine(ctx context.Context, line sentence.Line) ([]analysis.Diagnostic, error) {
	lattice, err := p.Lexicon.Match(line)
	if errors.Is(err, sentence.ErrTooLong) {
		return []analysis.Diagnostic{{Span: line.Sentence, Code: "too-complex", Message: err.Error()}}, nil
	}
	s := &analysis.Sentence{Line: line, Lattice: lattice}
	return p.diagnose(ctx, len(line.Text), line.Sentence, func(a running) ([]analysis.Diagnostic, error) {
		if a.CheckSentence == nil {
			return nil, nil
		}
		return a.CheckSentence(ctx, a.pass, s)
	})
}

// Parallel calls do for 0 up to n on all cores. A worker stops at its first error.
func Parallel(n int, do func(i int) error) error {
	var next atomic.Int64
	var workers errgroup.Group
	for range min(n, runtime.GOMAXPROCS(0)) {
		workers.Go(func() error {
			for i := int(next.Add(1)) - 1; i < n; i = int(next.Add(1)) - 1 {
				if err := do(i); err != nil {
					return err
				}
			}
			return nil
		})
	}
	return workers.Wait()
}
