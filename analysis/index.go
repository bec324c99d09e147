package analysis

import (
	"sort"

	"github.com/gramls/gramls/cfg"
	"github.com/gramls/gramls/source"
)

// An Index says what stands where in a grammar file. Each list is in file order.
type Index struct {
	Marks       []Mark // they do not overlap
	Definitions []Definition
	Folds       []source.Span // any two are apart, or one holds the other
}

// A MarkKind is what a piece of a grammar's text is.
type MarkKind int

// The kinds of mark.
const (
	PhraseMark    MarkKind = iota // a nonterminal
	CategoryMark                  // a nonterminal with only words in its rules
	UndefinedMark                 // a nonterminal with no rules
	WordMark
	NumberMark
	CommentMark
)

// A Mark is a piece of a grammar's text.
type Mark struct {
	Span    source.Span
	Kind    MarkKind
	Symbol  cfg.Symbol // cfg.NoSymbol for a number or a comment
	Defines bool       // whether it is a left side
}

// A Definition is a run of rules with one left side.
type Definition struct {
	Name   Mark // the first left side
	Span   source.Span
	Detail string // such as "3 rules"
}

// SymbolAt returns the mark of the symbol that touches an offset, or nil.
// Between two, it is the later.
func (x *Index) SymbolAt(offset int) *Mark {
	after := sort.Search(len(x.Marks), func(i int) bool { return x.Marks[i].Span.Start > offset })
	for i := after - 1; i >= 0 && x.Marks[i].Span.End >= offset; i-- {
		if x.Marks[i].Symbol != cfg.NoSymbol {
			return &x.Marks[i]
		}
	}
	return nil
}
