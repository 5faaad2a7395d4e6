// Package csa is the paper's HLCSA, and the connection scan of HLprCSA.
package csa

import (
	"context"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/artifact/landmark"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/search"
)

// boarding is where a vehicle was first caught.
type boarding struct {
	vehicle   index.VehicleID
	call      index.CallID
	departure model.Seconds
	seen      int32          // the length of the log of hubs at that moment
	before    search.LabelID // and the number of labels
	seat      search.LabelID // the ride from which one stayed seated, or search.NoLabel
}

// label is an arrival by vehicle.
type label struct {
	boarding int32
	call     index.CallID
}

// Search is HLCSA: it finds the earliest arrival. It keeps its memory from one query to the next, and
// serves one goroutine and one network. The zero value is ready.
type Search struct {
	fleet
	first model.Seconds // the first departure that it scans
	end   model.Seconds // the first that is too late, as far as the lookout knows
	bound model.Seconds
	toGo  []landmark.Least // per stop
	last  search.LabelID   // the last ride of the best journey, or search.NoLabel

	arrival   []model.Seconds // τ per stop
	until     []model.Seconds // per vehicle: 0 or, once boarded, a time by which its run has surely ended
	boarded   []int32         // per vehicle: which of the boardings that was
	boardings []boarding
	labels    []label

	sieve   sieve
	hubs    search.Hubs
	agenda  agenda
	lookout lookout
	trail   search.Trail

	ledger search.Ledger
	seats  map[passage]search.LabelID // who stays on into a run
}

// Run answers a forward query. It scans from the first departure (CSA's starting criterion) to the best
// arrival (its stopping criterion).
func (s *Search) Run(ctx context.Context, q *search.Query, connections *index.Connections) error {
	s.start(q, connections)
	s.first = q.FirstDeparture()
	for minute := s.first - s.first%index.Minute; minute < min(q.At+min(s.bound, s.end), connections.End()); minute += index.Minute {
		if minute%(10*index.Minute) == 0 && ctx.Err() != nil {
			break
		}
		if !q.Listed() {
			s.agenda.advance(&s.hubs, s.arrival, s.bound)
		}
		for kept := len(s.boardings); s.scanMinute(minute); {
			s.unboard(kept)
		}
	}
	return ctx.Err()
}

func (s *Search) start(q *search.Query, connections *index.Connections) {
	if s.until == nil {
		s.until, s.boarded = make([]model.Seconds, connections.Fleet.Vehicles), make([]int32, connections.Fleet.Vehicles)
		s.seats = map[passage]search.LabelID{}
	}
	s.unboard(0)
	s.fleet, s.end, s.bound, s.last = newFleet(q, connections), q.Bound(), q.Bound(), search.NoLabel
	s.toGo, s.boardings, s.labels = q.ToGo().Stop, s.boardings[:0], s.labels[:0]
	s.arrival = append(s.arrival[:0], q.Access...)
	s.ledger.Reset(q)
	if s.sieve.reset(q, &s.ledger, s.arrival, s.arrival); s.ledger.Strict {
		s.sieve.to.times = s.ledger.Needless
	}
	clear(s.seats)
	s.lookout.reset(q)
	s.hubs.Reset(*q.Labels, q.ToGo())
	if !q.Listed() {
		s.agenda.reset(q.At % index.Minute)
	}
}

// unboard takes back the boardings from first on. Scanning a minute again with them would ride a vehicle backward.
func (s *Search) unboard(first int) {
	for _, b := range s.boardings[first:] {
		s.until[b.vehicle] = 0
	}
}

// scanMinute scans the connections that leave in one minute, and reports whether it has to be done again:
// a ride of 0 s may have opened up a connection already passed.
func (s *Search) scanMinute(minute model.Seconds) (again bool) {
	list, first := s.connections.Minute(minute)
	start := minute - s.q.At
	for i := range s.sieve.forward(list, start) {
		c := list[i]
		departure := start + c.Second()
		arrival, to := departure+s.connections.Ride(c, first+i), s.calls[c.Call()+1]
		if s.until[c.Vehicle()] <= max(departure, 0) && !s.board(c, departure) {
			continue
		}
		useful := arrival < s.sieve.to.times[to.Stop()] || s.ledger.Watches(to.Stop()) // CSA's limited walking
		useful = useful && to&index.NoAlighting == 0 && arrival+s.toGo[to.Stop()].Seconds() < s.bound
		if useful && s.alight(c, to.Stop(), arrival) && arrival < s.sieve.from.limit {
			s.sieve.stale, again = true, again || arrival == departure && s.instant(to.Stop())
		}
		if s.mayEnd(to) && s.stayOn(c, departure) {
			again = true
		}
	}
	return again
}

