package gtfs

import (
	"fmt"
	"testing"

	"github.com/hubwalk/hubwalk/internal/base/model"
)

func TestParseTime(t *testing.T) {
	for cell, want := range map[string]model.Seconds{
		"": blank, "8:05:00": 29100, "08:05": 29100, "08:05:07.000": 29107, "32:10:00": 115800, "999:59:59": 3599999,
	} {
		if got, ok := parseTime([]byte(cell)); !ok || got != want {
			t.Errorf("%q: got %d, %t; want %d", cell, got, ok, want)
		}
	}
	for _, cell := range []string{"8", "8:5", "8:60", "8:05:60", "8:05:", "-1:00:00", "1000:00:00", "8:05:00 PM", ":05", "8.05", "8:05:00.5"} {
		if got, ok := parseTime([]byte(cell)); ok {
			t.Errorf("%q: got %d", cell, got)
		}
	}
}

func TestServiceEnds(t *testing.T) {
	const mondays = 1 << 1 // day 4 is a Monday
	for want, s := range map[string]Service{
		"[1970-01-12 1970-01-26]": {Weekdays: mondays, First: 0, Last: 30, Removed: []Date{4}},
		"[1970-01-02 1970-01-04]": {Added: []Date{1, 2, 3}},
		"[]":                      {Weekdays: mondays, First: 5, Last: 10},
	} {
		if got := fmt.Sprint(s.Ends()); got != want {
			t.Errorf("%+v: got %s, want %s", s, got, want)
		}
	}
}
