package raptor

import (
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/lanes"
	"github.com/hubwalk/hubwalk/internal/routing/search"
)

// This is HLRaptor's side of the rules for changing: search.Ledger says how they are kept.

// firstAdmitted returns the first run before a limit that the rules let one get on at a position, or the limit.
// It stops short, with admitted unset, at a run that is too late to be worth asking about.
func (s *Search) firstAdmitted(run, limit, position int) (_ int, admitted bool) {
	c := &s.course
	last := min(s.due[c.base+position], s.horizon-s.toGo[c.Calls[position].Stop()].Seconds()-1)
	for ; run < limit && c.time(c.line(run, true), position) <= last; run++ {
		if s.admits(run, position) {
			return run, true
		}
	}
	return run, false
}

func (s *Search) admits(run, position int) bool {
	b := s.course.boarding(s.q, run, position, s.round().first)
	if start, _ := s.q.Ends(); start[b.Stop] <= b.Latest || s.ledger.Admits(&b, s.walked(b.Stop)) {
		return true
	}
	// A later round may bring someone who is admitted, and yet does not improve the stop's time.
	s.refused.add(b.Stop)
	return false
}

// walkUnruled lets those walk first whom no rule binds, and returns the others. Their times hold whatever is boarded next,
// so they prune rides as in the paper.
func (s *Search) walkUnruled(walkers []leaving) (bound []leaving) {
	n := 0
	for i, w := range walkers {
		if !s.ledger.Binds(s.labels[w.label].stop) {
			walkers[i], walkers[n] = walkers[n], w
			n++
		}
	}
	s.twoHops(walkers[:n], s.unruled)
	s.ledger.Trust(s.unruled)
	s.fallen.Reset(len(s.best))
	lanes.Lower(s.fallen, s.best, s.unruled, s.toGo, 0, model.Never)
	return walkers[n:]
}

// noteWalks ends a round.
func (s *Search) noteWalks() {
	if s.q.Timetable.Rules.Any() {
		s.before = append(s.before[:0], s.best...)
	}
	if s.ledger.Active && !s.ledger.Strict && len(s.rounds) > 0 {
		s.ledger.Trust(s.best)
	}
}

// walked returns when the walks of earlier rounds are ready to board at a stop, board slack aside.
func (s *Search) walked(stop model.StopID) model.Seconds {
	if s.q.Backward {
		return s.before[stop]
	}
	return s.before[stop] + s.q.Change
}

// markRuled marks the stops that the round's arrivals may reach by a stated time, and those that refused someone.
func (s *Search) markRuled(arrivals int) {
	if arrivals == s.ledger.Len() {
		return
	}
	if s.ledger.PromiseSince(arrivals) {
		s.markAll(s.ledger.Promised, 0)
	}
	for _, stop := range s.refused.stops {
		s.mark(stop, min(s.walked(stop), s.ledger.Promised[stop]))
	}
}

// markGoverned marks the stops at which a shorter first walk may be admitted where someone who was there earlier was not.
func (s *Search) markGoverned() {
	start, _ := s.q.Ends()
	for _, stop := range s.refused.stops {
		s.mark(stop, start[stop])
	}
}

// Earliest returns, per stop, a time before which no traveller is there, or less than the change time from boarding there.
// Those below Bound hold. It overwrites Times.
func (s *Search) Earliest() []model.Seconds {
	if s.q.Timetable.Rules.Any() {
		for stop, time := range s.ledger.Promised {
			if time < model.Never {
				s.best[stop] = min(s.best[stop], max(time-s.q.Change, 0))
			}
		}
	}
	return s.best
}

// LastWalks returns, per stop, the time from which a last walk may start there, in the memory of old.
// With a walk from the origin, these reach all that can be reached.
func (s *Search) LastWalks(old []model.Seconds) []model.Seconds {
	if !s.ledger.Active {
		return append(old[:0], s.best...)
	}
	times := search.Fill(old, len(s.best), model.Never)
	for i := range s.ledger.Len() {
		a := s.ledger.At(i)
		times[a.Stop] = min(times[a.Stop], a.Time)
	}
	return times
}

// rideSingles ends the first phase of a round with the later runs that matter.
func (s *Search) rideSingles() {
	if !s.q.Timetable.Rules.Named() {
		s.queue.unmark()
	}
	for route, position := range s.queue.drain() {
		if s.ledger.Names(route) {
			s.course.open(route)
			s.singles.ride(s, s.firstCaught(position), position)
		}
	}
	s.singles.rideSeats(s)
}

// The rest makes Search a traveller.

func (s *Search) waits(stop model.StopID) bool { return s.queue.has(stop) }

// firstCaught returns the earliest run of the open route that someone who waits is in time for, from a position on.
func (s *Search) firstCaught(position int) int {
	c := &s.course
	run := len(c.Runs)
	for ; position != c.end; position += c.step {
		if stop := c.Calls[position].Stop(); s.waits(stop) && s.ready[stop] <= c.time(c.before(run), position) {
			run = c.earliest(position, s.ready[stop], run)
		}
	}
	return run
}

func (s *Search) deadline(model.Seconds) model.Seconds { return s.bound }

func (s *Search) hail(run, position int) ticket {
	c := &s.course
	stop := c.Calls[position].Stop()
	if s.ready[stop] > c.time(c.line(run, true), position) || s.ledger.Governs(stop) && !s.admits(run, position) {
		return ticket{walk: model.Never}
	}
	return ticket{run: run, on: position, previous: search.NoLabel}
}

func (s *Search) getOff(t ticket, position int, time model.Seconds) {
	s.alight(&t, position, s.course.Calls[position].Stop(), time)
}

func (s *Search) rideOut(held ticket) bool {
	c := &s.course
	if s.singles.needed() {
		return s.singles.rideOut(s, held)
	}
	end := held.on // a seat is in this run only, so it leaves due as it is
	for end != c.end && !s.covered(held.run, end) {
		end += c.step
	}
	return end != held.on && s.rideTo(&held, end) && end == c.end
}

func (s *Search) stayOn(t ticket) search.LabelID {
	s.addLabel(&t, s.course.last(), 0, model.Never)
	return search.LabelID(len(s.labels) - 1)
}

// stopSet is a set of a few stops.
type stopSet struct {
	stops []model.StopID
	holds []bool
}

func (s *stopSet) reset(stops int) {
	for _, stop := range s.stops {
		s.holds[stop] = false
	}
	if s.stops = s.stops[:0]; len(s.holds) < stops {
		s.holds = make([]bool, stops)
	}
}

// add reports whether the stop is new.
func (s *stopSet) add(stop model.StopID) bool {
	if s.holds[stop] {
		return false
	}
	s.stops, s.holds[stop] = append(s.stops, stop), true
	return true
}
