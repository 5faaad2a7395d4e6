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
	c := &s.course
	s.findWaiting()
	s.hails = s.waiting.hailRoutes(s.hails, c)
	guessRuns(s.hails, s.q.Timetable)
	for i := range s.hails {
		h := &s.hails[i]
		c.open(h.route)
		guess := max(c.stored(int(h.from)), 0)
		for position := int(h.position); position != c.end; position = c.nextOf(s.waiting.Passed, position, c.step) {
			if !s.wanted(position) {
				position += c.step
				continue
			}
			if position != int(h.position) {
				guess = c.guess(position, s.waiting.Waits[c.base+position])
			}
			position = s.ride(position, c.settle(position, s.waiting.Waits[c.base+position], guess, len(c.Runs)))
		}
	}
	s.rideSingles()
}

// ride boards a run at a position, and changes to an earlier one wherever it can. It returns where the ride ends.
func (s *Search) ride(position, run int) int {
	c := &s.course
	held := ticket{on: position, previous: search.NoLabel}
	held.run, held.walk = s.catch(position, run, len(c.Runs))
	for {
		var wanted bool
		if position, wanted = s.cover(held.run, position); !wanted {
			break
		}
		if run, walk := s.catch(position, c.earliest(position, s.waiting.Waits[c.base+position], held.run), held.run); run < held.run {
			s.rideTo(&held, position)
			held.run, held.on, held.walk = run, position, walk
		}
	}
	if s.rideTo(&held, position) && position == c.end {
		s.singles.passAll(s, held, len(c.Runs))
	}
	return position
}

// catch returns the earliest run from one to before a limit that one may get on at a position, or the limit, and its ticket's
// walk. A run that nobody rides is still worth returning: covering it spares the calls further on from looking it up.
func (s *Search) catch(position, run, limit int) (_ int, walk model.Seconds) {
	caught := run < limit
	if s.ledger.Governs(s.course.Calls[position].Stop()) {
		run, caught = s.firstAdmitted(run, limit, position)
	}
	if !caught {
		return run, model.Never
	}
	return run, 0
}

// cover notes that a run is ridden from a position. It returns the first one after that where an earlier run is wanted,
// or else which was covered already, or the end.
func (s *Search) cover(run, position int) (_ int, wanted bool) {
	c := &s.course
	due, waits := s.due[c.base:][:len(c.Calls)], s.waiting.Waits[c.base:]
	earlier := c.before(run)
	narrow, ok := c.Narrow(earlier.row)
	due[position] = min(due[position], c.time(earlier, position))
	for {
		if position += c.step; ok {
			position = lower(due, waits, narrow, earlier.start, position, c.step)
		}
		if position == c.end || s.covered(run, position) {
			return position, false
		}
		if due[position] = min(due[position], c.time(earlier, position)); s.wanted(position) {
			return position, true
		}
	}
}

// lower is cover's quick way through the positions at which a run lowers due, and nobody waits for an earlier one.
// Inlined, it would run out of registers.
//
//go:noinline
func lower(due, waits []model.Seconds, offsets []uint16, start model.Seconds, position, step int) int {
	for offsets, waits = offsets[:len(due)], waits[:len(due)]; uint(position) < uint(len(due)); position += step {
		time := (start + model.Seconds(offsets[position])) * model.Seconds(step)
		if time >= min(due[position], waits[position]) {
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
	useless := s.useless
	toGo, finish := s.toGo[:len(useless)], s.finish[:len(useless)]
	for position := held.on; position != last; {
		position += c.step
		call, time := calls[position], c.time(arrivals, position)
		stop := call.Stop()
		if time+toGo[stop].Seconds() >= s.horizon && call&c.noOn == 0 || time >= s.bound { // target pruning
			return false
		}
		if (time < useless[stop] || time+finish[stop] < s.bound) && call&c.noOff == 0 { // local pruning
			s.alight(held, position, stop, time)
		}
	}
	return true
}
