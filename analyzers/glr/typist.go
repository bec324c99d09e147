package glr

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/gramls/gramls/cfg"
	"github.com/gramls/gramls/internal/spelling"
	"github.com/gramls/gramls/sentence"
	"github.com/gramls/gramls/source"
)

// A typist writes changes into a line as its author would: with the line's own
// spacing, capitals and punctuation, and so that the words still match.
type typist struct {
	*ranker
	space       string // between words: none in an unspaced script
	capitalised bool   // the author, not the grammar, gave the first word a capital
	attaches    bool   // the author writes punctuation without a space before it
	shouting    bool   // the author wrote every word in capitals
}

func (r *ranker) newTypist() *typist {
	t := &typist{ranker: r, space: " "}
	if len(r.words) == 0 || r.lexicon.Strict() {
		return t
	}
	text := r.text(0, len(r.lattice.Pieces))
	if !strings.ContainsFunc(text, spelling.IsSpace) && strings.ContainsFunc(text, spelling.IsUnspaced) {
		t.space = ""
	}
	t.capitalised = t.ownCapital(r.words[0])
	for p := 1; p < len(r.lattice.Pieces); p++ {
		if isClosingMark(r.text(p, p+1)) {
			t.attaches = t.gapAt(p) == ""
			break
		}
		t.attaches = t.capitalised
	}
	t.shouting = t.capitalised && len(r.words) > 1 && !strings.ContainsFunc(text, unicode.IsLower) && slices.ContainsFunc(r.words[1:], t.ownCapital)
	return t
}

// ownCapital reports whether a word has a capital that its terminal lacks.
func (t *typist) ownCapital(w sentence.Arc) bool {
	return startsUpper(t.text(w.From, w.To)) && (isUnknown(w) || !startsUpper(t.grammar.Name(w.Terminal)))
}

func startsUpper(s string) bool { return unicode.IsUpper(firstRune(s)) }

func firstRune(s string) rune {
	r, _ := utf8.DecodeRuneInString(s)
	return r
}

func lastRune(s string) rune {
	r, _ := utf8.DecodeLastRuneInString(s)
	return r
}

func mapFirst(s string, to func(rune) rune) string {
	r, size := utf8.DecodeRuneInString(s)
	return string(to(r)) + s[size:]
}

// restyle returns styled if it still matches the terminal, and otherwise plain.
func (t *typist) restyle(plain, styled string, terminal cfg.Symbol) string {
	if slices.Contains(t.lexicon.Lookup(styled), terminal) {
		return styled
	}
	return plain
}

// newWords returns the words of a change as they will be typed, opening the sentence or not.
func (t *typist) newWords(c *change, opening bool) []string {
	first, _ := t.wordRange(c.place)
	var out []string
	for i, terminal := range c.words() {
		word := t.grammar.Name(terminal)
		replacesCapital := c.kind != insertion && c.kind != swap && first > 0 && first < len(t.words) && t.ownCapital(t.words[first])
		switch {
		case t.shouting:
			word = t.restyle(word, strings.ToUpper(word), terminal)
		case i == 0 && (replacesCapital || t.capitalised && opening):
			word = t.restyle(word, mapFirst(word, unicode.ToUpper), terminal)
		}
		out = append(out, word)
	}
	return out
}

// A draft is a sentence being retyped from left to right.
type draft struct {
	*typist
	out  strings.Builder
	last string // the latest text put
	// gap is the spacing that the original line suggests before the next text.
	gap string
	// clings says that the latest text is an opening mark that had no space after it.
	clings bool
}

// gapAt returns the original spacing at a position.
func (t *typist) gapAt(p int) string {
	pieces := t.lattice.Pieces
	if p == 0 || p == len(pieces) {
		return t.space
	}
	return t.lattice.Text[pieces[p-1].End:pieces[p].Start]
}

func (d *draft) put(text string) {
	if d.out.Len() > 0 {
		if d.gap == "" && !d.mayTouch(text) {
			d.gap = " "
		}
		d.out.WriteString(d.gap)
	}
	d.out.WriteString(text)
	d.last, d.gap, d.clings = text, d.space, false
}

