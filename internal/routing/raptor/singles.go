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
	// waits reports whether someone has become ready at a stop for this round.
	waits(model.StopID) bool
	// hail returns the ticket with the least walk for getting on a run at a position.
	hail(run, position int) ticket
	// getOff offers an arrival.
	getOff(t ticket, position int, time model.Seconds)
	// rideOut offers all arrivals of someone who has stayed seated, and reports whether they may want to stay on again.
	rideOut(ticket) bool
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

// singles looks after the later runs. RAPTOR rides only the earliest run of a route that it can catch, but a later
// one may go on as another trip, or be allowed a change that the earliest is not.
type singles struct {
	q      *search.Query
	course *course
	ledger *search.Ledger
	side   *index.RuleSide

	positions []int           // of the open route, where someone waits or the rules tell runs apart
	seats     []seat          // still to be ridden in this round
	passed    []model.Seconds // per joint: the least walk of anyone who has stayed seated there
	touched   []int32         // the joints at which that is not model.Never
}

func (s *singles) reset(q *search.Query, c *course, ledger *search.Ledger) {
	s.q, s.course, s.ledger, s.seats = q, c, ledger, s.seats[:0]
	for _, joint := range s.touched {
		s.passed[joint] = model.Never
	}
	s.side, _ = q.Sides()
	if s.touched = s.touched[:0]; len(s.passed) < len(s.side.Joints.Items) {
		s.passed = search.Fill(s.passed, len(s.side.Joints.Items), model.Never)
	}
}

// needed reports whether the rules name a line or a trip somewhere on the open route. Then whoever may take
// one run need not be allowed the next, or be as well off on it, and ride has to try them one by one.
func (s *singles) needed() bool { return s.ledger.Names(s.course.id) }

// ride takes the runs of the open route from one on, from its first marked position.
func (s *singles) ride(t traveller, run, position int) {
	c := s.course
	toldApart := s.findPositions(t, position)
	if !toldApart && len(s.side.JointsOfRoute(c.id)) == 0 {
		return
	}
	for ; run < len(c.Runs) && c.time(c.line(run, true), position) < t.deadline(0); run++ {
		if toldApart || len(s.side.JointsOf(c.runID(run))) > 0 {
			s.rideOne(t, ticket{run: run, walk: model.Never})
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

// rideOne follows one run. It gets off only where the scan of the route, on an earlier run, has not done better.
func (s *singles) rideOne(t traveller, best ticket) {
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
	s.pass(t, best, best.run+1)
}

// passAll is pass for someone who has caught a run, and so could have waited for any other up to a limit.
func (s *singles) passAll(t traveller, held ticket, limit int) {
	if s.q.Timetable.Rules.Joined() && !s.needed() {
		s.pass(t, held, limit)
	}
}

// pass takes a ticket through the joints at the end of its run, and of the later ones before a limit.
func (s *singles) pass(t traveller, held ticket, limit int) {
	c := s.course
	joints := s.side.JointsOfRoute(c.id)
	if len(joints) == 0 || held.walk == model.Never {
		return
	}
	deadline, offset := t.deadline(held.walk), s.side.Joints.Start(int(c.id))
	for i := c.firstJoint(joints, held.run); 0 <= i && i < len(joints); i += c.step {
		if held.run = c.stored(int(joints[i].Run)); held.run >= limit || c.time(c.line(held.run, false), c.last()) >= deadline {
			return
		}
		if least := &s.passed[offset+i]; held.walk < *least {
			*least, s.touched = held.walk, append(s.touched, int32(offset+i))
			s.seats = append(s.seats, seat{joints[i].Other, held.walk, t.stayOn(held)})
		}
	}
}

// rideSeats ends the first phase of a round, since staying seated is no new ride.
func (s *singles) rideSeats(t traveller) {
	c := s.course
	for i := 0; i < len(s.seats); i++ { //nolint:intrange // it grows meanwhile
		seat := s.seats[i]
		c.open(seat.Route)
		held := ticket{run: c.stored(int(seat.Run)), on: c.first(), walk: seat.walk, previous: seat.previous, seated: true}
		if t.rideOut(held) {
			s.pass(t, held, held.run+1)
		}
	}
	s.seats = s.seats[:0]
}

// rideOut is a traveller's rideOut that takes no short cut.
func (s *singles) rideOut(t traveller, held ticket) bool {
	c := s.course
	times := c.line(held.run, false)
	for position := held.on + c.step; position != c.end; position += c.step {
		time := c.time(times, position)
		if time >= t.deadline(held.walk) {
			return false
		}
		if c.Calls[position]&c.noOff == 0 {
			t.getOff(held, position, time)
		}
	}
	return true
}
