package raptor

import (
	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/base/tuning"
	"github.com/hubwalk/hubwalk/internal/routing/lanes"
	"github.com/hubwalk/hubwalk/internal/routing/route"
	"github.com/hubwalk/hubwalk/internal/routing/scratch"
)

// marks holds the marked stops, at which the next round may board earlier than those before it, and from them finds
// the calls that are worth boarding at.
type marks struct {
	ready  []model.Seconds // per stop: from when one may be aboard, after the rounds so far
	marked lanes.Set
	count  int

	// calls has the same times per call, where they can be compared in a row, and the reached times of scan.go.
	calls  lanes.Boarding
	nobody []model.Seconds // model.Never for each call
	queue  []route.Entry

	timetable  *index.Timetable
	ownChanges []model.StopID  // its stops that have a change time of their own
	shifted    []model.Seconds // scratch
}

func (s *Search) resetMarks(strict bool) {
	m, c, t := &s.marks, &s.marks.calls, s.r.Timetable
	stops, calls := len(s.best), len(t.Calls.Items)
	m.ready, m.count = scratch.Fill(m.ready, stops, model.Never), 0
	m.marked.Reset(stops)
	c.Calls, c.Step, c.Closed = s.rules.Calls(), s.route.Step, s.route.NoOn
	c.Ready = scratch.Fill(c.Ready, calls, model.Never)
	s.forgetReached()
	// The speed-up ready-ahead: nobody boards for a stop at which someone is ready already. That is so all along a route
	// that leads back toward the origin. It needs whoever is there to be as well off as a later passenger.
	c.NextReady = c.Ready
	if strict || s.r.RideOnly || !s.r.WalksPrune() || !s.r.Switches.Use(tuning.ReadyAhead) {
		if len(m.nobody) < calls {
			m.nobody = scratch.Fill(m.nobody, calls, model.Never)
		}
		c.NextReady = m.nobody
	}
	if m.timetable != t {
		m.timetable, m.ownChanges = t, m.ownChanges[:0]
		for stop, change := range t.Change {
			if change != model.DefaultChange {
				m.ownChanges = append(m.ownChanges, model.StopID(stop))
			}
		}
	}
}

func (s *Search) forgetReached() {
	c := &s.marks.calls
	c.Reached, c.Waits = scratch.Fill(c.Reached, len(c.Calls), s.bound-1), scratch.Fill(c.Waits, len(c.Calls), model.Never)
}

// markImproved marks the stops whose time has fallen in this round, and those that the rules add.
func (s *Search) markImproved() {
	m := &s.marks
	switch {
	case s.r.Backward:
		s.markAll(s.best, 0)
	case len(m.ownChanges) == 0:
		s.markAll(s.best, s.r.Change)
	default:
		m.shifted = append(m.shifted[:0], s.best...)
		for _, stop := range m.ownChanges {
			m.shifted[stop] += s.r.ChangeAt(stop) - s.r.Change
		}
		s.markAll(m.shifted, s.r.Change)
	}
	if byRule := s.rules.EndRound(s.best, s.mark); byRule != nil {
		s.markAll(byRule, 0)
	}
}

// markAll marks the stops at which some times, after a change, are earlier than those known.
func (s *Search) markAll(times []model.Seconds, change model.Seconds) {
	m := &s.marks
	m.count += lanes.Lower(m.marked, m.ready, times, s.bounds.Stop, change+s.r.SlackOn(), s.horizon)
}

// mark marks a stop even if its time is no earlier.
func (s *Search) mark(stop model.StopID, time model.Seconds) {
	m, ready := &s.marks, time+s.r.SlackOn()
	if !s.hopeless(stop, ready) {
		m.ready[stop] = min(m.ready[stop], ready)
		m.marked.Add(int(stop))
		m.count++
	}
}

// Once one stop in so many is marked, it is quicker to test all calls than to look from each stop.
const manyMarked = 64

// collectRoutes returns RAPTOR's Q, and unmarks the stops. Q holds the routes with a call at which someone is in time
// for a run that nobody has ridden.
func (s *Search) collectRoutes() []route.Entry {
	m, t, switches := &s.marks, s.r.Timetable, &s.r.Switches
	for first, last := range m.marked.Spans() {
		copyToCalls(m.calls.Ready, m.ready, t.CallsAt(first, last))
	}
	remembers := switches.Use(tuning.ReachedTimes)
	if !remembers {
		s.forgetReached()
	}
	m.calls.Passed.Reset(len(t.Calls.Items))
	if remembers && m.count*manyMarked >= len(m.ready) && switches.Use(tuning.VectorCollect) {
		m.calls.TestAll() // the calls of unmarked stops have been reached, and fail
	} else {
		for stop := range m.marked.All() {
			for _, visit := range t.CallsAt(stop, stop) {
				m.calls.Test(int(visit.Call))
			}
		}
	}
	clear(m.marked)
	m.count, m.queue = 0, s.route.Collect(m.queue, m.calls.Passed)
	switches.Count(tuning.Routes, len(m.queue))
	return m.queue
}

//go:noinline
func copyToCalls(atCall, atStop []model.Seconds, visits []index.StopCall) {
	for i := range visits {
		atCall[uint32(visits[i].Call)] = atStop[uint32(visits[i].Stop)]
	}
}

// wanted reports whether it is still worth getting on at a position of the open route. If not, it stays so.
func (s *Search) wanted(position int) bool {
	c, calls := &s.route, &s.marks.calls
	call, reached, ready := c.Calls[position], &calls.Reached[c.Base+position], calls.Waits[c.Base+position]
	switch {
	case ready > *reached:
	case call&c.NoOn != 0 || position == c.Last():
		*reached = -1
	case s.hopeless(call.Stop(), ready):
		*reached = ready - 1
	default:
		return true
	}
	return false
}