// mayTouch reports whether text can follow the latest text without a space.
func (d *draft) mayTouch(text string) bool {
	left, right := lastRune(d.last), firstRune(text)
	if spelling.IsUnspaced(left) || spelling.IsUnspaced(right) {
		return true
	}
	// "p.m" and "." must not fuse into the terminal "p.m.".
	lastWord := d.last[strings.LastIndexByte(d.last, ' ')+1:]
	firstWord, _, _ := strings.Cut(text, " ")
	return (d.clings || isMark(right)) && len(d.lexicon.Lookup(lastWord+firstWord)) == 0
}

func isClosingMark(text string) bool { return strings.Trim(text, ".,;:?!") == "" }

func isMark(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }

// copy puts the original text between two positions, with a capital gained or
// lost if the sentence's first word has changed.
func (d *draft) copy(from, to int) {
	if from == to {
		return
	}
	text := d.text(from, to)
	if first, _ := d.wordRange(place{from: from}); d.capitalised && !d.shouting && (from == 0) != (d.out.Len() == 0) &&
		first < len(d.words) && d.words[first].From == from && d.words[first].To <= to {
		w, toCase := d.words[first], unicode.ToUpper
		if from == 0 {
			toCase = unicode.ToLower
		}
		word := d.text(w.From, w.To)
		text = d.restyle(word, mapFirst(word, toCase), w.Terminal) + text[len(word):]
	}
	d.put(text)
	d.gap = d.gapAt(to)
	d.clings = d.gap == "" && isMark(lastRune(text)) && (to == 1 || d.gapAt(to-1) != "")
}

// retype returns the text of the lattice's pieces after the changes.
func (t *typist) retype(changes []change) string {
	d := &draft{typist: t}
	done := 0
	for i := range changes {
		c := &changes[i]
		d.copy(done, c.from)
		for _, word := range t.newWords(c, d.out.Len() == 0) {
			if t.attaches && isClosingMark(word) {
				d.gap = ""
			}
			d.put(word)
		}
		after := t.gapAt(c.to)
		switch {
		case c.kind == deletion:
			if after == "" || d.gap == "" && !d.clings {
				d.gap = after
			}
		case c.kind != insertion || after == "":
			d.gap = after
		}
		done = c.to
	}
	d.copy(done, len(t.lattice.Pieces))
	return d.out.String()
}

// sentence returns the repaired sentence, with any closing mark that was ignored.
func (t *typist) sentence(changes []change) string {
	whole := t.lattice.Span(0, len(t.lattice.Pieces))
	return strings.TrimFunc(t.retype(changes)+t.lattice.Text[whole.End:], spelling.IsSpace)
}

// edit returns the changes as one edit to the line, no wider than it must be.
func (t *typist) edit(changes []change) source.Edit {
	line, span := t.lattice.Text, t.lattice.Span(0, len(t.lattice.Pieces))
	text := t.retype(changes)
	if span.Start == span.End && span.Start > 0 && !spelling.IsSpace(lastRune(line[:span.Start])) {
		text = " " + text
	}
	// A new first word such as "#" or "*" must not change what kind of line this is.
	if parsed, ok := sentence.ParseLine(line[:span.Start] + text); text != "" && (!ok || parsed.Prefix.End > span.Start) {
		text = "True: " + text
	}
	changed := t.lattice.Span(changes[0].from, changes[len(changes)-1].to)
	for span.Start < changed.Start && text != "" && firstRune(text) == firstRune(span.Of(line)) {
		_, size := utf8.DecodeRuneInString(text)
		span.Start, text = span.Start+size, text[size:]
	}
	for span.End > changed.End && text != "" && lastRune(text) == lastRune(span.Of(line)) {
		_, size := utf8.DecodeLastRuneInString(text)
		span.End, text = span.End-size, text[:len(text)-size]
	}
	return source.Edit{Span: span, Text: text}
}
