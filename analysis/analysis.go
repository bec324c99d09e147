// Package analysis is the plugin API of gramls.
//
// An Analyzer is a plain value with the hooks it cares about. Hooks do no I/O,
// give the same answer for the same input, may be called concurrently, and
// should return soon after their context is cancelled. A hook that fails or
// panics is reported as a diagnostic; the other analyzers go on.
package analysis

import (
	"context"

	"github.com/gramls/gramls/cfg"
	"github.com/gramls/gramls/sentence"
)

// An Analyzer is one plugin. Every hook is optional.
type Analyzer struct {
	Name string // short and lower-case
	Doc  string // a sentence or two for users
	// Requires lists the analyzers whose results it reads from Pass.ResultOf.
	Requires []*Analyzer

	// Prepare runs once for each version of a grammar, before the other hooks.
	// Its result must be safe for concurrent use.
	Prepare func(context.Context, *Pass) (any, error)
	// CheckGrammar reports on the grammar file, which may have syntax errors.
	CheckGrammar func(context.Context, *Pass) ([]Diagnostic, error)
	// CheckSentence reports on one line. The result is cached by the line's
	// text, so its spans count from the start of the line.
	CheckSentence func(context.Context, *Pass, *Sentence) ([]Diagnostic, error)
}

// A Pass is what an analyzer is given to work on.
type Pass struct {
	Grammar *cfg.Grammar
	Lexicon *sentence.Lexicon
	// ResultOf holds what Prepare returned, for this analyzer and those it requires.
	ResultOf map[*Analyzer]any
	// Scorer sums the results of Prepare that are Scorers. It is nil if there
	// are none, and during Prepare.
	Scorer Scorer
}

// A Sentence is a line of a sentence file, with its words matched to the grammar.
type Sentence struct {
	sentence.Line
	Lattice *sentence.Lattice
}

// A Scorer is a language model. An analyzer supplies one by returning it from Prepare.
type Scorer interface {
	// Score returns the natural logarithm of the probability of the sentence
	// before + words + after, give or take a constant that depends only on
	// before and after. Unknown words are cfg.NoSymbol.
	Score(before, words, after []cfg.Symbol) float64
}