// instant reports whether one may get off at a stop and on another vehicle in the same second.
func (s *Search) instant(stop model.StopID) bool {
	return s.q.Slack == 0 && (min(s.q.Change, s.sieve.own.least) == 0 || s.ledger.States(stop))
}

func (s *Search) board(c index.Connection, departure model.Seconds) bool {
	call, seat := s.calls[c.Call()], search.NoLabel
	if s.mayStart(call) {
		seat = s.seatOn(c, departure)
	}
	if seat == search.NoLabel && (call&index.NoBoarding != 0 || !s.ready(c, call.Stop(), departure-s.q.Slack)) {
		return false
	}
	s.until[c.Vehicle()], s.boarded[c.Vehicle()] = departure+s.connections.Fleet.Longest, int32(len(s.boardings))
	s.boardings = append(s.boardings, boarding{c.Vehicle(), c.Call(), departure, int32(s.hubs.Logged()), search.LabelID(len(s.labels)), seat})
	if len(s.lookout.calls) > 0 {
		s.lookAhead(c, departure)
	}
	return true
}

// ready reports whether someone is at a connection's stop by a time, and may get on it.
func (s *Search) ready(c index.Connection, stop model.StopID, latest model.Seconds) bool {
	walked := s.arrival[stop] + s.q.ChangeAt(stop)
	if s.ledger.Governs(stop) && s.q.Access[stop] > latest {
		return s.admits(c, stop, latest, walked)
	}
	return min(s.q.Access[stop], walked) <= latest
}

// alight reports whether getting off a connection led anywhere new.
func (s *Search) alight(c index.Connection, stop model.StopID, arrival model.Seconds) bool {
	id, walksOn := search.LabelID(len(s.labels)), true
	if s.ledger.Keeps(stop) {
		if !s.ledger.Arrive(id, stop, arrival, s.identity(c.Vehicle())) {
			return false
		}
		walksOn = s.promise(stop, arrival)
	}
	s.labels = append(s.labels, label{s.boarded[c.Vehicle()], c.Call() + 1})
	if end := arrival + s.q.Egress[stop] + s.q.Margin; end < s.bound {
		s.bound, s.last = end, id
	}
	switch {
	case !walksOn:
	case s.q.Listed():
		s.hubs.Note(stop, arrival, id)
		search.Transfer(arrival, s.q.Transfers.At(int(stop)), s.arrival)
	default:
		free := s.boardings[s.boarded[c.Vehicle()]].call != c.Call() || s.ledger.Frees(s.calls[c.Call()].Stop())
		s.agenda.leave(&s.hubs, s.q.Exits(c.Call()+1, stop, free), arrival, id, s.arrival, s.bound)
	}
	s.arrival[stop] = min(s.arrival[stop], arrival)
	return true
}

// Corridor returns what the scan has learnt of the journeys that arrive within the query's margin of the best.
// A stop's earliest time holds if before the last departure and, with what the stop has ToGo, not after End.
func (s *Search) Corridor() Corridor {
	return Corridor{Start: s.first - s.q.At, Last: min(s.bound, s.end) - 1, End: s.bound - 1, Earliest: s.arrival}
}

// Step implements search.Labels.
func (s *Search) Step(id search.LabelID) search.Step {
	b := s.boardings[s.labels[id].boarding]
	ride := s.ride(passage{s.trip(b.vehicle), b.call, b.departure}, s.labels[id].call)
	return search.Step{Ride: ride, Seat: b.seat, Seen: int(b.seen), Before: b.before}
}

// Journeys adds the journey with the earliest arrival to journeys, if there is one.
func (s *Search) Journeys(journeys *search.Journeys) error {
	if s.last != search.NoLabel {
		return s.trail.Follow(s.q, &s.hubs, &s.ledger, s, s.last, journeys)
	}
	if s.q.Walkable() {
		journeys.Add()
	}
	return nil
}
