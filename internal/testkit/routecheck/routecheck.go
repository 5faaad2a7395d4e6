// Package routecheck checks and prints timetables, for the tests of the packages that make them.
package routecheck

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/hubwalk/hubwalk/internal/base/model"
)

// Check fails the test unless a timetable keeps the promises of package model.
func Check(tb testing.TB, t *model.Timetable) {
	tb.Helper()
	stops := t.Places.Stops
	for i, stop := range stops {
		if i > 0 && stops[i-1].ID >= stop.ID || int(stop.Station) >= len(t.Places.Stations) {
			tb.Fatalf("stop %+v is out of order or has no such station", stop)
		}
	}
	for _, transfer := range t.Places.Transfers {
		if transfer.From == transfer.To || int(max(transfer.From, transfer.To)) >= len(stops) || transfer.Time < 0 {
			tb.Fatalf("bad transfer %+v", transfer)
		}
	}
	for _, p := range t.Places.Pathways {
		if min(p.From, p.To) < 0 || int(max(p.From, p.To)) >= len(stops)+len(t.Places.Locations) {
			tb.Fatalf("bad pathway %+v", p)
		}
	}
	for _, route := range t.Routes {
		if slices.ContainsFunc(route.Calls, func(c model.Call) bool { return c.Stop < 0 || int(c.Stop) >= len(stops) }) {
			tb.Fatalf("calls %v name no such stop", route.Calls)
		}
		if slices.ContainsFunc(route.Trips, func(trip model.Trip) bool { return int(trip.Line) >= len(t.Lines) }) {
			tb.Fatalf("trips %v name no such line", route.Trips)
		}
		if err := CheckRoute(route); err != nil {
			tb.Fatal(err)
		}
	}
}

// CheckRoute returns an error unless all trips are well formed and no run overtakes another.
func CheckRoute(route model.Route) error {
	n := len(route.Calls)
	if n < 2 || len(route.Trips) == 0 {
		return fmt.Errorf("a route has %d calls and %d trips", n, len(route.Trips))
	}
	var rows [][]model.Seconds
	for _, trip := range route.Trips {
		if len(trip.Arrivals) != n || len(trip.Departures) != n || trip.Arrivals[0] != 0 || len(trip.Runs) == 0 ||
			len(trip.StopHeadsigns) != 0 && len(trip.StopHeadsigns) != n ||
			!slices.IsSortedFunc(trip.Runs, func(a, b model.Run) int { return cmp.Compare(a.Start, b.Start) }) {
			return fmt.Errorf("malformed trip %+v", trip)
		}
		for _, run := range trip.Runs {
			row := make([]model.Seconds, 0, 2*n)
			for i := range n {
				row = append(row, run.Start+trip.Arrivals[i], run.Start+trip.Departures[i])
			}
			if !slices.IsSorted(row) {
				return fmt.Errorf("trip %s runs backwards: %v", trip.ID, row)
			}
			rows = append(rows, row)
		}
	}
	slices.SortFunc(rows, slices.Compare)
	for i, later := range rows[1:] {
		for column, time := range later {
			if time < rows[i][column] {
				return fmt.Errorf("run %v overtakes %v", later, rows[i])
			}
		}
	}
	return nil
}

// Runs prints a line per run, route by route, as in "t1: A 8:00:00 > B 8:10:00-8:11:00 (no boarding)".
func Runs(t *model.Timetable) string {
	var lines []string
	for _, route := range t.Routes {
		for _, trip := range route.Trips {
			for _, run := range trip.Runs {
				var calls []string
				for i, call := range route.Calls {
					text := t.Places.Stops[call.Stop].ID + " " + clock(run.Start+trip.Arrivals[i])
					if trip.Departures[i] != trip.Arrivals[i] {
						text += "-" + clock(run.Start+trip.Departures[i])
					}
					if call.NoBoarding {
						text += " (no boarding)"
					}
					if call.NoAlighting {
						text += " (no alighting)"
					}
					calls = append(calls, text)
				}
				lines = append(lines, trip.ID+": "+strings.Join(calls, " > "))
			}
		}
	}
	return strings.Join(lines, "\n")
}

func clock(t model.Seconds) string {
	if t < 0 {
		return "-" + clock(-t)
	}
	return fmt.Sprintf("%d:%02d:%02d", t/3600, t/60%60, t%60)
}

// Notes prints a line per example, as in "bad_row trips.txt:3 t1: the reason".
func Notes(notes model.Notes) string {
	var lines []string
	for _, note := range notes {
		for _, e := range note.Examples {
			lines = append(lines, fmt.Sprintf("%s %s:%d %s: %s", note.Kind, e.File, e.Line, e.ID, e.Reason))
		}
	}
	return strings.Join(lines, "\n")
}

// Expect fails the test unless got is want, apart from the indentation of want's lines.
func Expect(tb testing.TB, what, got, want string) {
	tb.Helper()
	if want = Unindent(want); got != want {
		tb.Errorf("%s:\n%s\nwant:\n%s", what, got, want)
	}
}

// ExpectError fails the test unless err holds the text want.
func ExpectError(tb testing.TB, err error, want string) {
	tb.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		tb.Errorf("got the error %v, want one with %q", err, want)
	}
}

// Unindent removes the tabs at the start of each line, and the empty lines around the text.
func Unindent(text string) string {
	lines := strings.Split(strings.Trim(text, "\n\t"), "\n")
	for i, line := range lines {
		lines[i] = strings.TrimLeft(line, "\t")
	}
	return strings.Join(lines, "\n")
}
