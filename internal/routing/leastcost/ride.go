package leastcost

import (
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/base/tuning"
	"github.com/hubwalk/hubwalk/internal/routing/constraints"
	"github.com/hubwalk/hubwalk/internal/routing/route"
)

// This is the first phase of a round.

// passenger is a label of a route's bag. Its cost has the change for this ride.
type passenger struct {
	constraints.Ticket
	times route.Times
	best  Cost // of the journeys that it has completed
}

func (s *Search) ride() error {
	c := &s.route
	s.first = s.rides.Next()
	for _, stop := range s.waiting.Stops {
		for _, visit := range s.r.Timetable.Visits.At(int(stop)) {
			s.queue.Add(visit)
		}
	}
	for first, last := range s.queue.Drain(c) {
		s.aboard = s.aboard[:0]
		s.scanRoute(first, last, 0, len(c.Runs))
		if err := s.guard.Step(); err != nil {
			return err
		}
	}
	for single := range s.singles.Drain(c) {
		s.aboard = s.aboard[:0]
		if run := int(single.Run); single.Seated {
			s.seat(single)
			s.scanRoute(c.First()+c.Step, c.First(), run, run+1)
		} else {
			s.scanRoute(c.First(), c.Last(), run, run+1)
		}
		if err := s.guard.Step(); err != nil {
			return err
		}
	}
	return nil
}

// scanRoute carries a bag of passengers along the open route. They board from one position to a last one, and take
// the runs from one to before a limit.
func (s *Search) scanRoute(position, last, run, limit int) {
	c, all := &s.route, limit-run == len(s.route.Runs)
	s.r.Switches.Count(tuning.Routes, 1)
	for ; position != last+c.Step; position += c.Step {
		if len(s.aboard) > 0 {
			s.callAt(position, all)
		}
		call := c.Calls[position]
		if call&c.NoOn != 0 || position == c.Last() {
			continue
		}
		for i := 0; i < s.waiting.Len(call.Stop()); i++ { //nolint:intrange // a refusal adds to them
			if l := s.waiting.At(call.Stop())[i]; l.last == route.NoRide {
				s.boardLast(l, position, run, limit)
			} else {
				s.board(l, position, run, limit)
			}
		}
	}
	for ; position != c.End && len(s.aboard) > 0; position += c.Step {
		s.callAt(position, all)
	}
	for i := range s.aboard {
		s.singles.AtEnd(c, s.aboard[i].Ticket, limit, s.r.Limit, func(t constraints.Ticket) route.RideID { return s.rides.Add(c, &t, c.Last()) })
	}
}

// boardLast seats the last walk of a journey on each run that it can follow, since each gives another arrival.
func (s *Search) boardLast(l label, position, from, limit int) {
	c, b := &s.route, &s.bounds
	stop := c.Calls[position].Stop()
	for run := max(c.Earliest(position, l.time, len(c.Runs)), from); run < limit; run++ {
		time := c.Time(c.On(run), position)
		arrival := b.end - time + s.r.SlackOn() + l.walk
		if arrival < b.first || !b.reaches(stop, time, b.ridesLeft) {
			return
		}
		if cost := s.arrivalCost(arrival, l.walk) + b.Change; b.mayStay(stop, time, cost, true) {
			s.seat(constraints.Ticket{Run: int32(run), On: int32(position), Walk: l.walk, Previous: route.NoRide, Cost: cost})
		}
	}
}

func (s *Search) arrivalCost(arrival, walk model.Seconds) Cost {
	return (Second+s.goal.Travel)*Cost(arrival) + s.goal.Walk*Cost(walk)
}

// board offers a label to the route's bag. It has to catch an earlier run than everyone aboard who is no worse.
func (s *Search) board(l label, position, from, limit int) {
	c, cost := &s.route, l.cost+s.goal.Change
	for i := range s.aboard {
		if p := &s.aboard[i]; p.Cost <= cost && (!s.stops.limited || p.Walk <= l.walk) {
			limit = min(limit, int(p.Run))
		}
	}
	if c.Time(c.Before(limit), position) < l.time {
		return
	}
	stop := c.Calls[position].Stop()
	late, _ := s.bounds.limits(stop)
	for run, walk := range s.rules.BoardFrom(c, max(c.Earliest(position, l.time, limit), from), limit, position, late, l.last, l.walk) {
		t := constraints.Ticket{Run: int32(run), On: int32(position), Walk: walk, Previous: l.last, Cost: cost + s.goal.Walk*Cost(walk-l.walk)}
		if s.bounds.mayStay(stop, c.Time(c.On(run), position), t.Cost, true) {
			s.seat(t)
		}
	}
}

