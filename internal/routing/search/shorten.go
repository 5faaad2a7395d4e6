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
	for i := range rides {
		if !rides[i].Seated {
			t.moveBoarding(q, q.Timetable.Route(rides[i].Route), rides[:i+1], departure)
		}
	}
	for i := range rides {
		if i == len(rides)-1 || !rides[i+1].Seated {
			walk += t.moveAlighting(q, q.Timetable.Route(rides[i].Route), rides[i:], arrival)
		}
	}
	board, _ := rides[0].Ends(q.Timetable)
	return q.Access[board.Stop] + walk
}

// moveBoarding gives the last of rides the boarding with the shortest walk to it.
func (t *Trail) moveBoarding(q *Query, route *index.Route, rides []Ride, leave model.Seconds) {
	ride, first := &rides[len(rides)-1], len(rides) == 1
	best, run := model.Never, int(ride.Run)
	if !first {
		before := rides[len(rides)-2]
		_, alight := before.Ends(q.Timetable)
		t.meter.Hold(q.Labels.Out.Hubs.At(int(alight.Stop)), q.Labels.Hubs())
		leave = alight.Time
		best = t.toBeat(q, before, *ride, q.Labels.In.Hubs.At(int(route.Calls[ride.Board].Stop())), route.Departure(run, int(ride.Board))-q.Slack-leave)
	}
	for moved := *ride; moved.Board < moved.Alight && best > 0; moved.Board++ {
		call, spare := route.Calls[moved.Board], route.Departure(run, int(moved.Board))-q.Slack-leave
		if spare < 0 || call&index.NoBoarding != 0 {
			continue
		}
		gap := Gap{q.Access[call.Stop()], q.Access[call.Stop()]}
		if !first {
			gap = t.gapWithin(q, rides[len(rides)-2], moved, q.Labels.In.Hubs.At(int(call.Stop())), min(best, spare+1))
		}
		if gap.Time <= spare && gap.Walk < best {
			best, ride.Board = gap.Walk, moved.Board
		}
	}
}

// moveAlighting gives the first of rides the alighting with the shortest walk from it, and returns that walk.
func (t *Trail) moveAlighting(q *Query, route *index.Route, rides []Ride, due model.Seconds) model.Seconds {
	ride, last := &rides[0], len(rides) == 1
	best, run := model.Never, int(ride.Run)
	if !last {
		board, _ := rides[1].Ends(q.Timetable)
		t.meter.Hold(q.Labels.In.Hubs.At(int(board.Stop)), q.Labels.Hubs())
		due = board.Time - q.Slack
		best = t.toBeat(q, *ride, rides[1], q.Labels.Out.Hubs.At(int(route.Calls[ride.Alight].Stop())), due-route.Arrival(run, int(ride.Alight)))
	}
	moved := *ride
	for moved.Alight = ride.Board + 1; int(moved.Alight) < len(route.Calls) && best > 0; moved.Alight++ {
		call, spare := route.Calls[moved.Alight], due-route.Arrival(run, int(moved.Alight))
		if spare < 0 {
			break
		}
		gap := Gap{q.Egress[call.Stop()], q.Egress[call.Stop()]}
		if !last {
			gap = t.gapWithin(q, moved, rides[1], q.Labels.Out.Hubs.At(int(call.Stop())), min(best, spare+1))
		}
		if gap.Time <= spare && gap.Walk < best && call&index.NoAlighting == 0 {
			best, ride.Alight = gap.Walk, moved.Alight
		}
	}
	return best
}

// toBeat returns a bound on the walk of a change as it stands, so that most other stops are ruled out by their nearest hubs.
func (t *Trail) toBeat(q *Query, from, to Ride, label []index.Hub, spare model.Seconds) model.Seconds {
	if gap := t.gapWithin(q, from, to, label, spare+1); gap.Time <= spare {
		return gap.Walk + 1
	}
	return model.Never
}

// gapWithin returns the gap between two rides, of which the meter holds one's label and label is the other's.
// A walk of bound or more may be given as any longer one.
func (t *Trail) gapWithin(q *Query, from, to Ride, label []index.Hub, bound model.Seconds) Gap {
	walk := t.meter.MeetWithin(label, bound)
	if walk >= bound && !q.Timetable.Rules.Any() {
		return Gap{walk, walk}
	}
	return q.change(from, to, walk)
}
