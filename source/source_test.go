package source

import (
	"slices"
	"testing"
)

func TestLines(t *testing.T) {
	f := &File{Text: "a\r\né😀x\r\rc\n"}
	var lines []string
	for n := range f.NumLines() {
		lines = append(lines, f.Line(n).Of(f.Text))
	}
	if want := []string{"a", "é😀x", "", "c", ""}; !slices.Equal(lines, want) {
		t.Errorf("got %q, want %q", lines, want)
	}
	if line, column := f.Position(len("a\r\né😀")); line != 2 || column != 3 {
		t.Errorf("x is at %d:%d", line, column)
	}
	if got := f.Newline(); got != "\r\n" {
		t.Errorf("the newline is %q", got)
	}
}

func TestApply(t *testing.T) {
	got := Apply("one two", []Edit{{Span{4, 7}, "2"}, {Span{4, 4}, "a"}, {Span{4, 4}, "b"}, {Span{0, 3}, "1"}})
	if got != "1 ab2" {
		t.Errorf("got %q", got)
	}
}
