package raptor

import (
	"math"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/artifact/landmark"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/lanes"
	"github.com/hubwalk/hubwalk/internal/routing/search"
)

// lastRuns is the part of a corridor that says which vehicles are worth boarding. Most stops of a corridor are
// in it only because one can walk on from them. HLRaptor does not tell, since it passes over a ride that a walk beats,
// so this is one more scan of the routes, on the clock of the search from the other end.
type lastRuns struct {
	call   []model.Seconds // per call: the time from which a vehicle that leaves it is too late
	on     []model.Seconds // per stop: the latest of those at which one may board
	served lanes.Set       // the stops at which someone can be by then

	limit    model.Seconds
	earliest []landmark.Least
	ready    []model.Seconds
	seats    []index.RunID
	seated   []int32 // per route: the first run into which someone has stayed seated, times the step
	side     *index.RuleSide
	course   course
	queue    queue
}

// find takes the search from the other end, and the times at which it is ready at the stops after a ride.
func (l *lastRuns) find(back *search.Query, needed []model.Seconds) {
	t, c := back.Timetable, &l.course
	start, _ := back.Ends()
	l.limit, l.earliest, l.seats = back.Limit, back.ToGo().Stop, l.seats[:0]
	l.side, _ = back.Sides()
	l.call, l.on = search.Fill(l.call, len(t.Calls.Items), 0), search.Fill(l.on, len(start), 0)
	l.ready = search.Fill(l.ready, len(start), model.Never)
	l.served.Reset(len(start))
	c.orient(back)
	l.queue.reset(t, c.step)
	l.queue.count += lanes.Lower(l.queue.marked, l.ready, start, l.earliest, 0, l.limit)
	l.queue.count += lanes.Lower(l.queue.marked, l.ready, needed, l.earliest, 0, l.limit)
	for route, position := range l.queue.drain() {
		c.open(route)
		l.scanRoute(position)
	}
	l.seated = search.Fill(l.seated, t.Calls.Len(), math.MaxInt32)
	for i := 0; i < len(l.seats); i++ { //nolint:intrange // it grows meanwhile
		if seat := l.seats[i]; seat.Run*int32(c.step) < l.seated[seat.Route] {
			l.seated[seat.Route] = seat.Run * int32(c.step)
			c.open(seat.Route)
			l.ride(c.stored(int(seat.Run)), c.first(), c.last())
		}
	}
}

func (l *lastRuns) scanRoute(position int) {
	c := &l.course
	run, on := len(c.Runs), position
	for earlier, last := c.before(run), c.last(); position != last; position += c.step {
		call := c.Calls[position]
		if ready := l.ready[call.Stop()]; ready < model.Never && ready <= c.time(earlier, position) && call&c.noOn == 0 {
			l.ride(run, on, position)
			run, on = c.earliest(position, ready, run), position
			earlier = c.before(run)
		}
	}
	l.ride(run, on, c.last())
}

// ride follows a run from one position to another, for as long as anyone can be on it and no other has done better.
func (l *lastRuns) ride(run, position, last int) {
	c := &l.course
	if run == len(c.Runs) {
		return
	}
	for times := c.line(run, false); position != last; {
		position += c.step
		call, late := c.Calls[position], l.limit-c.time(times, position)
		stop := call.Stop()
		if late <= 0 || late < l.call[c.base+position] || late <= l.earliest[stop].Seconds() && call&c.noOn == 0 {
			return
		}
		if l.call[c.base+position] = late; call&c.noOff == 0 {
			l.on[stop] = max(l.on[stop], late)
			l.served.Add(int(stop))
		}
	}
	if last == c.last() {
		l.passJoints(run)
	}
}

// passJoints stays seated at the end of a run, and of the later ones.
func (l *lastRuns) passJoints(run int) {
	c := &l.course
	joints := l.side.JointsOfRoute(c.id)
	if len(joints) == 0 {
		return
	}
	for i := c.firstJoint(joints, run); 0 <= i && i < len(joints); i += c.step {
		if c.time(c.line(c.stored(int(joints[i].Run)), false), c.last()) >= l.limit {
			return
		}
		l.seats = append(l.seats, joints[i].Other)
	}
}
