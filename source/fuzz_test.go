package source

import (
	"slices"
	"testing"
)

// FuzzApply holds Apply against making the edits one by one, from the last.
func FuzzApply(f *testing.F) {
	f.Add("the dog\r\nbarks", []byte{0, 0, 0, 3, 1, 0, 4, 2})
	f.Fuzz(func(t *testing.T, text string, steps []byte) {
		var edits []Edit
		for done := 0; len(steps) >= 2; steps = steps[2:] {
			start := min(done+int(steps[0]%8), len(text))
			done = min(start+int(steps[1]%4), len(text))
			edits = append(edits, Edit{Span{start, done}, "<ab>"[:steps[1]/4%5]})
		}
		want := text
		for _, e := range slices.Backward(edits) {
			want = want[:e.Span.Start] + e.Text + want[e.Span.End:]
		}
		// Only insertions at one place depend on their order.
		slices.SortStableFunc(edits, func(a, b Edit) int { return b.Span.End - a.Span.End })
		if got := Apply(text, edits); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	})
}
