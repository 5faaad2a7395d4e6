package timetable

import "fmt"

// maxDays keeps every time far below model.Never.
const maxDays = 400

// size is what a build will have to hold. It is counted from the calendars, before any of it is made.
type size struct {
	trips  int64 // each run of a frequency is one
	events int64 // their calls
	runs   int64 // the trips, on each of their days
	hours  int64 // the hours, whole or begun, in which those runs are under way
}

// add counts the trips of one day, which run on some days.
func (s *size) add(day size, days int) {
	if days > 0 {
		s.trips, s.events = s.trips+day.trips, s.events+day.events
		s.runs, s.hours = s.runs+day.runs*int64(days), s.hours+day.hours*int64(days)
	}
}

// check holds a size to limits that are ten times what a large country has in a week, or more.
// Those on trips and events are the artifact's.
func (s *size) check(w window) error {
	for _, c := range []struct {
		what         string
		count, limit int64
	}{
		{"trips", s.trips, 1 << 24}, {"stop events", s.events, 1 << 29}, {"runs", s.runs, 250_000_000}, {"hours of runs", s.hours, 500_000_000},
	} {
		if c.count > c.limit {
			return fmt.Errorf("the feeds make at least %d %s %s, more than the limit of %d: build fewer days", c.count, c.what, w, c.limit)
		}
	}
	return nil
}
