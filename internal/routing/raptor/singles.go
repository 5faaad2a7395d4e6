package raptor

import (
	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/search"
)

// ticket says how a traveller came to be aboard a run.
type ticket struct {
	run, on  int
	walk     model.Seconds  // so far; always 0 in HLRaptor, and model.Never for nobody
	previous search.LabelID // the ride before; HLRaptor knows it only if seated
	seated   bool
}

// traveller is what HLRaptor and HLmcRaptor do on the route that their course has open.
type traveller interface {
	// waits reports whether someone is ready at a stop in this round.
	waits(model.StopID) bool
	// hail returns the ticket with the least walk for getting on a run at a position.
	hail(run, position int) ticket
	// getOff offers an arrival.
	getOff(t ticket, position int, time model.Seconds)
	// stayOn notes a ride to the end of the route.
	stayOn(ticket) search.LabelID
	// deadline returns the time from which someone who has walked so much is too late.
	deadline(walk model.Seconds) model.Seconds
}

// seat is a passenger who stays on into a run.
type seat struct {
	index.RunID
	walk     model.Seconds
	previous search.LabelID
}

// singles rides runs one by one. RAPTOR rides only the earliest run of a route that it can catch, but a later
// one may go on as another trip, or be allowed a change that the earliest is not.
type singles struct {
	q      *search.Query
	course *course
	ledger *search.Ledger
	side   *index.RuleSide

	positions []int                         // of the open route, where someone waits or the rules tell runs apart
	seats     []seat                        // still to be ridden in this round
	passed    map[index.RunID]model.Seconds // the runs whose end has been passed, by the least walk
}

func (s *singles) reset(q *search.Query, c *course, ledger *search.Ledger) {
	s.q, s.course, s.ledger, s.seats = q, c, ledger, s.seats[:0]
	if s.side, _ = q.Sides(); s.passed == nil {
		s.passed = map[index.RunID]model.Seconds{}
	}
	clear(s.passed)
}

// rideFrom takes the runs of the open route from the earliest that was caught on, from its first marked position.
func (s *singles) rideFrom(t traveller, run, position int) {
	c := s.course
	if run == len(c.Runs) || !s.q.Timetable.Rules.Named() && len(s.side.JointsOfRoute(c.id)) == 0 {
		return
	}
	toldApart := s.findPositions(t, position)
	if !toldApart && len(s.side.JointsOfRoute(c.id)) == 0 {
		return
	}
	for ; run < len(c.Runs) && c.time(c.line(run, true), position) < t.deadline(0); run++ {
		if toldApart || s.leadsOn(run, 0) {
			s.ride(t, ticket{run: run, walk: model.Never})
		}
	}
}

func (s *singles) findPositions(t traveller, position int) (toldApart bool) {
	c := s.course
	for s.positions = s.positions[:0]; position != c.end; position += c.step {
		stop := c.Calls[position].Stop()
		if apart := s.ledger.TellsApart(stop); apart || t.waits(stop) {
			s.positions, toldApart = append(s.positions, position), toldApart || apart
		}
	}
	return toldApart
}

// ride follows one run. It gets off only where the scan of the route, on an earlier run, has not done better.
func (s *singles) ride(t traveller, best ticket) {
	c, times := s.course, s.course.line(best.run, false)
	for _, position := range s.positions {
		call, time := c.Calls[position], c.time(times, position)
		if time >= t.deadline(0) {
			return
		}
		if best.walk < model.Never && call&c.noOff == 0 && s.ledger.TellsApart(call.Stop()) {
			t.getOff(best, position, time)
		}
		if best.walk > 0 && call&c.noOn == 0 && position != c.last() && t.waits(call.Stop()) {
			if other := t.hail(best.run, position); other.walk < best.walk {
				best = other
			}
		}
	}
	s.pass(t, best)
}

// leadsOn reports whether staying on a run to its end leads anywhere new, for someone who has walked so much.
func (s *singles) leadsOn(run int, walk model.Seconds) bool {
	id := s.course.runID(run)
	if walk == model.Never || len(s.side.JointsOf(id)) == 0 {
		return false
	}
	least, passed := s.passed[id]
	return !passed || walk < least
}

// pass takes a ticket through the joints at the end of its run.
func (s *singles) pass(t traveller, last ticket) {
	c := s.course
	if !s.leadsOn(last.run, last.walk) || c.time(c.line(last.run, false), c.last()) >= t.deadline(last.walk) {
		return
	}
	id, previous := c.runID(last.run), t.stayOn(last)
	s.passed[id] = last.walk
	for _, joint := range s.side.JointsOf(id) {
		s.seats = append(s.seats, seat{joint.Other, last.walk, previous})
	}
}

// rideSeats ends the first phase of a round, since staying seated is no new ride.
func (s *singles) rideSeats(t traveller) {
	c := s.course
	for i := 0; i < len(s.seats); i++ {
		seat := s.seats[i]
		c.open(s.q.Timetable, seat.Route)
		held := ticket{run: c.stored(int(seat.Run)), on: c.first(), walk: seat.walk, previous: seat.previous, seated: true}
		times := c.line(held.run, false)
		for position := held.on + c.step; position != c.end && c.time(times, position) < t.deadline(held.walk); position += c.step {
			if c.Calls[position]&c.noOff == 0 {
				t.getOff(held, position, c.time(times, position))
			}
		}
		s.pass(t, held)
	}
	s.seats = s.seats[:0]
}
