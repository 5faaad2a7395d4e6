package csa

import (
	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/constraints"
	"github.com/hubwalk/hubwalk/internal/routing/route"
)

// This is where HLprCSA's scan meets package constraints.

// record keeps the boarding of a connection, unless a later one was as good.
func (p *Profile) record(c index.Connection, stop model.StopID, departure model.Seconds, o outcome) (news bool) {
	traits := p.rules.At(stop)
	if o >= p.boarded[stop] && !traits.Has(constraints.NamesRuns) {
		return false
	}
	p.boarded[stop] = min(p.boarded[stop], o)
	if !traits.Has(constraints.Recorded) {
		return true
	}
	left := p.window.End - departure + p.r.Slack
	return p.rules.Alight(constraints.Arrival{End: p.end(c, stop), Ride: route.RideID(len(p.legs)), Time: left, Cost: constraints.Cost(o)})
}

// takeStated lets the scan get off wherever a stated time leads to a leg. It reports whether one takes no time.
func (p *Profile) takeStated(leg route.RideID, from model.StopID, departure model.Seconds) (instant bool) {
	if !p.rules.At(from).Has(constraints.StatesTime) {
		return false
	}
	for stop, stated := range p.rules.Stated(leg) {
		ready := departure - p.r.Slack - model.Seconds(stated)
		p.allow(stop, ready)
		instant = instant || ready == departure
	}
	return instant
}

// change returns the best leg that the rules let one change to after a connection, if it beats an outcome.
// Without rules it would be the hoped one, which may be route.NoRide.
func (p *Profile) change(c index.Connection, stop model.StopID, arrival model.Seconds, hoped route.RideID, best outcome) (outcome, route.RideID) {
	b := constraints.Boarding{End: p.end(c, stop), Latest: p.window.End - arrival, Before: route.RideID(len(p.legs))}
	if a := p.rules.Cheapest(&b, hoped, constraints.Cost(best-oneRide)); a != nil {
		return outcome(a.Cost) + oneRide, a.Ride
	}
	return best, route.NoRide
}

// offerSeat lets earlier runs go on as that of a first connection. It reports whether that is news.
func (p *Profile) offerSeat(c index.Connection, departure model.Seconds) bool {
	s, at := &p.seats[c.Vehicle()], p.passage(c, departure)
	if known, ok := p.onwardSeats[at]; ok && known.outcome <= s.outcome {
		return false
	}
	p.onwardSeats[at] = seat{outcome: s.outcome, next: route.RideID(len(p.legs))}
	p.legs = append(p.legs, leg{passage: at, alight: s.alight, next: s.next, seated: true})
	return true
}

// staySeated weighs that after a run's last connection.
func (p *Profile) staySeated(c index.Connection, departure model.Seconds) {
	for next := range p.onward(c, departure) {
		if s, ok := p.onwardSeats[next]; ok && s.outcome < p.aboard(c, departure) {
			p.sit(c, departure, s.outcome, s.next)
		}
	}
}
