package gate

import (
	"fmt"
	"strings"
	"testing"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/build/city"
	"github.com/hubwalk/hubwalk/internal/build/diff"
)

// from returns a network that starts on a day of September 2023, whose 11th is a Monday.
func from(day int, trips ...int) *index.Meta {
	return &index.Meta{Date: fmt.Sprintf("2023-09-%02d", day), TripsPerDay: trips, Counts: index.Counts{Stops: 100, Snapped: 90}}
}

// outcome is what the counts alone say of two networks.
type outcome struct {
	Checks []Check
	Passed bool
}

func compare(old, next *index.Meta, days int, maxDrop float64) outcome {
	c := comparison{old: &diff.Survey{Meta: *old}, next: &diff.Survey{Meta: *next}, days: days, limits: city.Gate{MaxDrop: maxDrop}}
	c.compareCounts()
	return outcome{c.Checks, !c.Refuses()}
}

// ofFeed gives a network the source that it was built from.
func ofFeed(sum string, m *index.Meta) *index.Meta {
	m.Sources = []index.Source{{Kind: "gtfs", SHA256: sum}}
	return m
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
		{"a holiday is one of two dates", from(11, 100, 100), from(12, 100, 0), true},
		{"a holiday is the only date of the same feed", ofFeed("a", from(11, 100)), ofFeed("a", from(12, 20)), true},
		{"the only date collapses in another feed", ofFeed("a", from(11, 100)), ofFeed("b", from(12, 20)), false},
		{"weekdays are halved", week, from(18, 50, 50, 50, 50, 50, 50, 20), false},
		{"the weekend is gone", week, from(18, 100, 100, 100, 100, 100, 0, 0), false},
		{"the feed ends early", week, from(11, 100, 100, 100, 0, 0, 0, 0), false},
		{"service starts on an idle day", from(11, 0), from(11, 5), true},
		{"stops at the threshold", week, withStops(70, 63), true},
		{"stops past it", week, withStops(69, 69), false},
		{"snapped stops past it", week, withStops(100, 62), false},
	} {
		if got := compare(c.old, c.next, len(c.next.TripsPerDay), 0.3); got.Passed != c.passed {
			t.Errorf("%s: got %+v, want passed = %v", c.name, got, c.passed)
		}
	}
	if !compare(week, withStops(0, 0), 1, 1).Passed {
		t.Error("a max_drop of 1 does not turn the gate off")
	}
}

func TestCheckSaysWhatFell(t *testing.T) {
	checks := compare(from(11, 200), from(18, 50), 1, 0.3).Checks
	if got, want := checks[len(checks)-4].String(), "trips on Monday 2023-09-18 fell from 200 to 50 (75% fewer)"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestNetworkThatEndsEarly(t *testing.T) {
	week := from(11, 100, 100, 100, 100, 100, 50, 20)
	if compare(week, from(12, 100, 100), 7, 0.3).Passed {
		t.Error("it passes, though it loses four dates that are published")
	}
	if !compare(week, from(16, 50, 20), 7, 0.3).Passed {
		t.Error("it is refused, though it ends with the published one")
	}
}

// feed has some stops, and ends on a day of September 2023.
func feed(name string, stops, last int, trips ...int) index.Service {
	return index.Service{Coverage: model.Coverage{Feed: name, Last: fmt.Sprintf("2023-09-%02d", last)}, Stops: stops, Snapped: stops, TripsPerDay: trips}
}

// joined has three dates, and totals that never change.
func joined(day int, feeds ...index.Service) *index.Meta {
	m := from(day, 100, 100, 100)
	m.Service = feeds
	return m
}

func TestFeedByFeed(t *testing.T) {
	bus, ferry := feed("bus", 95, 30, 95, 95, 95), feed("ferry", 5, 30, 5, 5, 5)
	both, adrift := joined(11, bus, ferry), ferry
	adrift.Snapped = 0
	for _, c := range []struct {
		name      string
		old, next *index.Meta
		want      string
	}{
		{"no change", both, joined(12, ferry, bus), ""},
		{"new names", both, joined(12, feed("a", 5, 30, 5, 5, 5), feed("b", 96, 30, 95, 95, 95)), ""},
		{"a second feed", joined(11, feed("", 95, 30, 95, 95, 95)), joined(12, ferry, bus), ""},
		{"an old network without the counts", joined(11), both, ""},
		{"a holiday", both, joined(12, bus, feed("ferry", 5, 30, 5, 5, 1)), ""},
		{"it vanishes", both, joined(12, feed("", 95, 30, 95, 95, 95)), "feed ferry: stops fell from 5 to 0"},
		{"it thins out", both, joined(12, bus, feed("ferry", 5, 30, 2, 2, 2)), "feed ferry: trips on all comparable dates fell from 15 to 6"},
		{"it leaves the map", both, joined(12, bus, adrift), "feed ferry: snapped stops fell from 5 to 0"},
		{
			"its end comes into view", joined(11, bus, feed("ferry", 5, 13, 1, 5, 5)), joined(12, bus, feed("ferry", 5, 13, 5, 5, 0)),
			"feed ferry: dates before it runs out fell from 3 to 2",
		},
		{"its end was let through", joined(12, bus, feed("ferry", 5, 13, 5, 5, 0)), joined(13, bus, feed("ferry", 5, 13, 5, 0, 0)), ""},
	} {
		got := compare(c.old, c.next, 3, 0.3)
		if got.Passed != (c.want == "") || !strings.Contains(fmt.Sprint(got.Checks), c.want) {
			t.Errorf("%s: got %v, passed = %v; want %q", c.name, got.Checks, got.Passed, c.want)
		}
		if !compare(c.old, c.next, 3, 1).Passed {
			t.Errorf("%s: a max_drop of 1 does not turn the gate off", c.name)
		}
	}
}

func TestStreetsAreHeldToThoseOfTheSameFormat(t *testing.T) {
	for format, refuses := range map[int]bool{2: false, 3: true} {
		c := comparison{
			old: &diff.Survey{Format: format, StreetMetres: 100, JoinedMetres: 100}, next: &diff.Survey{Format: 3, StreetMetres: 99, JoinedMetres: 50},
			limits: city.Gate{MaxDrop: 0.3},
		}
		c.compareStreets()
		if c.Refuses() != refuses || len(c.Findings) != 1 || !strings.Contains(c.Findings[0].Message, "one piece fell from 100 to 50") {
			t.Errorf("after format %d: got %+v", format, c.Findings)
		}
	}
}
