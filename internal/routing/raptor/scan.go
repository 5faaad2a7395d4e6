package raptor

import (
	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/search"
)

// This is the first phase of a round of HLRaptor. The paper scans each route from its first marked stop to its end, and
// since walks mark stops everywhere, that rides the same runs again in each round. Here each call remembers the earliest
// run that has left it, as in Witt's trip-based routing, and a ride lasts only while it is on an earlier one.

// scanRoutes rides the earliest runs that can be caught at the marked stops.
func (s *Search) scanRoutes() {
	c, t := &s.course, s.q.Timetable
	if s.queue.crowded() && !t.Rules.Named() {
		s.scanCalls(c.allCalls(t))
		s.queue.unmark()
	}
	for route, position := range s.queue.drain() {
		c.open(t, route)
		s.scanCalls(c.base+position, c.base+c.end)
		if s.singles.needed() {
			s.singles.ride(s, s.firstCaught(position), position)
		}
	}
	s.singles.rideSeats(s)
}

// scanCalls goes through consecutive calls, of one route or of many.
func (s *Search) scanCalls(call, end int) {
	c := &s.course
	for call = s.nextWanted(call, end); call != end; call = s.nextWanted(call, end) {
		c.seek(s.q.Timetable, call)
		call = c.base + s.ride(call-c.base)
	}
}

// nextWanted returns the first call on the way to end at which someone is in time for a run that is worth riding.
func (s *Search) nextWanted(call, end int) int {
	calls, step := s.q.Timetable.Calls.Items, s.course.step
	for ; ; call += step {
		if call = inTime(calls, s.due, s.ready, call, end); call == end {
			return end
		}
		stop := calls[call].Stop()
		switch ready := s.ready[stop]; {
		case calls[call]&s.course.noOn != 0 || uint(call+step) >= uint(len(calls)):
			s.due[call] = -1
		case ready+s.toGo[stop].Seconds() >= s.horizon || s.outrun(calls[call+step].Stop(), ready) && s.open(calls[call+step]):
			s.due[call] = ready - 1
		default:
			return call
		}
	}
}

// inTime returns the first call on the way to end at which someone is ready by when it is due.
//
//go:noinline
func inTime(calls []index.Call, due, ready []model.Seconds, call, end int) int {
	if call < end {
		for calls, due = calls[:end], due[:end]; uint(call) < uint(len(calls)) && ready[calls[call].Stop()] > due[call]; {
			call++
		}
		return call
	}
	for due = due[:len(calls)]; call > end && ready[calls[call].Stop()] > due[call]; {
		call--
	}
	return call
}

// outrun reports whether a ride that leaves after a time gains nothing on those who are at its next stop already.
// That is so all along a route that leads back toward the origin, and spares looking up ever earlier runs.
func (s *Search) outrun(next model.StopID, time model.Seconds) bool {
	return max(s.ready[next], s.useless[next], s.bound-s.finish[next]) <= time
}

// open reports whether anyone who is ready at a call may get on there.
func (s *Search) open(call index.Call) bool {
	return call&s.course.noOn == 0 && !s.ledger.Governs(call.Stop())
}

// ride boards at a position, changes to an earlier run wherever it can, and returns the position from which to look on.
func (s *Search) ride(position int) int {
	c := &s.course
	if position == c.last() {
		s.due[c.base+position] = -1
		return c.end
	}
	held := ticket{run: s.catch(position, len(c.Runs)), on: position, previous: search.NoLabel}
	end := s.cover(held.run, position)
	for {
		if position = s.nextWanted(c.base+position+c.step, c.base+end) - c.base; position == end {
			break
		}
		if run := s.catch(position, held.run); run < held.run {
			s.rideTo(&held, position)
			held.run, held.on, end = run, position, s.cover(run, position)
		}
	}
	if s.rideTo(&held, end) && end == c.end {
		s.singles.passAll(s, held, len(c.Runs))
	}
	return end
}

// catch returns the earliest run before a limit that one can get on at a position, or the limit.
func (s *Search) catch(position, limit int) int {
	stop := s.course.Calls[position].Stop()
	run := s.course.earliest(position, s.ready[stop], limit)
	if s.ledger.Governs(stop) {
		return s.firstAdmitted(run, limit, position)
	}
	return run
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
	if held.run == len(c.Runs) {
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
