package gtfs

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/input/grouping"
)

// assembleTrips joins each trip with its stop times, and keeps those that can be ridden.
func (r *reader) assembleTrips() error {
	var (
		shapes    grouping.Shapes
		headsigns grouping.Pool[int32]
		sequences grouping.Pool[uint32]
		requests  grouping.Pool[model.Requests]
		zones     grouping.Pool[int32]
		inZones   []int32
		asked     []model.Requests
		numbers   []uint32
		events    []grouping.Event
		texts     []int32
	)
	s := &r.feed.Schedule
	s.Trips, s.Periods.Items = make([]Trip, 0, len(r.trips.items)), make([]Period, 0, len(r.trips.items))
	for index, rows := range r.stopTimes.All(len(r.trips.items)) {
		if err := r.ctx.Err(); err != nil {
			return err
		}
		trip := &r.trips.items[index]
		if rows = r.check(int32(index), rows); trip.dropped {
			continue
		}
		r.interpolate(rows)
		if rows = r.cutToArea(trip, rows); len(rows) < 2 {
			r.drop(int32(index), shortTrip, tripsFile, trip.row, "the trip has fewer than two stop times in the area")
			continue
		}
		events, texts, numbers, asked, inZones = events[:0], texts[:0], numbers[:0], asked[:0], inZones[:0]
		for _, row := range rows {
			row.Call = row.Call.At(model.StopID(r.locations.items[row.Call.Stop()].vertex))
			events, texts, numbers = append(events, row.Event), append(texts, row.headsign), append(numbers, row.sequence)
			asked, inZones = append(asked, row.requests), append(inZones, int32(row.zone))
		}
		if !slices.ContainsFunc(texts, func(text int32) bool { return text != 0 && text != trip.Headsign }) {
			texts = texts[:0]
		}
		if slices.Max(asked) == 0 {
			asked = asked[:0]
		}
		if slices.Max(inZones) == 0 {
			inZones = inZones[:0]
		}
		trip.LocalZones, trip.start = zones.Add(inZones), rows[0].Arrival
		trip.ID, trip.Shape, trip.StopHeadsigns = r.qualify(r.trips.ids.List[index]), shapes.Add(events), headsigns.Add(texts)
		trip.Sequences, trip.Requests, trip.Track = sequences.Add(numbers), requests.Add(asked), r.shapes.track(trip.shape, trip.Shape.Pattern)
		s.Trips = append(s.Trips, trip.Trip)
		s.addPeriods(trip, rows[0])
	}
	s.Patterns, s.Profiles, s.Headsigns, s.Texts = shapes.Patterns.Lists, shapes.Profiles.Lists, headsigns.Lists, r.texts.List
	s.Sequences, s.Requests, s.LocalZones = sequences.Lists, requests.Lists, zones.Lists
	if r.selects() && len(r.trips.items) == 0 {
		return nil // another feed may have something in the area
	}
	if onDemand := r.feed.Notes.Count(onDemandTrip); len(s.Trips) == 0 && (onDemand == 0 || onDemand < len(r.trips.items)) {
		return noTrips(r.feed.Notes)
	}
	return nil
}

// check puts the rows of a trip in sequence, and drops the trip if it cannot be ridden.
func (r *reader) check(index int32, rows []stopTime) []stopTime {
	trip := &r.trips.items[index]
	if trip.dropped {
		return nil
	}
	drop := func(kind string, row stopTime, format string, args ...any) {
		r.drop(index, kind, stopTimesFile, int(row.line), format, args...)
	}
	slices.SortFunc(rows, func(a, b stopTime) int {
		return cmp.Or(cmp.Compare(a.sequence, b.sequence), cmp.Compare(a.line, b.line))
	})
	kept := rows[:0]
	for _, row := range rows {
		if n := len(kept); n > 0 && row.sequence == kept[n-1].sequence {
			if row.Event == kept[n-1].Event {
				r.note(duplicateID, stopTimesFile, int(row.line), r.trips.ids.List[index], "the row repeats line %d", kept[n-1].line)
			} else {
				drop(repeatedSequence, row, "line %d has stop_sequence %d too", kept[n-1].line, row.sequence)
			}
			continue
		}
		kept = append(kept, row)
	}
	r.checkTimes(index, kept)
	switch n := len(kept); {
	case trip.onDemand && (n < 2 || kept[0].Arrival == blank || kept[n-1].Arrival == blank):
		r.drop(index, onDemandTrip, tripsFile, trip.row, "without its calls on demand, the trip has no timed ride")
	case n < 2:
		r.drop(index, shortTrip, tripsFile, trip.row, "the trip has fewer than two stop times")
	case kept[0].Arrival == blank:
		drop(missingTime, kept[0], "the first stop has no time")
	case kept[n-1].Arrival == blank:
		drop(missingTime, kept[n-1], "the last stop has no time")
	case trip.Periodic && len(trip.periods) == 0:
		r.drop(index, brokenTrip, tripsFile, trip.row, "all its rows in %s were left out", frequenciesFile)
	}
	return kept
}

// checkTimes moves the times that start again at midnight on to the next day, and drops a trip
// whose times still run backwards.
func (r *reader) checkTimes(index int32, rows []stopTime) {
	last, noted := model.Seconds(0), false
	for i := range rows {
		row := &rows[i]
		for _, time := range [...]*model.Seconds{&row.Arrival, &row.Departure} {
			if *time == blank {
				continue
			}
			meant, ok := following(last, *time)
			if !ok {
				r.drop(index, timeBackwards, stopTimesFile, int(row.line), "time runs backwards, from %s to %s", formatTime(last), formatTime(*time))
				return
			}
			if meant != *time && !noted {
				r.note(pastMidnight, stopTimesFile, int(row.line), r.trips.ids.List[index], readAs, formatTime(*time), formatTime(last), formatTime(meant))
				noted = true
			}
			*time, last = meant, meant
		}
	}
}

// noTrips explains why a feed has no trips, since there will be no report to look the notes up in.
func noTrips(notes model.Notes) error {
	var causes strings.Builder
	for _, note := range notes {
		if e := note.Examples[0]; note.Kind != unservedStop {
			fmt.Fprintf(&causes, "\n  %s (%d), first in %s line %d, id %.60q: %s", note.Kind, note.Count, e.File, e.Line, e.ID, e.Reason)
		}
	}
	if causes.Len() == 0 {
		return errors.New(tripsFile + " has no trips")
	}
	return fmt.Errorf("the feed has no usable trip:%s", &causes)
}
