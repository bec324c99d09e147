package workspace

import (
	"context"
	"errors"
	"fmt"
	"log"
	"maps"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/gramls/gramls/analysis"
	"github.com/gramls/gramls/cfg"
	"github.com/gramls/gramls/internal/config"
	"github.com/gramls/gramls/sentence"
	"github.com/gramls/gramls/source"
)

// A Project is one version of a grammar and its inputs, with the analyzers prepared for it.
type Project struct {
	Grammar *cfg.Grammar
	Lexicon *sentence.Lexicon

	switches       []config.Switch
	numbers        map[string]float64
	inputs         []*input
	log            *log.Logger
	running        []running
	failures       []analysis.Diagnostic // from inputs and analyzers that could not be made ready
	studied        studied
	grammarVerdict atomic.Pointer[verdict] // nil until the grammar is checked
	learning       atomic.Int32            // the calls that are waiting for a language model
	checked        table[checkedInput]
}

type running struct {
	*analysis.Analyzer
	pass *analysis.Pass
}

// Pass returns what an analyzer was prepared with, or nil if it is not running.
func (p *Project) Pass(a *analysis.Analyzer) *analysis.Pass {
	if i := slices.IndexFunc(p.running, func(r running) bool { return r.Analyzer == a }); i >= 0 {
		return p.running[i].pass
	}
	return nil
}

// A projectEntry holds the recent projects of one grammar file.
type projectEntry struct {
	mu     sync.Mutex
	recent []*Project
}

// maxVariants bounds the projects kept for one grammar file under different settings.
const maxVariants = 4

// project returns the project for a grammar. It keeps those of clean, which may be the same.
func (s *Snapshot) project(ctx context.Context, g, clean *cfg.Grammar, settings *config.Project) *Project {
	w := s.workspace
	strict, inputs := settings.Strict || w.options.Strict, s.inputsOf(g.File.Path, settings)
	e := w.projects.at(g.File.Path)
	e.mu.Lock()
	defer e.mu.Unlock()
	for _, p := range e.recent {
		if p.Grammar == g && p.Lexicon.Strict() == strict && slices.Equal(p.inputs, inputs) && maps.Equal(p.numbers, settings.Numbers) &&
			slices.Equal(p.switches, settings.Switches) {
			return p
		}
	}
	e.recent = slices.DeleteFunc(e.recent, func(p *Project) bool {
		return p.Grammar != g && p.Grammar != clean || slices.ContainsFunc(p.inputs, func(in *input) bool { return in.replaced.Load() })
	})
	p := &Project{Grammar: g, Lexicon: sentence.NewLexicon(g, strict), switches: settings.Switches, numbers: settings.Numbers, inputs: inputs, log: w.options.Log}
	// Other files share the result, so one caller's cancellation must not spoil it.
	p.prepare(context.WithoutCancel(ctx), w.active(settings.Shared))
	e.recent = append(e.recent[max(len(e.recent)+1-maxVariants, 0):], p)
	return p
}

// Project returns what a sentence file is checked against. It fails unless all
// the inputs and analyzers are in order.
func (s *Snapshot) Project(ctx context.Context, f *source.File) (*Project, error) {
	p, err := s.projectOfSentences(ctx, f)
	if err == nil && !p.hasGrammar() {
		return nil, errNoGrammar
	}
	if err == nil && len(p.failures) > 0 {
		return nil, errors.New(p.failures[0].Message)
	}
	return p, err
}

func (s *Snapshot) projectOfSentences(ctx context.Context, f *source.File) (*Project, error) {
	b, err := s.bind(f)
	if err != nil {
		return nil, err
	}
	if b.grammar == "" {
		return s.projectWithoutGrammar(ctx, f.Path, b.settings), nil
	}
	latest, clean, err := s.grammar(b.grammar)
	if err != nil {
		return nil, fmt.Errorf("cannot read the grammar %s: %w", relative(f.Path, b.grammar), err)
	}
	if clean == nil {
		problem := latest.SyntaxError()
		return nil, fmt.Errorf("the grammar has an error: %w", placed(f.Path, latest.File, problem.Span, problem.Message))
	}
	p := s.project(ctx, clean, clean, b.settings)
	p.study(s, b.grammar)
	return p, nil
}

// InOrder lists analyzers and all they require, each after its requirements.
func InOrder(analyzers []*analysis.Analyzer) []*analysis.Analyzer {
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
	for _, a := range analyzers {
		if !p.hasGrammar() && !a.GrammarOptional {
			continue
		}
		pass := &analysis.Pass{
			Grammar: p.Grammar, Lexicon: p.Lexicon, Numbers: p.numbers, Scorer: p.Scorer,
			ResultOf: map[*analysis.Analyzer]any{}, Inputs: map[string]any{},
		}
		for _, in := range p.inputs {
			if in.analyzer == a && in.err != nil {
				p.failures = append(p.failures, analysis.Diagnostic{Code: "unreadable", Message: fmt.Sprintf("cannot read the %s: %v", in.setting, in.err)})
			} else if in.analyzer == a {
				pass.Inputs[in.setting] = in.value
			}
		}
		result, err := guard(p.log, a, func() (any, error) {
			for _, required := range a.Requires {
				result, ok := results[required]
				if !ok && !p.hasGrammar() && !required.GrammarOptional {
					continue
				}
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
	}
}
