package workspace

import (
	"context"
	"fmt"
	"log"
	"runtime/debug"
	"slices"
	"sync"

	"github.com/gramls/gramls/analysis"
	"github.com/gramls/gramls/cfg"
	"github.com/gramls/gramls/sentence"
	"github.com/gramls/gramls/source"
)

// A Project is one version of a grammar, with the analyzers prepared for it.
type Project struct {
	Grammar *cfg.Grammar
	Lexicon *sentence.Lexicon
	Scorer  analysis.Scorer // or nil

	log      *log.Logger
	running  []running
	failures []analysis.Diagnostic // from analyzers that could not be prepared
}

type running struct {
	*analysis.Analyzer
	pass *analysis.Pass
}

// A projectEntry holds the recent projects of one grammar file.
type projectEntry struct {
	mu     sync.Mutex
	recent []*Project
}

// project returns the project for a grammar. It keeps those of clean, which may be the same.
func (w *Workspace) project(ctx context.Context, g, clean *cfg.Grammar, strict bool) *Project {
	e := w.projects.at(g.File.Path)
	e.mu.Lock()
	defer e.mu.Unlock()
	for _, p := range e.recent {
		if p.Grammar == g && p.Lexicon.Strict() == strict {
			return p
		}
	}
	e.recent = slices.DeleteFunc(e.recent, func(p *Project) bool { return p.Grammar != g && p.Grammar != clean })
	p := &Project{Grammar: g, Lexicon: sentence.NewLexicon(g, strict), log: w.options.Log}
	// Other files share the result, so one caller's cancellation must not spoil it.
	p.prepare(context.WithoutCancel(ctx), w.analyzers)
	e.recent = append(e.recent, p)
	return p
}

// Project returns what a sentence file is checked against.
func (s *Snapshot) Project(ctx context.Context, f *source.File) (*Project, error) {
	b, err := s.bind(f)
	if err != nil {
		return nil, err
	}
	return s.projectFor(ctx, f, b)
}

func (s *Snapshot) projectFor(ctx context.Context, f *source.File, b binding) (*Project, error) {
	latest, clean, err := s.grammar(b.grammar)
	if err != nil {
		return nil, fmt.Errorf("cannot read the grammar %s: %w", relative(f.Path, b.grammar), err)
	}
	if clean == nil {
		problem := latest.SyntaxError()
		return nil, fmt.Errorf("the grammar has an error: %w", placed(f.Path, latest.File, problem.Span, problem.Message))
	}
	return s.workspace.project(ctx, clean, clean, b.settings.Strict || s.workspace.options.Strict), nil
}

// inOrder lists analyzers and all they require, each after its requirements.
func inOrder(analyzers []*analysis.Analyzer) []*analysis.Analyzer {
	var order []*analysis.Analyzer
	seen := map[*analysis.Analyzer]bool{}
	var visit func([]*analysis.Analyzer)
	visit = func(list []*analysis.Analyzer) {
		for _, a := range list {
			if !seen[a] {
				seen[a] = true
				visit(a.Requires)
				order = append(order, a)
			}
		}
	}
	visit(analyzers)
	return order
}

func (p *Project) prepare(ctx context.Context, analyzers []*analysis.Analyzer) {
	results := map[*analysis.Analyzer]any{}
	var scorers scorers
	for _, a := range analyzers {
		pass := &analysis.Pass{Grammar: p.Grammar, Lexicon: p.Lexicon, ResultOf: map[*analysis.Analyzer]any{}}
		result, err := guard(p.log, a, func() (any, error) {
			for _, required := range a.Requires {
				result, ok := results[required]
				if !ok {
					return nil, fmt.Errorf("it requires %s, which is not running", required.Name)
				}
				pass.ResultOf[required] = result
			}
			if a.Prepare == nil {
				return nil, nil
			}
			return a.Prepare(ctx, pass)
		})
		if err != nil {
			p.failures = append(p.failures, failure(source.Span{}, err))
			continue
		}
		results[a], pass.ResultOf[a] = result, result
		p.running = append(p.running, running{a, pass})
		if scorer, ok := result.(analysis.Scorer); ok {
			scorers = append(scorers, scorer)
		}
	}
	if len(scorers) > 0 {
		p.Scorer = scorers
	}
	for _, r := range p.running {
		r.pass.Scorer = p.Scorer
	}
}

type scorers []analysis.Scorer

func (all scorers) Score(before, words, after []cfg.Symbol) float64 {
	sum := 0.0
	for _, s := range all {
		sum += s.Score(before, words, after)
	}
	return sum
}

// guard calls a hook, and turns its error or panic into an error that names the analyzer.
func guard[T any](log *log.Logger, a *analysis.Analyzer, hook func() (T, error)) (result T, err error) {
	defer func() {
		if r := recover(); r != nil {
			log.Printf("analyzer %s panicked: %v\n%s", a.Name, r, debug.Stack())
			err = fmt.Errorf("panic: %v", r)
		}
		if err != nil {
			err = fmt.Errorf("the %s analyzer failed: %w", a.Name, err)
		}
	}()
	return hook()
}

func failure(at source.Span, err error) analysis.Diagnostic {
	return analysis.Diagnostic{Span: at, Code: "analyzer-failed", Message: err.Error()}
}

// diagnose gathers what one hook of every analyzer says about a text of some
// length. A failure is reported at a span. The error is the context's.
func (p *Project) diagnose(ctx context.Context, length int, at source.Span, hook func(running) ([]analysis.Diagnostic, error)) ([]analysis.Diagnostic, error) {
	var all []analysis.Diagnostic
	for _, r := range p.running {
		found, err := guard(p.log, r.Analyzer, func() ([]analysis.Diagnostic, error) {
			found, err := hook(r)
			if err == nil && !within(found, length) {
				err = fmt.Errorf("it reported a place outside the %d bytes of text", length)
			}
			return found, err
		})
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		if err != nil {
			found = []analysis.Diagnostic{failure(at, err)}
		}
		all = append(all, found...)
	}
	return all, nil
}

func within(diagnostics []analysis.Diagnostic, length int) bool {
	outside := func(s source.Span) bool { return s.Start < 0 || s.Start > s.End || s.End > length }
	for _, d := range diagnostics {
		if outside(d.Span) {
			return false
		}
		for _, fix := range d.Fixes {
			if slices.ContainsFunc(fix.Edits, func(e source.Edit) bool { return outside(e.Span) }) {
				return false
			}
		}
	}
	return true
}
