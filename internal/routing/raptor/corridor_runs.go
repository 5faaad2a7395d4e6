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
	corridor           // of which it fills call and on
	served   lanes.Set // the stops at which on has risen

	span           model.Seconds // the limit of that search
	earliest       []landmark.Least
	ready          []model.Seconds
	ridden         []int32         // per call: the earliest run that has come to it
	due            []model.Seconds // per call: whoever is ready after this catches no earlier one
	marked, hailed lanes.Set       // of stops and of calls, for the next scan
	marks          int
	seats          []index.RunID
	side           *index.RuleSide
	course         course
}

// start takes the search from the other end.
func (l *lastRuns) start(back *search.Query) {
	t := back.Timetable
	start, _ := back.Ends()
	l.span, l.earliest = back.Limit, back.ToGo().Stop
	l.side, _ = back.Sides()
	l.call, l.on = search.Fill(l.call, len(t.Calls.Items), 0), search.Fill(l.on, len(start), 0)
	l.ready, l.ridden = search.Fill(l.ready, len(start), model.Never), search.Fill(l.ridden, len(t.Calls.Items), math.MaxInt32)
	l.due, l.marks = search.Fill(l.due, len(t.Calls.Items), l.span), 0
	l.served.Reset(len(start))
	l.marked.Reset(len(start))
	l.course.orient(back)
}

// mark lets that search board at some times, after a delay.
func (l *lastRuns) mark(times []model.Seconds, delay model.Seconds) {
	l.marks += lanes.Lower(l.marked, l.ready, times, l.earliest, delay, l.span)
}

// scanRoutes rides on from the marked stops.
func (l *lastRuns) scanRoutes() {
	c := &l.course
	l.hail()
	for route, position := range routesOf(l.hailed, c.timetable, c.step) {
		c.open(route)
		l.scanRoute(position)
	}
	for i := 0; i < len(l.seats); i++ { //nolint:intrange // it grows meanwhile
		c.open(l.seats[i].Route)
		l.ride(c.stored(int(l.seats[i].Run)), c.first(), c.last())
	}
	l.seats = l.seats[:0]
}

// hail finds the calls of the marked stops at which someone is ready by when they are due.
func (l *lastRuns) hail() {
	l.hailed.Reset(len(l.due))
	for first, last := range l.marked.Spans() {
		addInTime(l.hailed, l.course.timetable.CallsAt(first, last), l.ready, l.due)
	}
	clear(l.marked)
	l.marks = 0
}

//go:noinline
func addInTime(calls lanes.Set, visits []index.StopCall, ready, due []model.Seconds) {
	for i := range visits {
		call := uint32(visits[i].Call)
		calls.AddIf(int(call), ready[uint32(visits[i].Stop)] <= due[call])
	}
}

func (l *lastRuns) scanRoute(position int) {
	c := &l.course
	run, on, last, due := len(c.Runs), position, c.last(), l.due[c.base:][:len(c.Calls)]
	for ; position != last && position != c.end; position = c.nextOf(l.hailed, position+c.step, c.step) {
		call := c.Calls[position]
		ready := l.ready[call.Stop()]
		if ready > due[position] || call&c.noOn != 0 {
			continue
		}
		caught := min(run, int(l.ridden[c.base+position+c.step]))
		if ready <= c.time(c.before(caught), position) {
			l.ride(run, on, position)
			run, on = c.earliest(position, ready, caught), position
			caught = run
		}
		earlier := c.before(caught) // due only saves look-ups, so wide offsets go without
		if narrow, ok := c.Narrow(earlier.row); ok {
			lower(due, due, narrow, earlier.start, position, c.step)
		}
	}
	l.ride(run, on, last)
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
		call, late := c.Calls[position], l.span-c.time(times, position)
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
		if c.time(c.line(c.stored(int(joints[i].Run)), false), c.last()) >= l.span {
			return
		}
		l.seats = append(l.seats, joints[i].Other)
	}
}
