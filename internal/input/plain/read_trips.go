package plain

import (
	"cmp"
	"context"
	"errors"
	"io"
	"math"
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/base/table"
	"github.com/hubwalk/hubwalk/internal/input/grouping"
)

// maxTime bounds the timeline on both sides of midnight, far below model.Never.
const maxTime = int64(400*model.Day - 1)

// stopTimes is the rows of stop_times.csv, by trip.
type stopTimes struct {
	trips, stops table.Names
	lines        []int // where each trip first appears
	rows         table.Groups[stopTime]
}

type stopTime struct {
	grouping.Event // its stop is an index into stops
	sequence       int32
}

func (s *stopTimes) read(text io.Reader) error {
	const trip, arrival, departure, stop, sequence = "trip_id", "arrival_time", "departure_time", "stop_id", "stop_sequence"
	const pickup, dropOff = "pickup_type", "drop_off_type"
	r, err := table.NewReader(text, trip, arrival, departure, stop, sequence)
	if err != nil {
		return err
	}
	c := cells{Reader: r}
	tripColumn, stopColumn, sequenceColumn := r.Column(trip), r.Column(stop), r.Column(sequence)
	arrivalColumn, departureColumn := r.Column(arrival), r.Column(departure)
	pickupColumn, dropOffColumn := r.Column(pickup), r.Column(dropOff)
	banned := func(column table.Column, what string) bool {
		return len(r.Bytes(column)) > 0 && c.number(column, what, 0, 3) == 1
	}
	current := int32(-1)
	for c.next() {
		c.fitHeader()
		if id := c.id(tripColumn, trip); current < 0 || s.trips.List[current] != string(id) {
			var isNew bool
			if current, isNew = s.trips.Add(id); isNew {
				s.lines = append(s.lines, r.Line())
			}
		}
		at, _ := s.stops.Add(c.id(stopColumn, stop))
		call := model.Call{Stop: model.StopID(at), NoBoarding: banned(pickupColumn, pickup), NoAlighting: banned(dropOffColumn, dropOff)}
		s.rows.Add(current, stopTime{
			Event: grouping.Event{
				Call:      grouping.Pack(call),
				Arrival:   model.Seconds(c.number(arrivalColumn, arrival, -maxTime, maxTime)),
				Departure: model.Seconds(c.number(departureColumn, departure, -maxTime, maxTime)),
			},
			sequence: int32(c.number(sequenceColumn, sequence, 0, math.MaxInt32)),
		})
	}
	return c.err()
}

// timetable returns all but the places.
func (s *stopTimes) timetable(ctx context.Context, stops *stopNumbers, notes *model.Notes) (*model.Timetable, error) {
	var (
		shapes grouping.Shapes
		shape  []grouping.Shape
		ids    []string
		runs   []model.Run
		events []grouping.Event
		last   model.Seconds
	)
	stop := stops.all(s.stops.List)
	for trip, rows := range s.rows.All(len(s.trips.List)) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		slices.SortFunc(rows, func(a, b stopTime) int { return cmp.Compare(a.sequence, b.sequence) })
		rows = slices.Compact(rows)
		events = events[:0]
		for _, row := range rows {
			row.Call = row.Call.At(stop[row.Call.Stop()])
			events = append(events, row.Event)
		}
		id := decode(s.trips.List[trip])
		if kind, reason := fault(rows, events); kind != "" {
			notes.Add(kind, model.Example{File: stopTimesFile, Line: s.lines[trip], ID: id, Reason: reason})
			continue
		}
		shape, ids, runs = append(shape, shapes.Add(events)), append(ids, id), append(runs, model.Run{Start: events[0].Arrival})
		last = max(last, events[len(events)-1].Departure)
	}
	if len(ids) == 0 {
		return nil, errors.New("there is no trip with two or more calls whose times run forwards")
	}
	trips := model.Group(shapes.Patterns.Lists.Len(), func(add func(int, model.Trip)) {
		for i, id := range ids {
			trip := model.Trip{ID: id, Runs: runs[i : i+1 : i+1]}
			trip.Arrivals, trip.Departures = grouping.Times(shapes.Profiles.Lists.At(int(shape[i].Profile)))
			add(int(shape[i].Pattern), trip)
		}
	})
	built, err := grouping.Build(ctx, shapes.Patterns.Lists, trips)
	if err != nil {
		return nil, err
	}
	return &model.Timetable{
		Lines:  []model.Line{{Type: -1}},
		Routes: built,
		Zone:   "UTC",
		Date:   "1970-01-01",
		Days:   int(last/model.Day) + 1,
	}, nil
}

// fault returns the kind of note for a trip that cannot be ridden, and the reason; or nothing.
func fault(rows []stopTime, events []grouping.Event) (kind, reason string) {
	if len(rows) < 2 {
		return "short_trip", "the trip has only one call"
	}
	for i := range rows[1:] {
		if rows[i].sequence == rows[i+1].sequence {
			return "repeated_sequence", "two different rows have the same stop_sequence"
		}
	}
	if grouping.Backwards(events) >= 0 {
		return "time_backwards", "time runs backwards"
	}
	return "", ""
}
