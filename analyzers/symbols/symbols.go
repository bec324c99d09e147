// Package symbols makes a grammar's symbols navigable: it indexes, describes,
// completes and renames them.
package symbols

import (
	"context"
	"errors"
	"fmt"
	"sync"

	"github.com/gramls/gramls/analysis"
	"github.com/gramls/gramls/cfg"
	"github.com/gramls/gramls/internal/generate"
	"github.com/gramls/gramls/internal/rules"
	"github.com/gramls/gramls/source"
)

// Analyzer serves the editor's features for grammar files.
var Analyzer = &analysis.Analyzer{
	Name: "symbols",
	Doc:  "Indexes, describes, completes and renames the symbols of a grammar.",
	Prepare: func(_ context.Context, pass *analysis.Pass) (any, error) {
		return &table{
			Grammar:   pass.Grammar,
			index:     sync.OnceValue(func() *analysis.Index { return newIndex(pass.Grammar) }),
			generator: sync.OnceValue(func() *generate.Generator { return generate.New(pass.Grammar, pass.Lexicon.Typeable) }),
		}, nil
	},
	RenameSymbol: rename,
}

// These hooks name Analyzer, so they cannot be part of its initial value.
func init() {
	Analyzer.IndexGrammar = func(_ context.Context, pass *analysis.Pass) (*analysis.Index, error) {
		return tableOf(pass).index(), nil
	}
	Analyzer.HoverGrammar = func(ctx context.Context, pass *analysis.Pass, offset int) (*analysis.Hover, error) {
		return tableOf(pass).hover(ctx, offset), ctx.Err()
	}
	Analyzer.CompleteGrammar = func(_ context.Context, pass *analysis.Pass, offset, limit int) (*analysis.Completions, error) {
		return tableOf(pass).complete(offset, limit), nil
	}
}

// A table works nothing out until it is asked, so it costs a keystroke nothing.
type table struct {
	*cfg.Grammar
	index     func() *analysis.Index
	generator func() *generate.Generator
}

func tableOf(pass *analysis.Pass) *table { return pass.ResultOf[Analyzer].(*table) }

// rename reads its result back, which tells in any notation whether the name is valid.
func rename(_ context.Context, pass *analysis.Pass, s cfg.Symbol, name string) ([]source.Edit, error) {
	g := pass.Grammar
	if g.IsTerminal(s) {
		return nil, errors.New("only symbols can be renamed, not words")
	}
	if p := g.SyntaxError(); p != nil {
		return nil, fmt.Errorf("fix the syntax error on line %d first: a rename would miss that rule", g.File.LineAt(p.Span.Start)+1)
	}
	if len(g.RulesOf(s)) > 0 && !rules.Written(rules.Head(g, s)) {
		return nil, fmt.Errorf("%s is defined in another file, and a rename stays within one", g.Name(s))
	}
	clashes := rules.Mentions(g, func(other cfg.Symbol) bool { return other != s && !g.IsTerminal(other) && g.Name(other) == name })
	if len(clashes) > 0 {
		return nil, fmt.Errorf("%s is already a symbol, on line %d", name, g.File.LineAt(clashes[0].Span.Start)+1)
	}
	edits := rules.Respell(g, rules.MentionsOf(g, s), name)
	if renamed, same := rules.Rewrite(g, edits); !same || renamed.Name(s) != name {
		return nil, fmt.Errorf("%q cannot be the name of a symbol in this grammar", name)
	}
	return edits, nil
}
