package symbols

import (
	"cmp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/gramls/gramls/analysis"
	"github.com/gramls/gramls/cfg"
	"github.com/gramls/gramls/internal/display"
	"github.com/gramls/gramls/internal/spelling"
	"github.com/gramls/gramls/source"
)

// complete proposes the symbols that start with what is typed, then those that
// hold it; the most used come first.
func (t *table) complete(offset, limit int) *analysis.Completions {
	uses := make([]int, t.NumNonterminals())
	for _, m := range t.index().Marks {
		inside := m.Span.Start < offset && offset <= m.Span.End
		switch {
		case m.Symbol != cfg.NoSymbol && !t.IsTerminal(m.Symbol):
			if !inside { // What is being typed is no proposal.
				uses[m.Symbol]++
			}
		case inside:
			return nil
		}
	}
	span := t.nameAround(offset)
	// An open quote is a syntax error, so it has no mark.
	if before, _ := utf8.DecodeLastRuneInString(t.File.Text[:span.Start]); unicode.Is(unicode.Quotation_Mark, before) {
		return nil
	}
	typed := spelling.Fold(t.File.Text[span.Start:offset])
	var found []cfg.Symbol
	distance := make([]int, len(uses))
	for s := range cfg.Symbol(len(uses)) {
		if at := strings.Index(spelling.Fold(t.Name(s)), typed); at >= 0 && uses[s] > 0 {
			found, distance[s] = append(found, s), min(at, 1)
		}
	}
	slices.SortStableFunc(found, func(a, b cfg.Symbol) int { return cmp.Or(distance[a]-distance[b], uses[b]-uses[a]) })
	list := &analysis.Completions{}
	if limit > 0 && len(found) > limit {
		found, list.Truncated = found[:limit], true
	}
	for _, s := range found {
		list.Items = append(list.Items, analysis.Completion{
			Label: t.Name(s), Detail: display.Plural(len(t.RulesOf(s)), "rule"), Edit: source.Edit{Span: span, Text: t.Name(s)},
		})
	}
	return list
}

// nameAround returns the name that is being typed at an offset. Punctuation is
// part of it if the grammar's own names have that punctuation.
func (t *table) nameAround(offset int) source.Span {
	if m := t.index().SymbolAt(offset); m != nil && !t.IsTerminal(m.Symbol) {
		return m.Span
	}
	inNames := map[rune]bool{'_': true}
	for _, d := range t.index().Definitions {
		for _, r := range t.Name(d.Name.Symbol) {
			if !unicode.IsLetter(r) && !unicode.Is(unicode.Quotation_Mark, r) {
				inNames[r] = true
			}
		}
	}
	isName := func(r rune) bool { return unicode.In(r, unicode.L, unicode.M, unicode.N) || inNames[r] }
	text := t.File.Text
	return source.Span{Start: len(strings.TrimRightFunc(text[:offset], isName)), End: len(text) - len(strings.TrimLeftFunc(text[offset:], isName))}
}
