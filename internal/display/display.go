// Package display measures and cleans text for a fixed-width screen, and words
// the lists and counts in messages.
package display

import (
	"strings"
	"unicode"

	"golang.org/x/text/width"
)

// Width returns how many columns text takes.
func Width(text string) int {
	columns := 0
	for _, r := range text {
		switch {
		case r < 0x300:
			columns++
		case unicode.In(r, unicode.Mn, unicode.Me, unicode.Cf):
		case width.LookupRune(r).Kind() == width.EastAsianWide, width.LookupRune(r).Kind() == width.EastAsianFullwidth:
			columns += 2
		default:
			columns++
		}
	}
	return columns
}

// Clean replaces tabs and other control characters, which a terminal would act on.
func Clean(text string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case !unicode.IsControl(r):
			return r
		case unicode.IsSpace(r):
			return ' '
		default:
			return unicode.ReplacementChar
		}
	}, text)
}

// Clip shortens text to at most some columns, ending it with an ellipsis.
func Clip(text string, columns int) string {
	if Width(text) <= columns {
		return text
	}
	used := 1
	for i, r := range text {
		if used += Width(string(r)); used > columns {
			return text[:i] + "…"
		}
	}
	return text
}

// Pad fills text with spaces up to some columns.
func Pad(text string, columns int) string {
	return text + strings.Repeat(" ", max(columns-Width(text), 0))
}
