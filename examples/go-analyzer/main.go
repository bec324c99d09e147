// Onereading is gramls with one more analyzer, for controlled languages in which
// a sentence must mean one thing.
package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/gramls/gramls/analysis"
	"github.com/gramls/gramls/analyzers/external"
	"github.com/gramls/gramls/analyzers/glr"
	"github.com/gramls/gramls/analyzers/lint"
	"github.com/gramls/gramls/analyzers/ngram"
	"github.com/gramls/gramls/cli"
)

var oneReading = &analysis.Analyzer{
	Name:          "onereading",
	Doc:           "Marks the phrase at which a sentence's two best readings part.",
	Requires:      []*analysis.Analyzer{glr.Analyzer},
	CheckSentence: check,
}

func main() { cli.Main(glr.Analyzer, ngram.Analyzer, lint.Analyzer, external.Analyzer, oneReading) }

func check(ctx context.Context, pass *analysis.Pass, s *analysis.Sentence) ([]analysis.Diagnostic, error) {
	if s.Rejected || s.Trees != nil {
		return nil, nil // The line says what it expects.
	}
	forest, err := pass.ResultOf[glr.Analyzer].(*glr.Parser).Parse(ctx, s.Lattice)
	if errors.Is(err, glr.ErrTooComplex) {
		return nil, nil // The parser reports that.
	} else if forest == nil {
		return nil, err
	}
	var best *glr.Tree
	for tree := range forest.Trees() {
		if best == nil {
			best = tree
			continue
		}
		a, b := parting(best, tree)
		return []analysis.Diagnostic{{
			Span: a.Span, Severity: analysis.Warning, Code: "ambiguous",
			Message: fmt.Sprintf("this reads as %v or as %v", a, b),
		}}, nil
	}
	return nil, nil
}

// parting returns the first constituents that two trees build differently.
func parting(a, b *glr.Tree) (*glr.Tree, *glr.Tree) {
	if a.Rule != b.Rule {
		return a, b
	}
	for i, child := range a.Children {
		if other := b.Children[i]; child.Span != other.Span {
			break
		} else if child.String() != other.String() {
			return parting(child, other)
		}
	}
	return a, b
}
