package ngram

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/gramls/gramls/internal/spelling"
)

func isLetter(r rune) bool {
	return (unicode.IsLetter(r) || unicode.IsDigit(r) || unicode.IsMark(r)) && !spelling.IsUnspaced(r)
}

// maxTyped is the most bytes of one terminal that are looked for before the cursor.
const maxTyped = 80

// starts lists, from the cursor leftwards, where the word being typed could have
// started. A terminal of several words or of an unspaced script can start in several places.
func (r *request) starts() []int {
	text, first := r.line.Text, min(r.line.Sentence.Start, r.offset)
	var starts []int
	for from := r.offset; from >= first && r.offset-from <= maxTyped; from-- {
		if from < len(text) && !utf8.RuneStart(text[from]) {
			continue
		}
		if r.mayStart(text[first:from], text[from:r.offset]) {
			starts = append(starts, from)
		}
	}
	return starts
}

// mayStart reports whether a word can start between two texts, of which the second ends at the cursor.
func (r *request) mayStart(before, typed string) bool {
	last, _ := utf8.DecodeLastRuneInString(before)
	next, _ := utf8.DecodeRuneInString(typed)
	switch {
	case spelling.IsSpace(next):
		return false
	case before == "" || spelling.IsSpace(last):
		return true
	case r.lexicon.Strict():
		return false
	case typed == "":
		return spelling.IsUnspaced(last) || last == '、'
	default:
		return !isLetter(last) || !isLetter(next)
	}
}

// typed returns the letters from a start up to the cursor, as terminals are compared with them.
func (r *request) typed(from int) string {
	text := r.line.Text[from:r.offset]
	typed := strings.Join(strings.FieldsFunc(spelling.Fold(text), spelling.IsSpace), " ")
	if last, _ := utf8.DecodeLastRuneInString(text); spelling.IsSpace(last) {
		typed += " "
	}
	return typed
}

// likeliestStart returns the leftmost start at which some terminal begins with what is typed.
func (r *request) likeliestStart(starts []int) int {
	for _, from := range slices.Backward(starts) {
		if r.beginsATerminal(r.typed(from)) {
			return from
		}
	}
	return starts[0]
}

func (r *request) beginsATerminal(typed string) bool {
	return slices.ContainsFunc(r.view.folded, func(word string) bool { return strings.HasPrefix(word, typed) })
}
