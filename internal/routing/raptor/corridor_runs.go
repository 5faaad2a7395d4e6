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
// so this scans the routes itself, on the clock of the search from the other end.
type lastRuns struct {
	call   []model.Seconds // per call: the time from which a vehicle that leaves it is too late
	on     []model.Seconds // per stop: the latest of those at which one may board
	served lanes.Set       // the stops at which that has risen

	limit    model.Seconds
	earliest []landmark.Least
	ready    []model.Seconds
	ridden   []int32 // per call: the earliest run that has come to it
	seats    []index.RunID
	side     *index.RuleSide
	course   course
	queue    queue
}

// start takes the search from the other end, and marks the stops of its first walks.
func (l *lastRuns) start(back *search.Query) {
	t := back.Timetable
	start, _ := back.Ends()
	l.limit, l.earliest = back.Limit, back.ToGo().Stop
	l.side, _ = back.Sides()
	l.call, l.on = search.Fill(l.call, len(t.Calls.Items), 0), search.Fill(l.on, len(start), 0)
	l.ready, l.ridden = search.Fill(l.ready, len(start), model.Never), search.Fill(l.ridden, len(t.Calls.Items), math.MaxInt32)
	l.served.Reset(len(start))
	l.course.orient(back)
	l.queue.reset(t, l.course.step)
	l.mark(start, back.SlackOn())
}

// mark lets that search board at some times, after a delay.
func (l *lastRuns) mark(times []model.Seconds, delay model.Seconds) {
	l.queue.count += lanes.Lower(l.queue.marked, l.ready, times, l.earliest, delay, l.limit)
}

// scanRoutes rides on from the marked stops.
func (l *lastRuns) scanRoutes() {
	c := &l.course
	for route, position := range l.queue.drain() {
		c.open(route)
		l.scanRoute(position)
	}
	for i := 0; i < len(l.seats); i++ { //nolint:intrange // it grows meanwhile
		c.open(l.seats[i].Route)
		l.ride(c.stored(int(l.seats[i].Run)), c.first(), c.last())
	}
	l.seats = l.seats[:0]
}

func (l *lastRuns) scanRoute(position int) {
	c := &l.course
	run, on := len(c.Runs), position
	for last := c.last(); position != last; position += c.step {
		call := c.Calls[position]
		if !l.queue.has(call.Stop()) || call&c.noOn != 0 {
			continue
		}
		limit := min(run, int(l.ridden[c.base+position+c.step]))
		if ready := l.ready[call.Stop()]; ready <= c.time(c.before(limit), position) {
			l.ride(run, on, position)
			run, on = c.earliest(position, ready, limit), position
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
		if int(l.ridden[c.base+position]) <= run {
			return
		}
		l.ridden[c.base+position] = int32(run)
		call, late := c.Calls[position], l.limit-c.time(times, position)
		stop := call.Stop()
		if late <= 0 || late <= l.earliest[stop].Seconds() && call&c.noOn == 0 {
			return
		}
		if l.call[c.base+position] = late; call&c.noOff == 0 && late > l.on[stop] {
			l.on[stop] = late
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