// seat puts a ticket into the route's bag in place of those that it dominates, unless it is dominated itself.
func (s *Search) seat(t constraints.Ticket) {
	dominates := func(a, b *constraints.Ticket) bool {
		return a.Run <= b.Run && a.Cost <= b.Cost && (!s.stops.limited || a.Walk <= b.Walk)
	}
	kept := 0
	for i := range s.aboard {
		if dominates(&s.aboard[i].Ticket, &t) {
			return // and so t has dominated none before it
		}
		if !dominates(&t, &s.aboard[i].Ticket) {
			s.aboard[kept] = s.aboard[i]
			kept++
		}
	}
	s.aboard = append(s.aboard[:kept], passenger{t, s.route.Off(int(t.Run)), Unbounded})
}

// callAt lets the passengers get off at a position, and drops those who cannot be completed.
// Those who could have waited for a later run have those listed that the rules treat otherwise.
func (s *Search) callAt(position int, couldWait bool) {
	c, kept := &s.route, 0
	call := c.Calls[position]
	for i := range s.aboard {
		p := &s.aboard[i]
		time := c.Time(p.times, position)
		if !s.bounds.mayStay(call.Stop(), time, p.Cost, call&c.NoOn == 0) {
			continue
		}
		if call&c.NoOff == 0 {
			s.alight(p, position, time+s.r.SlackOff(), couldWait)
		}
		if kept != i {
			s.aboard[kept] = *p
		}
		kept++
	}
	s.aboard = s.aboard[:kept]
}

// alight offers a passenger to the origin, and to the stop's bag.
func (s *Search) alight(p *passenger, position int, time model.Seconds, couldWait bool) {
	stop := s.route.Calls[position].Stop()
	l := label{cost: p.Cost, time: time, walk: p.Walk, last: s.rides.Next()}
	completed, changes := false, s.bounds.mayChange(stop, l)
	if time+s.finish[stop] <= s.bounds.end {
		completed = s.complete(p, l, s.finish[stop])
	}
	if changes && couldWait && s.rules.At(stop).Has(constraints.NamesRuns) {
		late, _ := s.bounds.limits(stop)
		s.singles.AfterAlighting(&s.route, int(p.Run), position, late)
	}
	if changes {
		changes = s.change(p, stop, l)
	}
	if completed || changes {
		s.rides.Add(&s.route, &p.Ticket, position)
	}
}

// complete ends a journey with a walk, and reports whether it is wanted.
func (s *Search) complete(p *passenger, l label, walk model.Seconds) bool {
	b := &s.bounds
	cost := l.cost + b.Walk*Cost(walk) - b.Change - b.Travel*Cost(b.end-l.time-walk)
	if cost > b.ceiling || cost >= p.best || l.walk+walk > s.r.MaxWalk {
		return false
	}
	p.best, s.found = cost, append(s.found, Found{cost, l.walk + walk, l.last})
	b.lower(cost)
	return true
}

// change keeps the label of someone who gets off to ride again, unless local pruning rules it out.
func (s *Search) change(p *passenger, stop model.StopID, l label) (kept bool) {
	traits := s.rules.At(stop)
	if traits.Has(constraints.Recorded) {
		end := constraints.End{Stop: stop, Who: s.route.Identity(int(p.Run))}
		kept = s.rules.Alight(constraints.Arrival{End: end, Ride: l.last, Time: l.time, Walk: l.walk, Cost: l.cost})
		if !kept {
			return false
		}
	}
	l.time += s.r.ChangeOff(stop)
	if added := s.stops.add(int32(stop), l); added {
		return true
	}
	if traits.Has(constraints.NoThroughWalk) || s.r.Rounding > 0 && !s.stops.dominate(int32(stop), s.after(l, -s.r.Rounding)) {
		s.walkers = append(s.walkers, walker{l, stop})
		return true
	}
	return kept
}
