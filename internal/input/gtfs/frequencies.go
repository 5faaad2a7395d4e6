package gtfs

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/model"
)

const (
	// maxRowRuns bounds the runs of one row of frequencies.txt: one every five seconds all day is below it.
	maxRowRuns = 20_000
	// maxFeedRuns bounds the runs of all its rows.
	maxFeedRuns = 2_000_000
)

// Period is the runs of a row of frequencies.txt, or the one run of any other trip. It is expanded only for the dates
// of a build, so that the rows of another season cost nothing.
type Period struct {
	Start model.Seconds // when the first arrives at the trip's first stop, from the start of its service day
	Every model.Seconds
	Runs  int32
	Line  int32 // in frequencies.txt, or 0
	Exact bool
}

// Last returns the start of the last run.
func (p Period) Last() model.Seconds { return p.Start + model.Seconds(p.Runs-1)*p.Every }

// Start is one run of a trip on each of its days.
type Start struct {
	Time    model.Seconds // as Period.Start
	Headway model.Seconds // the time between vehicles, or 0 if its times are exact
}

// Starts lists, for each trip that is wanted, its runs of a day in order. It fails if frequencies.txt makes too many.
func (s *Schedule) Starts(wanted func(*Trip) bool) (all model.Lists[Start], err error) {
	var starts []Start
	total := 0
	for i := range s.Trips {
		starts = starts[:0]
		for _, p := range s.Periods.At(i) {
			if !wanted(&s.Trips[i]) {
				break
			}
			if p.Line > 0 {
				total += int(p.Runs)
			}
			if err := p.check(total); err != nil {
				return all, fmt.Errorf("%s: line %d: %w", frequenciesFile, p.Line, err)
			}
			starts = p.appendStarts(starts)
		}
		slices.SortStableFunc(starts, func(a, b Start) int { return cmp.Compare(a.Time, b.Time) })
		all.Add(slices.CompactFunc(starts, func(a, b Start) bool { return a.Time == b.Time })...)
	}
	return all, nil
}

func (p Period) check(total int) error {
	switch {
	case p.Runs > maxRowRuns:
		return fmt.Errorf("the row makes %d runs, more than the limit of %d", p.Runs, maxRowRuns)
	case total > maxFeedRuns:
		return fmt.Errorf("the rows so far make more runs than the limit of %d", maxFeedRuns)
	}
	return nil
}

func (p Period) appendStarts(starts []Start) []Start {
	headway := min(p.Every, model.Day)
	if p.Exact {
		headway = 0
	}
	for k := range model.Seconds(p.Runs) {
		starts = append(starts, Start{p.Start + k*p.Every, headway})
	}
	return starts
}

// addPeriods lists those of a trip. Its frequencies count departures from its real first stop.
func (s *Schedule) addPeriods(t *trip, first stopTime) {
	if !t.Periodic {
		s.Periods.Add(Period{Start: first.Arrival, Runs: 1, Exact: true})
		return
	}
	for i := range t.periods {
		t.periods[i].Start += t.Cut.Lead - (first.Departure - first.Arrival)
	}
	s.Periods.Add(t.periods...)
}

func (r *reader) readFrequencies() error {
	return r.each(frequenciesFile, []string{"trip_id", "start_time", "end_time", "headway_secs"}, func(t *row) error {
		index, ok := r.trips.find(t, "trip_id", unknownTrip)
		if !ok {
			return nil
		}
		trip := &r.trips.items[index]
		trip.Periodic = true
		if start, end, headway, ok := period(t); ok {
			exact, _ := code(t, "exact_times", 1)
			trip.periods = append(trip.periods, Period{Start: start, Every: headway, Runs: int32((end-start-1)/headway) + 1, Line: int32(t.Line()), Exact: exact == 1})
		}
		return nil
	})
}

// period reads a row of frequencies.txt, or rejects it.
func period(t *row) (start, end, headway model.Seconds, ok bool) {
	if start, ok = parseTime(t.cell("start_time")); !ok || start == blank {
		t.reject("start_time", aTime)
		return 0, 0, 0, false
	}
	stated, ok := parseTime(t.cell("end_time"))
	if ok = ok && stated != blank; ok {
		end, ok = following(start, stated)
	}
	if !ok || end == start {
		t.reject("end_time", "a time after start_time")
		return 0, 0, 0, false
	}
	if end != stated {
		t.note(pastMidnight, readAs, formatTime(stated), formatTime(start), formatTime(end))
	}
	seconds, ok := t.number("headway_secs", 1, math.MaxInt32)
	return start, end, model.Seconds(seconds), ok
}
