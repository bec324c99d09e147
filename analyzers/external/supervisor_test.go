package external

import (
	"errors"
	"slices"
	"testing"
	"testing/synctest"
	"time"

	"github.com/gramls/gramls/analysis"
)

func TestTheRestAfterAFailureDoublesUpToAMinute(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var rests []float64
		var last time.Duration
		s := supervise(t.Context(), analysis.Program{
			Command: []string{"no-such-gramls-plugin"},
			Failed:  func(_ error, rest time.Duration) { last, rests = rest, append(rests, rest.Seconds()) },
		})
		for range 9 {
			if _, err := s.score(t.Context(), nil, false); err == nil || errors.Is(err, errResting) {
				t.Fatalf("after the rest: %v", err)
			}
			time.Sleep(last - time.Nanosecond)
			if _, err := s.score(t.Context(), nil, false); !errors.Is(err, errResting) {
				t.Fatalf("during the rest: %v", err)
			}
			time.Sleep(time.Nanosecond)
		}
		if !slices.Equal(rests, []float64{0.5, 1, 2, 4, 8, 16, 32, 60, 60}) {
			t.Errorf("it rested for %v seconds", rests)
		}
	})
}
