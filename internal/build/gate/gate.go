// Package gate decides whether a new network is fit to replace the published one.
package gate

import (
	"fmt"
	"slices"
	"time"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
)

// Check is one count of the new network beside the same count of the old one.
type Check struct {
	Name      string `json:"name"`
	Old       int    `json:"old"`
	New       int    `json:"new"`
	Collapsed bool   `json:"collapsed"`
}

func (c Check) String() string {
	return fmt.Sprintf("%s fell from %d to %d (%.0f%% fewer)", c.Name, c.Old, c.New, 100*float64(c.Old-c.New)/float64(c.Old))
}

// Verdict is the outcome of a comparison.
type Verdict struct {
	Checks []Check
	Passed bool
}

// Compare holds a new network to the old one, as a whole and then feed by feed. It was asked for a number of days,
// and has fewer if its service ends before them.
func Compare(old, next *index.Meta, days int, maxDrop float64) Verdict {
	c := comparison{old: old, next: next, maxDrop: maxDrop, Verdict: Verdict{Passed: true}}
	c.compare("", whole(old), whole(next), days)
	if len(old.Service) > 1 || len(next.Service) > 1 {
		c.compareFeeds(days)
	}
	return c.Verdict
}

func whole(m *index.Meta) index.Service {
	return index.Service{Stops: m.Stops, Snapped: m.Snapped, TripsPerDay: m.TripsPerDay}
}

type comparison struct {
	Verdict
	old, next *index.Meta
	maxDrop   float64
}

func (c *comparison) check(name string, old, next int) Check {
	return Check{Name: name, Old: old, New: next, Collapsed: old > next && float64(old-next)/float64(old) > c.maxDrop}
}

// require adds a check that must pass.
func (c *comparison) require(check Check) {
	c.Checks, c.Passed = append(c.Checks, check), c.Passed && !check.Collapsed
}

// compare fails if the stops, the snapped stops or the trips of all comparable dates together have lost more
// than the share maxDrop. Single dates may do so, as holidays do, unless they are several and over a quarter.
func (c *comparison) compare(prefix string, old, next index.Service, dates int) {
	var days []Check
	var oldTrips, newTrips, collapsed int
	for i := range dates {
		date, trips := DateOf(c.next, i), 0
		if i < len(next.TripsPerDay) {
			trips = next.TripsPerDay[i]
		} else if !date.Before(DateOf(c.old, len(old.TripsPerDay))) {
			break // neither network answers for these dates
		}
		if expected, ok := c.baseline(old, date); ok {
			day := c.check(prefix+"trips on "+date.Format("Monday "+time.DateOnly), expected, trips)
			days, oldTrips, newTrips = append(days, day), oldTrips+expected, newTrips+trips
			if day.Collapsed {
				collapsed++
			}
		}
	}
	c.require(c.check(prefix+"stops", old.Stops, next.Stops))
	c.require(c.check(prefix+"snapped stops", old.Snapped, next.Snapped))
	if len(days) > 0 {
		c.require(c.check(prefix+"trips on all comparable dates", oldTrips, newTrips))
	}
	c.Checks, c.Passed = append(c.Checks, days...), c.Passed && collapsed <= max(1, len(days)/4)
}

// baseline returns the trips to expect on a date: those that the old network has on that very date, else the
// median of its days with that weekday, else, from Monday to Friday, the median of its working days.
func (c *comparison) baseline(old index.Service, date time.Time) (int, bool) {
	working := func(t time.Time) bool { return t.Weekday() != time.Saturday && t.Weekday() != time.Sunday }
	for _, alike := range []func(time.Time) bool{
		date.Equal,
		func(t time.Time) bool { return t.Weekday() == date.Weekday() },
		func(t time.Time) bool { return working(t) && working(date) },
	} {
		var trips []int
		for i, count := range old.TripsPerDay {
			if alike(DateOf(c.old, i)) {
				trips = append(trips, count)
			}
		}
		if slices.Sort(trips); len(trips) > 0 {
			return trips[(len(trips)-1)/2], true
		}
	}
	return 0, false
}

// DateOf returns the date that lies day days after the first of a network.
func DateOf(m *index.Meta, day int) time.Time {
	first, _ := time.Parse(time.DateOnly, m.Date) // pack has parsed it
	return first.AddDate(0, 0, day)
}
