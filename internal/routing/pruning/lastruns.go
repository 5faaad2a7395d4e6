package pruning

import (
	"math"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/artifact/landmark"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/base/tuning"
	"github.com/hubwalk/hubwalk/internal/routing/constraints"
	"github.com/hubwalk/hubwalk/internal/routing/lanes"
	"github.com/hubwalk/hubwalk/internal/routing/route"
	"github.com/hubwalk/hubwalk/internal/routing/scratch"
	"github.com/hubwalk/hubwalk/internal/routing/search"
)

// lastRuns is the first phase of Backward's rounds. It finds the last vehicle that is worth boarding at each call.
type lastRuns struct {
	call, on []model.Seconds // as in TimeBounds
	served   lanes.Set       // the stops at which on has risen

	back     *search.Request
	earliest []landmark.Least
	ready    []model.Seconds // per stop
	marked   lanes.Set       // of stops
	marks    int
	index    []int32         // per call: the reached index, which is the earliest run that has come to it
	reached  []model.Seconds // per call: whoever is ready after this catches no earlier one
	calls    lanes.Set       // at which someone is ready by then
	queue    []route.Entry
	seats    []index.RunID
	route    route.Route
}

func (l *lastRuns) reset(back *search.Request, earliest []landmark.Least) {
	stops, calls := len(back.Access), len(back.Timetable.Calls.Items)
	l.back, l.earliest, l.marks = back, earliest, 0
	l.call, l.on = scratch.Fill(l.call, calls, 0), scratch.Fill(l.on, stops, 0)
	l.ready = scratch.Fill(l.ready, stops, model.Never)
	l.index, l.reached = scratch.Fill(l.index, calls, math.MaxInt32), scratch.Fill(l.reached, calls, back.Limit)
	l.served.Reset(stops)
	l.marked.Reset(stops)
	back.Orient(&l.route)
}

// mark lets the search board at some times, after a delay.
func (l *lastRuns) mark(times []model.Seconds, delay model.Seconds) {
	l.marks += lanes.Lower(l.marked, l.ready, times, l.earliest, delay, l.back.Limit)
}

func (l *lastRuns) markOne(stop model.StopID, time model.Seconds) {
	if time < l.ready[stop] && time+l.earliest[stop].Seconds() < l.back.Limit {
		l.ready[stop] = time
		l.marked.Add(int(stop))
		l.marks++
	}
}

// scanRoutes rides on from the marked stops, and unmarks them.
func (l *lastRuns) scanRoutes() {
	c := &l.route
	l.calls.Reset(len(l.reached))
	for first, last := range l.marked.Spans() {
		addInTime(l.calls, l.back.Timetable.CallsAt(first, last), l.ready, l.reached)
	}
	clear(l.marked)
	l.marks, l.queue = 0, c.Collect(l.queue, l.calls)
	l.back.Switches.Count(tuning.Routes, len(l.queue))
	for i := range l.queue {
		c.Open(l.queue[i].Route)
		l.scanRoute(int(l.queue[i].Position))
	}
	for i := 0; i < len(l.seats); i++ { //nolint:intrange // it grows meanwhile
		c.Open(l.seats[i].Route)
		l.ride(c.Stored(int(l.seats[i].Run)), c.First(), c.Last())
	}
	l.seats = l.seats[:0]
}

//go:noinline
func addInTime(calls lanes.Set, visits []index.StopCall, ready, reached []model.Seconds) {
	for i := range visits {
		call := uint32(visits[i].Call)
		calls.AddIf(int(call), ready[uint32(visits[i].Stop)] <= reached[call])
	}
}

func (l *lastRuns) scanRoute(position int) {
	c := &l.route
	run, on := len(c.Runs), position
	for ; position != c.Last() && position != c.End; position = c.NextOf(l.calls, position+c.Step) {
		call := c.Calls[position]
		ready := l.ready[call.Stop()]
		if ready > l.reached[c.Base+position] || call&c.NoOn != 0 {
			continue
		}
		caught := min(run, int(l.index[c.Base+position+c.Step]))
		if ready <= c.Time(c.Before(caught), position) {
			l.ride(run, on, position)
			run, on = c.Earliest(position, ready, caught), position
			caught = run
		}
		c.Lower(l.reached, l.reached, c.Before(caught), position)
	}
	l.ride(run, on, c.Last())
}

// ride follows a run from one position to another, for as long as anyone can be on it and no other has done better.
func (l *lastRuns) ride(run, position, last int) {
	c := &l.route
	if run == len(c.Runs) {
		return
	}
	for times := c.Off(run); position != last; {
		position += c.Step
		if int(l.index[c.Base+position]) <= run {
			return
		}
		l.index[c.Base+position] = int32(run)
		call, late := c.Calls[position], l.back.Limit-c.Time(times, position)
		stop := call.Stop()
		if late <= 0 || late <= l.earliest[stop].Seconds() && call&c.NoOn == 0 {
			return
		}
		l.call[c.Base+position] = late
		if call&c.NoOff == 0 && late > l.on[stop] {
			l.on[stop] = late
			l.served.Add(int(stop))
		}
	}
	if last == c.Last() {
		l.staySeated(run)
	}
}

// staySeated goes on from the end of a run, and of the later ones.
func (l *lastRuns) staySeated(run int) {
	c, side := &l.route, constraints.Side(&l.back.Timetable.Rules, l.back.Backward)
	for seat, later := range c.Seats(side, run) {
		if c.Time(c.Off(later), c.Last()) >= l.back.Limit {
			return
		}
		l.seats = append(l.seats, side.StaySeated.Items[seat].Other)
	}
}
