package gtfs

import (
	"fmt"
	"math"

	"github.com/hubwalk/hubwalk/internal/base/model"
)

const (
	// maxRowRuns bounds the runs of one row of frequencies.txt: one every five seconds all day is below it.
	maxRowRuns = 20_000
	// maxFeedRuns bounds the runs of all its rows.
	maxFeedRuns = 2_000_000
)

// trip is a Trip that is being read.
type trip struct {
	Trip
	row        int   // its line in trips.txt
	dropped    bool  // it is left out, and has been noted
	onDemand   bool  // some of its stop times are
	shape      int32 // in the reader's shapes
	departures []departure
}

// departure is a run that frequencies.txt makes. Its headway is 0 if its times are exact.
type departure struct{ time, headway model.Seconds }

func (r *reader) readTrips() error {
	r.texts.Add(nil) // text 0 is the empty one
	return r.each(tripsFile, []string{"trip_id", "route_id", "service_id"}, func(t *row) error {
		if !r.trips.add(t, trip{row: t.Line(), dropped: true}) {
			return nil
		}
		trip := &r.trips.items[len(r.trips.items)-1]
		var ok bool
		if trip.Line, ok = r.lines.find(t, "route_id", unknownRoute); !ok {
			return nil
		}
		if trip.Service, ok = r.services.find(t, "service_id", unknownService); !ok {
			return nil
		}
		if r.services.items[trip.Service].lost() {
			t.note(brokenTrip, "the dates of service %.60q are in a row that was left out", t.cell("service_id"))
			return nil
		}
		trip.Headsign, _ = r.texts.Add(t.cell("trip_headsign"))
		if block := t.text("block_id"); block != "" && r.Model == model.Rider {
			trip.Block, _ = r.texts.Add([]byte(r.qualify(block)))
		}
		trip.shape, _ = r.shapes.ids.Add(t.cell("shape_id"))
		trip.Wheelchair = accessibility(t, "wheelchair_accessible")
		trip.dropped = false
		return nil
	})
}

// drop leaves a trip out, and notes the first reason to do so.
func (r *reader) drop(index int32, kind, file string, line int, format string, args ...any) {
	if trip := &r.trips.items[index]; !trip.dropped {
		trip.dropped = true
		r.note(kind, file, line, r.trips.ids.List[index], format, args...)
	}
}

func (r *reader) readFrequencies() error {
	total := 0
	return r.each(frequenciesFile, []string{"trip_id", "start_time", "end_time", "headway_secs"}, func(t *row) error {
		index, ok := r.trips.find(t, "trip_id", unknownTrip)
		if !ok {
			return nil
		}
		trip := &r.trips.items[index]
		trip.Periodic = true
		start, end, headway, ok := period(t)
		if !ok {
			return nil
		}
		runs := int((end-start-1)/headway) + 1
		if runs > maxRowRuns {
			return fmt.Errorf("the row makes %d runs, more than the limit of %d", runs, maxRowRuns)
		}
		if total += runs; total > maxFeedRuns {
			return fmt.Errorf("the rows so far make more runs than the limit of %d", maxFeedRuns)
		}
		shown := min(headway, model.Day)
		if exact, _ := code(t, "exact_times", 1); exact == 1 {
			shown = 0
		}
		for k := range model.Seconds(runs) {
			trip.departures = append(trip.departures, departure{start + k*headway, shown})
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
