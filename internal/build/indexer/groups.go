package indexer

import (
	"cmp"
	"iter"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// laidRun is a run of the layout.
type laidRun struct {
	id     index.RunID
	number index.TripID
	trip   *model.Trip
	calls  []model.Call
	day    int
}

// runs yields the runs of all routes, in order.
func (l *layout) runs(t *index.Timetable) iter.Seq[laidRun] {
	return func(yield func(laidRun) bool) {
		firstTrip := index.TripID(0)
		for r, route := range l.Routes {
			for run := range t.Runs.At(r) {
				number, day := t.Trip(index.RouteID(r), run)
				if !yield(laidRun{index.RunID{Route: index.RouteID(r), Run: int32(run)}, number, &route.Trips[number-firstTrip], route.Calls, day}) {
					return
				}
			}
			firstTrip += index.TripID(len(route.Trips))
		}
	}
}

// isPart reports whether a trip of the layout is made from another.
func (l *layout) isPart(trip index.TripID) bool {
	c, copied := l.copies[trip]
	return copied && c.of != trip
}

// packCopies stores which trips are copies, and which runs are one vehicle.
func (l *layout) packCopies(t *index.Timetable, vertexStop []model.StopID) (c index.Copies) {
	if len(l.copies) == 0 {
		return c
	}
	places := make([]int32, l.trips)
	for trip := range l.trips {
		if made, copied := l.copies[trip]; copied {
			c.Trips = append(c.Trips, index.Copy{Of: made.of, First: int32(made.first)})
			c.Bans.Add(made.bans...)
			places[trip] = int32(len(c.Trips))
		}
	}
	c.TripCopy = sparse(places)
	l.groupRuns(&c, t)
	if len(l.SameStops) > 0 {
		c.SameStops = model.Group(len(vertexStop), func(add func(int, model.StopID)) {
			for _, pair := range l.SameStops {
				add(int(vertexStop[pair.Duplicate]), vertexStop[pair.Kept])
			}
		})
	}
	return c
}

// vehicleRun names a run as the first feed that has it does.
type vehicleRun struct {
	trip      string
	day       int
	departure model.Seconds // the runs of a frequency share their trip and their day
}

func (l *layout) groupRuns(c *index.Copies, t *index.Timetable) {
	nameOf := func(r laidRun) vehicleRun {
		departure, _ := t.Span(r.id)
		return vehicleRun{cmp.Or(r.trip.SameAs.Trip, r.trip.ID), r.day + int(r.trip.SameAs.Days), departure - l.copies[r.number].delay}
	}
	isFurther := func(r laidRun) bool { return l.isPart(r.number) || r.trip.IsDuplicate() }
	numbers := map[vehicleRun]int32{}
	for r := range l.runs(t) {
		if _, copied := l.copies[r.number]; copied {
			intern(numbers, nameOf(r), int32(len(numbers)+1))
		}
	}
	groups := make([]int32, 0, len(t.Runs.Items))
	for r := range l.runs(t) {
		groups = append(groups, numbers[nameOf(r)])
	}
	c.RunGroup = sparse(groups)
	c.Groups = model.Group(len(numbers), func(add func(int, index.RunID)) {
		for _, further := range []bool{false, true} {
			for r := range l.runs(t) {
				if group := groups[t.Runs.Start(int(r.id.Route))+int(r.id.Run)]; group > 0 && isFurther(r) == further {
					add(int(group-1), r.id)
				}
			}
		}
	})
}
