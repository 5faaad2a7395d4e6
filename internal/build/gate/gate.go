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

// Compare fails if the stops, the snapped stops or the trips of all comparable dates together have lost more
// than the share maxDrop. Single dates may do so, as holidays do, unless they are several and over a quarter.
func Compare(old, next *index.Meta, maxDrop float64) Verdict {
	check := func(name string, old, next int) Check {
		return Check{Name: name, Old: old, New: next, Collapsed: old > next && float64(old-next)/float64(old) > maxDrop}
	}
	var days []Check
	var oldTrips, newTrips, collapsed int
	for i, trips := range next.TripsPerDay {
		date := DateOf(next, i)
		if expected, ok := baseline(old, date); ok {
			day := check("trips on "+date.Format("Monday "+time.DateOnly), expected, trips)
			days, oldTrips, newTrips = append(days, day), oldTrips+expected, newTrips+trips
			if day.Collapsed {
				collapsed++
			}
		}
	}
	totals := []Check{check("stops", old.Stops, next.Stops), check("snapped stops", old.Snapped, next.Snapped)}
	if len(days) > 0 {
		totals = append(totals, check("trips on all comparable dates", oldTrips, newTrips))
	}
	failed := slices.ContainsFunc(totals, func(c Check) bool { return c.Collapsed }) || collapsed > max(1, len(days)/4)
	return Verdict{Checks: append(totals, days...), Passed: !failed}
}

// baseline returns the trips to expect on a date: those that the old network has on that very date, else the
// median of its days with that weekday, else, from Monday to Friday, the median of its working days.
func baseline(old *index.Meta, date time.Time) (int, bool) {
	working := func(t time.Time) bool { return t.Weekday() != time.Saturday && t.Weekday() != time.Sunday }
	for _, alike := range []func(time.Time) bool{
		date.Equal,
		func(t time.Time) bool { return t.Weekday() == date.Weekday() },
		func(t time.Time) bool { return working(t) && working(date) },
	} {
		var trips []int
		for i, count := range old.TripsPerDay {
			if alike(DateOf(old, i)) {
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
