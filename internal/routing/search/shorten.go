package search

import (
	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// Shorten moves where a journey gets on and off its vehicles so that it walks less, and neither leaves
// earlier nor arrives later. A search boards a vehicle at the first stop where it can, which with
// unrestricted walking is often far up the line from a stop that is just as good. It returns the walk left.
func (t *Trail) Shorten(q *Query, rides []Ride) (walk model.Seconds) {
	departure, arrival := q.Span(rides)
	var route index.Route
	for i := range rides {
		q.Timetable.Route(rides[i].Route, &route)
		t.moveBoarding(q, &route, rides[:i+1], departure)
	}
	for i := range rides {
		q.Timetable.Route(rides[i].Route, &route)
		walk += t.moveAlighting(q, &route, rides[i:], arrival)
	}
	board, _ := rides[0].Ends(q.Timetable)
	return q.Access[board.Stop] + walk
}

// moveBoarding gives the last of rides the boarding with the shortest walk to it.
func (t *Trail) moveBoarding(q *Query, route *index.Route, rides []Ride, leave model.Seconds) {
	ride, first := &rides[len(rides)-1], len(rides) == 1
	if !first {
		_, alight := rides[len(rides)-2].Ends(q.Timetable)
		t.meter.Hold(q.Labels.Out.Hubs.At(int(alight.Stop)), q.Labels.Hubs())
		leave = alight.Time
	}
	best := model.Never
	for position := ride.Board; position < ride.Alight; position++ {
		stop := route.Calls[position].Stop()
		walk, change := q.Access[stop], model.Seconds(0)
		if !first {
			walk, change = t.meter.Meet(q.Labels.In.Hubs.At(int(stop))), q.ChangeAt(stop)
		}
		caught := leave+walk+q.Slack+change <= route.Departure(int(ride.Run), int(position))
		if caught && walk < best && route.Calls[position]&index.NoBoarding == 0 {
			best, ride.Board = walk, position
		}
	}
}

// moveAlighting gives the first of rides the alighting with the shortest walk from it, and returns that walk.
func (t *Trail) moveAlighting(q *Query, route *index.Route, rides []Ride, due model.Seconds) model.Seconds {
	ride, last := &rides[0], len(rides) == 1
	if !last {
		board, _ := rides[1].Ends(q.Timetable)
		t.meter.Hold(q.Labels.In.Hubs.At(int(board.Stop)), q.Labels.Hubs())
		due = board.Time - q.Slack - q.ChangeAt(board.Stop)
	}
	best := model.Never
	for position := ride.Board + 1; int(position) < len(route.Calls); position++ {
		stop, arrival := route.Calls[position].Stop(), route.Arrival(int(ride.Run), int(position))
		if arrival > due {
			break
		}
		walk := q.Egress[stop]
		if !last {
			walk = t.meter.Meet(q.Labels.Out.Hubs.At(int(stop)))
		}
		if arrival+walk <= due && walk < best && route.Calls[position]&index.NoAlighting == 0 {
			best, ride.Alight = walk, position
		}
	}
	return best
}
