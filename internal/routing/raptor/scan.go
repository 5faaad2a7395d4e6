package raptor

import (
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/constraints"
	"github.com/hubwalk/hubwalk/internal/routing/route"
)

// This is the first phase of a round. The paper scans each route from its first marked stop to its end. Since walks mark
// stops everywhere, that rides the same runs again in each round. So with the speed-up reached-times each call has a
// time after which all runs that leave it have been ridden, as in Witt's trip-based routing. A ride lasts only while
// it is on an earlier run.

// scanRoutes rides the earliest runs that can be caught on the routes of a queue.
func (s *Search) scanRoutes(queue []route.Entry) {
	c, calls := &s.route, &s.marks.calls
	c.Prefetch(queue, calls.Waits)
	for i := range queue {
		c.Open(queue[i].Route)
		for position := int(queue[i].Position); position != c.End; position = c.NextOf(calls.Passed, position) {
			if s.wanted(position) {
				position = s.ride(position, c.EarliestOf(&queue[i], position, calls.Waits[c.Base+position]))
			} else {
				position += c.Step
			}
		}
	}
	for ticket := range s.singles.Drain(c) {
		s.rideSingle(ticket)
	}
}

// ride boards a run at a position, and changes to an earlier one wherever it can. It returns where the ride ends.
func (s *Search) ride(position, run int) int {
	c := &s.route
	run, aboard := s.board(position, run, len(c.Runs))
	held := constraints.Ticket{Run: int32(run), On: int32(position), Previous: route.NoRide}
	for {
		end, wanted := s.reach(int(held.Run), position)
		position = end
		if !wanted {
			break
		}
		earlier := c.Earliest(position, s.marks.calls.Waits[c.Base+position], int(held.Run))
		if run, boards := s.board(position, earlier, int(held.Run)); run < int(held.Run) {
			if aboard {
				s.rideTo(&held, position, true)
			}
			held.Run, held.On, aboard = int32(run), int32(position), boards
		}
	}
	if !aboard {
		return position
	}
	if inTime := s.rideTo(&held, position, true); inTime && position == c.End {
		s.singles.AtEnd(c, held, len(c.Runs), s.lateAtEnd(), s.staySeated)
	}
	return position
}

// board returns the first run from one to before a limit that one may get on at a position, or the limit.
// It may stop short at a run that is too late to be worth asking about, with nobody aboard. To reach that run spares
// the calls further on from looking it up.
func (s *Search) board(position, run, limit int) (_ int, aboard bool) {
	c := &s.route
	stop := c.Calls[position].Stop()
	if !s.rules.At(stop).Has(constraints.Constrained) {
		return run, run < limit
	}
	last := min(s.marks.calls.Reached[c.Base+position], s.horizon-s.bounds.Stop[stop].Seconds()-1)
	for ; run < limit && c.Time(c.On(run), position) <= last; run++ {
		if s.mayBoard(run, position) {
			return run, true
		}
	}
	return run, false
}

// mayBoard reports whether the rules let someone who is ready at a position get on a run. None governs a first walk.
func (s *Search) mayBoard(run, position int) bool {
	c := &s.route
	first, _ := s.r.Ends()
	stop := c.Calls[position].Stop()
	return !s.rules.At(stop).Has(constraints.Constrained) || first[stop]+s.r.SlackOn() <= c.Time(c.On(run), position) ||
		s.rules.Board(c, run, position, s.rounds[len(s.rounds)-1].first)
}

// reach notes that a run is ridden from a position. It returns the first position after that at which an earlier run is
// wanted, or else which was reached already, or the end.
func (s *Search) reach(run, position int) (_ int, wanted bool) {
	c, calls := &s.route, &s.marks.calls
	reached, earlier := calls.Reached[c.Base:], c.Before(run)
	reached[position] = min(reached[position], c.Time(earlier, position))
	for {
		position = c.Lower(calls.Reached, calls.Waits, earlier, position+c.Step)
		if position == c.End || s.isReached(run, position) {
			return position, false
		}
		reached[position] = min(reached[position], c.Time(earlier, position))
		if s.wanted(position) {
			return position, true
		}
	}
}

// isReached reports whether a run has been ridden on from a position, or an earlier one has.
// Where nobody gets on, the reached time says nothing of who passes.
func (s *Search) isReached(run, position int) bool {
	c := &s.route
	return c.Calls[position]&c.NoOn == 0 && (run == len(c.Runs) || c.Time(c.On(run), position) > s.marks.calls.Reached[c.Base+position])
}

// rideTo gets off at each position up to a last one, or the end. It reports whether it was worth staying aboard so far.
// A passenger who could have waited for a later run has those listed that the rules treat otherwise.
func (s *Search) rideTo(held *constraints.Ticket, last int, couldWait bool) bool {
	c := &s.route
	if last == c.End {
		last = c.Last()
	}
	calls, arrivals, tooLate, rounding := c.Calls, c.Off(int(held.Run)), s.tooLate, s.r.Rounding
	least, finish := s.bounds.Stop[:len(tooLate)], s.finish[:len(tooLate)]
	for position := int(held.On); position != last; {
		position += c.Step
		call, time := calls[position], c.Time(arrivals, position)
		stop := call.Stop()
		if time+least[stop].Seconds() >= s.horizon && call&c.NoOn == 0 || time >= s.bound { // target pruning
			return false
		}
		if (time < tooLate[stop]+rounding || time+finish[stop] < s.bound) && call&c.NoOff == 0 { // local pruning
			s.alight(held, position, stop, time)
			if couldWait && s.rules.At(stop).Has(constraints.NamesRuns) {
				s.singles.AfterAlighting(c, int(held.Run), position, min(tooLate[stop]+rounding, s.bound, s.horizon-least[stop].Seconds()))
			}
		}
	}
	return true
}

// rideSingle rides one run by itself. That leaves the reached times as they are, since they speak of later runs too.
func (s *Search) rideSingle(held constraints.Ticket) {
	c, run := &s.route, int(held.Run)
	end := c.End
	if !held.Seated {
		held.On, held.Previous = int32(s.firstBoarding(run)), route.NoRide
	} else if !s.r.Timetable.Rules.Named() {
		for end = int(held.On); end != c.End && !s.isReached(run, end); {
			end += c.Step
		}
	}
	if int(held.On) == end {
		return
	}
	if inTime := s.rideTo(&held, end, false); inTime && end == c.End {
		s.singles.AtEnd(c, held, run+1, s.lateAtEnd(), s.staySeated)
	}
}

// firstBoarding returns the first position at which someone may get on a run, or the end.
func (s *Search) firstBoarding(run int) int {
	c := &s.route
	departures := c.On(run)
	for position := c.First(); position != c.Last(); position += c.Step {
		call := c.Calls[position]
		if call&c.NoOn != 0 || s.marks.ready[call.Stop()] > c.Time(departures, position) {
			continue
		}
		if s.mayBoard(run, position) {
			return position
		}
		s.singles.Retry(c, run)
	}
	return c.End
}

// lateAtEnd returns the time from which it is of no use to be aboard at the end of the open route.
func (s *Search) lateAtEnd() model.Seconds {
	if s.bounds.Timed { // those know nothing of who stays seated
		return s.bound
	}
	return s.bound - s.bounds.Stop[s.route.Calls[s.route.Last()].Stop()].Seconds()
}

// staySeated notes a ride to the end of the open route.
func (s *Search) staySeated(held constraints.Ticket) route.RideID {
	s.addRide(&held, s.route.Last(), 0, model.Never)
	return route.RideID(len(s.rides) - 1)
}
