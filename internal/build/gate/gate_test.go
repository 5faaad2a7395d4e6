package gate

import (
	"fmt"
	"testing"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
)

// from returns a network that starts on a day of September 2023, whose 11th is a Monday.
func from(day int, trips ...int) *index.Meta {
	return &index.Meta{Date: fmt.Sprintf("2023-09-%02d", day), TripsPerDay: trips, Counts: index.Counts{Stops: 100, Snapped: 90}}
}

func withStops(stops, snapped int) *index.Meta {
	m := from(11, 100)
	m.Stops, m.Snapped = stops, snapped
	return m
}

func TestCompare(t *testing.T) {
	week := from(11, 100, 100, 100, 100, 100, 50, 20)
	for _, c := range []struct {
		name      string
		old, next *index.Meta
		passed    bool
	}{
		{"the next night", week, from(12, 100, 100, 100, 100, 50, 20, 100), true},
		{"a short build", week, from(17, 20), true},
		{"a long build after a short one", from(11, 100), week, true},
		{"Sunday after Friday", from(15, 100), from(17, 20), true},
		{"Sunday after Saturday", from(16, 50), from(17, 20), true},
		{"Tuesday collapses after Monday", from(11, 100), from(12, 20), false},
		{"Sunday collapses after a week", week, from(24, 5), false},
		{"a holiday that both have", from(11, 100, 20, 100), from(12, 20), true},
		{"a holiday comes into view", week, from(12, 100, 100, 100, 100, 50, 20, 20), true},
		{"weekdays are halved", week, from(18, 50, 50, 50, 50, 50, 50, 20), false},
		{"the weekend is gone", week, from(18, 100, 100, 100, 100, 100, 0, 0), false},
		{"the feed ends early", week, from(11, 100, 100, 100, 0, 0, 0, 0), false},
		{"service starts on an idle day", from(11, 0), from(11, 5), true},
		{"stops at the threshold", week, withStops(70, 63), true},
		{"stops past it", week, withStops(69, 69), false},
		{"snapped stops past it", week, withStops(100, 62), false},
	} {
		if got := Compare(c.old, c.next, 0.3); got.Passed != c.passed {
			t.Errorf("%s: got %+v, want passed = %v", c.name, got, c.passed)
		}
	}
	if !Compare(week, withStops(0, 0), 1).Passed {
		t.Error("a max_drop of 1 does not turn the gate off")
	}
}

func TestCheckSaysWhatFell(t *testing.T) {
	checks := Compare(from(11, 200), from(18, 50), 0.3).Checks
	if got, want := checks[len(checks)-1].String(), "trips on Monday 2023-09-18 fell from 200 to 50 (75% fewer)"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
