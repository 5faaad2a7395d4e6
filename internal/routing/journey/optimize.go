package journey

import (
	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/constraints"
	"github.com/hubwalk/hubwalk/internal/routing/search"
)

// OptimizeTransfers moves where a journey gets on and off its vehicles so that it walks less, and neither leaves
// earlier nor arrives later. A search boards a vehicle at the first stop where it can, which with unrestricted
// walking is often far up the line from a stop that is just as good. It returns the walk that is left.
func (t *Tracer) OptimizeTransfers(r *search.Request, rides []search.Ride) (walk model.Seconds) {
	departure, arrival := r.Span(rides)
	for i := range rides {
		if !rides[i].Seated {
			t.moveBoarding(r, rides[:i+1], departure)
		}
	}
	for i := range rides {
		if !staysOn(rides, i) {
			walk += t.moveAlighting(r, rides[i:], arrival)
		}
	}
	SkipLoops(r.Timetable, rides)
	return r.Access[stopAt(r, rides[0], rides[0].Board)] + walk
}

func staysOn(rides []search.Ride, i int) bool { return i+1 < len(rides) && rides[i+1].Seated }

// SkipLoops has a journey board a vehicle that passes its stop twice at the last chance, and leave it at the first.
func SkipLoops(t *index.Timetable, rides []search.Ride) {
	for i := range rides {
		ride, calls := &rides[i], t.Calls.At(int(rides[i].Route))
		for p := ride.Board + 1; p < ride.Alight && !staysOn(rides, i); p++ {
			if calls[p].Stop() == calls[ride.Alight].Stop() && calls[p]&index.NoAlighting == 0 {
				ride.Alight = p
			}
		}
		for p := ride.Board + 1; p < ride.Alight && !ride.Seated; p++ {
			if calls[p].Stop() == calls[ride.Board].Stop() && calls[p]&index.NoBoarding == 0 {
				ride.Board = p
			}
		}
	}
}

// moveBoarding gives the last of rides the boarding with the shortest walk to it.
func (t *Tracer) moveBoarding(r *search.Request, rides []search.Ride, leave model.Seconds) {
	ride, first := &rides[len(rides)-1], len(rides) == 1
	line, run, best := r.Timetable.Route(ride.Route), int(ride.Run), model.Never
	if !first {
		before := rides[len(rides)-2]
		_, alight := before.Ends(r.Timetable)
		t.meter.Hold(r.Labels.Out.Hubs.At(int(alight.Stop)), r.Labels.Hubs())
		leave = alight.Time
		label := r.Labels.In.Hubs.At(int(line.Calls[ride.Board].Stop()))
		best = t.toBeat(r, before, *ride, label, line.Departure(run, int(ride.Board))-r.Slack-leave)
	}
	for moved := *ride; moved.Board < moved.Alight && best > 0; moved.Board++ {
		call, spare := line.Calls[moved.Board], line.Departure(run, int(moved.Board))-r.Slack-leave
		if spare < 0 || call&index.NoBoarding != 0 {
			continue
		}
		gap := constraints.Gap{Time: r.Access[call.Stop()], Walk: r.Access[call.Stop()]}
		if !first {
			gap = t.gapWithin(r, rides[len(rides)-2], moved, r.Labels.In.Hubs.At(int(call.Stop())), min(best, spare+1))
		}
		if gap.Time <= spare && gap.Walk < best {
			best, ride.Board = gap.Walk, moved.Board
		}
	}
}

// moveAlighting gives the first of rides the alighting with the shortest walk from it, and returns that walk.
func (t *Tracer) moveAlighting(r *search.Request, rides []search.Ride, due model.Seconds) model.Seconds {
	ride, last := &rides[0], len(rides) == 1
	line, run, best := r.Timetable.Route(ride.Route), int(ride.Run), model.Never
	if !last {
		board, _ := rides[1].Ends(r.Timetable)
		t.meter.Hold(r.Labels.In.Hubs.At(int(board.Stop)), r.Labels.Hubs())
		due = board.Time - r.Slack
		label := r.Labels.Out.Hubs.At(int(line.Calls[ride.Alight].Stop()))
		best = t.toBeat(r, *ride, rides[1], label, due-line.Arrival(run, int(ride.Alight)))
	}
	moved := *ride
	for moved.Alight = ride.Board + 1; int(moved.Alight) < len(line.Calls) && best > 0; moved.Alight++ {
		call, spare := line.Calls[moved.Alight], due-line.Arrival(run, int(moved.Alight))
		if spare < 0 {
			break
		}
		gap := constraints.Gap{Time: r.Egress[call.Stop()], Walk: r.Egress[call.Stop()]}
		if !last {
			gap = t.gapWithin(r, moved, rides[1], r.Labels.Out.Hubs.At(int(call.Stop())), min(best, spare+1))
		}
		if gap.Time <= spare && gap.Walk < best && call&index.NoAlighting == 0 {
			best, ride.Alight = gap.Walk, moved.Alight
		}
	}
	return best
}

// toBeat returns a bound on the walk of a change as it stands, so that most other stops are ruled out by their nearest hubs.
func (t *Tracer) toBeat(r *search.Request, from, to search.Ride, label []index.Hub, spare model.Seconds) model.Seconds {
	if gap := t.gapWithin(r, from, to, label, spare+1); gap.Time <= spare {
		return gap.Walk + 1
	}
	return model.Never
}
