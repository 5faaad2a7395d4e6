package raptor

import (
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/search"
)

// This is the first phase of a round of HLRaptor. The paper scans each route from its first marked stop to its end, and
// since walks mark stops everywhere, that rides the same runs again in each round. Here each call remembers the earliest
// run that has left it, as in Witt's trip-based routing, and a ride lasts only while it is on an earlier one.

// scanRoutes rides the earliest runs that can be caught at the marked stops.
func (s *Search) scanRoutes() {
	c, t := &s.course, s.q.Timetable
	s.findWaiting()
	end := c.rewind(t)
	for call := s.nextWanted(end); call != end; call = s.nextWanted(end) {
		c.seek(t, call)
		s.ride(call - c.base)
	}
	s.rideSingles()
}

// ride boards at a position, and changes to an earlier run wherever it can.
func (s *Search) ride(position int) {
	c := &s.course
	if position == c.last() {
		s.due[c.base+position] = -1
		return
	}
	held := ticket{on: position, previous: search.NoLabel}
	held.run, held.walk = s.catch(position, len(c.Runs))
	end := s.cover(held.run, position)
	for {
		if position = s.nextWanted(c.base+end) - c.base; position == end {
			break
		}
		if run, walk := s.catch(position, held.run); run < held.run {
			s.rideTo(&held, position)
			held.run, held.on, held.walk, end = run, position, walk, s.cover(run, position)
		}
	}
	if s.rideTo(&held, end) && end == c.end {
		s.singles.passAll(s, held, len(c.Runs))
	}
}

// catch returns the earliest run before a limit that one can get on at a position, or the limit, and its ticket's walk.
// A run that nobody rides is still worth returning: covering it spares the calls further on from looking it up.
func (s *Search) catch(position, limit int) (run int, walk model.Seconds) {
	stop := s.course.Calls[position].Stop()
	run = s.course.earliest(position, s.ready[stop], limit)
	caught := run < limit
	if s.ledger.Governs(stop) {
		run, caught = s.firstAdmitted(run, limit, position)
	}
	if !caught {
		return run, model.Never
	}
	return run, 0
}

// cover notes that a run is ridden from a position. It returns the first one after that which was covered already, or the end.
func (s *Search) cover(run, position int) int {
	c := &s.course
	due := s.due[c.base:][:len(c.Calls)]
	earlier := c.before(run)
	narrow, ok := c.Narrow(earlier.row)
	for {
		due[position] = min(due[position], c.time(earlier, position))
		if position += c.step; ok {
			position = lower(due, narrow, earlier.start, position, c.step)
		}
		if position == c.end || s.covered(run, position) {
			return position
		}
	}
}

// lower is cover's quick way through the positions at which a run lowers due. Inlined, it would run out of registers.
//
//go:noinline
func lower(due []model.Seconds, offsets []uint16, start model.Seconds, position, step int) int {
	for offsets = offsets[:len(due)]; uint(position) < uint(len(due)); position += step {
		time := (start + model.Seconds(offsets[position])) * model.Seconds(step)
		if time >= due[position] {
			break
		}
		due[position] = time
	}
	return position
}

// covered reports whether a run has been ridden on from a position, or an earlier one has.
// Where nobody gets on, due says nothing of who passes.
func (s *Search) covered(run, position int) bool {
	c := &s.course
	return c.Calls[position]&c.noOn == 0 && (run == len(c.Runs) || c.time(c.line(run, true), position) > s.due[c.base+position])
}

// rideTo gets off at each position up to a last one, or the end. It reports whether it was worth staying aboard so far.
func (s *Search) rideTo(held *ticket, last int) bool {
	c := &s.course
	if held.walk == model.Never {
		return false
	}
	if last == c.end {
		last = c.last()
	}
	calls, arrivals := c.Calls, c.line(held.run, false)
	for position := held.on; position != last; {
		position += c.step
		call, time := calls[position], c.time(arrivals, position)
		stop := call.Stop()
		if time >= s.bound || time+s.toGo[stop].Seconds() >= s.horizon && call&c.noOn == 0 { // target pruning
			return false
		}
		if (time < s.useless[stop] || time+s.finish[stop] < s.bound) && call&c.noOff == 0 { // local pruning
			s.alight(held, position, stop, time)
		}
	}
	return true
}
