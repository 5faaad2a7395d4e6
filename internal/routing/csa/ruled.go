package csa

import (
	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/search"
)

// This is the scans' side of the rules for changing: search.Ledger says how they are kept.

func (s *Search) admits(c index.Connection, stop model.StopID, latest, walked model.Seconds) bool {
	b := search.Boarding{Stop: stop, Who: s.identity(c.Vehicle()), Latest: latest, Before: search.LabelID(len(s.labels))}
	return min(walked, s.ledger.Promised[stop]) <= latest && s.ledger.Admits(&b, walked)
}

// promise takes the stated times from the latest arrival at their word, and reports whether it has to walk on too.
// The sieve reads one time per stop, so a promise that beats the walk takes its place there, and then prunes nothing.
func (s *Search) promise(stop model.StopID, arrival model.Seconds) (walksOn bool) {
	walksOn = arrival < s.arrival[stop] || s.ledger.Promised[stop] <= s.arrival[stop] || s.ledger.Terminal(stop)
	s.ledger.Promise(s.ledger.At(s.ledger.Len()-1), s.arrival)
	return walksOn
}

// stayOn keeps the passengers of a connection seated for the runs that follow it.
// It reports whether one of those leaves in the same second, and so may have been passed.
func (s *Search) stayOn(c index.Connection, departure model.Seconds) (instant bool) {
	for next := range s.onward(c, departure) {
		if _, taken := s.seats[next]; !taken {
			s.seats[next], instant = search.LabelID(len(s.labels)), instant || next.departure == departure
			s.labels = append(s.labels, label{s.boarded[c.Vehicle()], c.Call() + 1})
		}
	}
	return instant
}

func (s *Search) seatOn(c index.Connection, departure model.Seconds) search.LabelID {
	if seat, taken := s.seats[s.passage(c, departure)]; taken {
		return seat
	}
	return search.NoLabel
}

// HLprCSA scans backward, so its ledger holds the boardings, at the time that they leave for the rest of the corridor.

// record keeps the boarding of a connection, unless a later one was as good.
func (p *Profile) record(c index.Connection, stop model.StopID, departure model.Seconds, o outcome) bool {
	if o >= p.boarded[stop] && !p.ledger.TellsApart(stop) {
		return false
	}
	p.boarded[stop] = min(p.boarded[stop], o)
	return !p.ledger.Active || p.ledger.Record(search.Arrival{
		Label: search.LabelID(len(p.legs)), Stop: stop, Time: p.corridor.End - departure + p.q.Slack, Who: p.identity(c.Vehicle()), Cost: search.Cost(o),
	})
}

// promise lets the scan get off wherever a stated time leads to the latest boarding. It reports whether one takes no time.
func (p *Profile) promise(from model.StopID, departure model.Seconds) (instant bool) {
	if !p.ledger.States(from) {
		return false
	}
	p.ledger.Stated(p.ledger.At(p.ledger.Len()-1), func(stop model.StopID, stated index.Ruling) {
		ready := departure - p.q.Slack - model.Seconds(stated)
		p.allow(stop, ready)
		instant = instant || ready == departure
	})
	return instant
}

// change returns the best leg that the rules let one change to after a connection, if it beats an outcome.
// Without rules it would be hope, which may be noLeg.
func (p *Profile) change(c index.Connection, stop model.StopID, arrival model.Seconds, hope legID, best outcome) (outcome, legID) {
	b := search.Boarding{Stop: stop, Who: p.identity(c.Vehicle()), Latest: p.corridor.End - arrival, Before: search.LabelID(len(p.legs))}
	var hoped *search.Arrival
	if hope != noLeg {
		hoped = p.ledger.At(int(p.legs[hope].arrival))
	}
	if a := p.ledger.Cheapest(&b, hoped, search.Cost(best-oneRide)); a != nil {
		return outcome(a.Cost) + oneRide, legID(a.Label)
	}
	return best, noLeg
}

// offerSeat lets earlier runs go on as that of a first connection. It reports whether that is news.
func (p *Profile) offerSeat(c index.Connection, departure model.Seconds) bool {
	s, at := &p.seats[c.Vehicle()], p.passage(c, departure)
	if known, ok := p.onwardSeats[at]; ok && known.outcome <= s.outcome {
		return false
	}
	p.onwardSeats[at] = seat{outcome: s.outcome, next: legID(len(p.legs))}
	p.legs = append(p.legs, leg{passage: at, alight: s.alight, next: s.next, seated: true})
	return true
}

// stayOn weighs staying seated after a run's last connection.
func (p *Profile) stayOn(c index.Connection, departure model.Seconds) {
	for next := range p.onward(c, departure) {
		if s, ok := p.onwardSeats[next]; ok && s.outcome < p.aboard(c, departure) {
			p.sit(c, departure, s.outcome, s.next)
		}
	}
}
