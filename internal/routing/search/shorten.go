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
		if !rides[i].Seated {
			q.Timetable.Route(rides[i].Route, &route)
			t.moveBoarding(q, &route, rides[:i+1], departure)
		}
	}
	for i := range rides {
		if i == len(rides)-1 || !rides[i+1].Seated {
			q.Timetable.Route(rides[i].Route, &route)
			walk += t.moveAlighting(q, &route, rides[i:], arrival)
		}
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
	for moved := *ride; moved.Board < moved.Alight; moved.Board++ {
		call := route.Calls[moved.Board]
		gap := Gap{q.Access[call.Stop()], q.Access[call.Stop()]}
		if !first {
			gap = q.change(rides[len(rides)-2], moved, t.meter.MeetWithin(q.Labels.In.Hubs.At(int(call.Stop())), best))
		}
		caught := leave+gap.Time+q.Slack <= route.Departure(int(ride.Run), int(moved.Board))
		if caught && gap.Walk < best && call&index.NoBoarding == 0 {
			best, ride.Board = gap.Walk, moved.Board
		}
	}
}

// moveAlighting gives the first of rides the alighting with the shortest walk from it, and returns that walk.
func (t *Trail) moveAlighting(q *Query, route *index.Route, rides []Ride, due model.Seconds) model.Seconds {
	ride, last := &rides[0], len(rides) == 1
	if !last {
		board, _ := rides[1].Ends(q.Timetable)
		t.meter.Hold(q.Labels.In.Hubs.At(int(board.Stop)), q.Labels.Hubs())
		due = board.Time - q.Slack
	}
	best, moved := model.Never, *ride
	for moved.Alight = ride.Board + 1; int(moved.Alight) < len(route.Calls); moved.Alight++ {
		call, arrival := route.Calls[moved.Alight], route.Arrival(int(ride.Run), int(moved.Alight))
		if arrival > due {
			break
		}
		gap := Gap{q.Egress[call.Stop()], q.Egress[call.Stop()]}
		if !last {
			gap = q.change(moved, rides[1], t.meter.MeetWithin(q.Labels.Out.Hubs.At(int(call.Stop())), min(best, due-arrival+1)))
		}
		if arrival+gap.Time <= due && gap.Walk < best && call&index.NoAlighting == 0 {
			best, ride.Alight = gap.Walk, moved.Alight
		}
	}
	return best
}
