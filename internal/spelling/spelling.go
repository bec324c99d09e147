// Package spelling compares words the way people type them.
package spelling

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"
)

// IsSpace reports whether r separates words: any Unicode space, a zero-width
// space, or a stray byte-order mark.
func IsSpace(r rune) bool {
	return unicode.IsSpace(r) || r == '\u200b' || r == '\ufeff'
}

// IsClosing reports whether text is only marks that end a sentence.
func IsClosing(text string) bool { return strings.Trim(text, ".?!。？！．…") == "" }

// IsUnspaced reports whether r belongs to a script written without spaces.
func IsUnspaced(r rune) bool { return UnspacedScript(r) != nil }

var unspacedScripts = []*unicode.RangeTable{
	unicode.Han, unicode.Hiragana, unicode.Katakana,
	unicode.Thai, unicode.Lao, unicode.Khmer, unicode.Myanmar, unicode.Tibetan,
}

// UnspacedScript returns the script of r if it is written without spaces, or nil.
func UnspacedScript(r rune) *unicode.RangeTable {
	if r < 0x0E00 {
		return nil
	}
	if r == 'ー' || r == 'ｰ' { // Unicode files the long-vowel mark under no script.
		return unicode.Katakana
	}
	for _, script := range unspacedScripts {
		if unicode.Is(script, r) {
			return script
		}
	}
	return nil
}

var apostrophes = strings.NewReplacer("’", "'", "‘", "'", "ʼ", "'")

// Fold returns a key that is equal for words differing only in letter case,
// Unicode normal form or the shape of their apostrophes.
func Fold(word string) string {
	for i := range len(word) {
		if word[i] >= utf8.RuneSelf {
			return norm.NFKC.String(cases.Fold().String(apostrophes.Replace(norm.NFKC.String(word))))
		}
	}
	return strings.ToLower(word)
}

// SharedStart counts the letters or words that a and b start with alike.
func SharedStart[T comparable](a, b []T) int {
	n := 0
	for n < min(len(a), len(b)) && a[n] == b[n] {
		n++
	}
	return n
}

// Distance counts the slips between a and b: a letter added, dropped or
// changed, or two neighbours swapped. Any result above limit is limit+1.
func Distance(a, b []rune, limit int) int {
	if max(len(a)-len(b), len(b)-len(a)) > limit {
		return limit + 1
	}
	for len(a) > 0 && len(b) > 0 && a[0] == b[0] {
		a, b = a[1:], b[1:]
	}
	if len(a) == 0 || len(b) == 0 {
		return len(a) + len(b)
	}
	if limit == 0 {
		return 1
	}
	// Limits are tiny, so branching on the first difference beats a table.
	rest := min(Distance(a[1:], b[1:], limit-1), Distance(a[1:], b, limit-1), Distance(a, b[1:], limit-1))
	if len(a) > 1 && len(b) > 1 && a[0] == b[1] && a[1] == b[0] {
		rest = min(rest, Distance(a[2:], b[2:], limit-1))
	}
	return rest + 1
}

// Tolerance returns the most slips after which a word of n letters is still recognisable.
func Tolerance(n int) int {
	switch {
	case n <= 4:
		return 1
	case n <= 9:
		return 2
	default:
		return 3
	}
}

// Nearest returns the first of the candidates closest to word, if any is within its Tolerance.
func Nearest(word string, candidates []string) (nearest string, ok bool) {
	typed := []rune(Fold(word))
	limit := Tolerance(len(typed))
	for _, c := range candidates {
		if limit < 0 {
			break
		}
		if d := Distance(typed, []rune(Fold(c)), limit); d <= limit {
			nearest, ok, limit = c, true, d-1
		}
	}
	return nearest, ok
}
