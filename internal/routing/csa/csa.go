// Package csa is HLCSA, of the paper's section 4, and the connection scan of HLprCSA. Package reference has both
// without any speed-up.
package csa

import (
	"context"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/base/tuning"
	"github.com/hubwalk/hubwalk/internal/routing/constraints"
	"github.com/hubwalk/hubwalk/internal/routing/journey"
	"github.com/hubwalk/hubwalk/internal/routing/prefetch"
	"github.com/hubwalk/hubwalk/internal/routing/route"
	"github.com/hubwalk/hubwalk/internal/routing/search"
	"github.com/hubwalk/hubwalk/internal/routing/transfer"
)

// boarding is where a vehicle was first caught.
type boarding struct {
	vehicle   index.VehicleID
	call      index.CallID
	departure model.Seconds
	logged    int32        // the number of second hops at that moment
	before    route.RideID // and that of rides
	seat      route.RideID // the ride from which one stayed seated, or route.NoRide
}

// ride is an arrival by vehicle.
type ride struct {
	boarding int32
	call     index.CallID
}

// Search is HLCSA: it finds the earliest arrival. It keeps its memory from one request to the next, and serves one
// goroutine and one artifact. The zero value is ready.
type Search struct {
	vehicles
	bounds search.Bounds
	plain  bool          // whether its walks take one hop
	first  model.Seconds // the first departure that it scans
	cutoff model.Seconds // elapsed: a departure from which none can beat the bound
	bound  model.Seconds // the best arrival so far
	last   route.RideID  // the last ride of that journey

	arrival   []model.Seconds // τ per stop
	tooLate   []model.Seconds // per stop, under rules: from when an arrival by vehicle is of no use
	until     []model.Seconds // per vehicle: 0 or, once boarded, a time by which its run has surely ended
	boarded   []int32         // per vehicle: which of the boardings that was
	boardings []boarding
	rides     []ride
	seats     map[passage]route.RideID // who stays on into a run

	sieve     sieve
	lastCalls lastCalls
	hubs      transfer.Deferred
	rules     constraints.Times
	tracer    journey.Tracer
}

// Run answers a forward request. It scans from the first departure (CSA's starting criterion) to the best arrival
// (its stopping criterion). The journey of a lenient search may fail with constraints.ErrForbidden.
func (s *Search) Run(ctx context.Context, r *search.Request, bounds search.Bounds, lenient bool) error {
	s.begin(r, bounds, lenient)
	for minute := s.first - s.first%index.Minute; minute < min(r.At+min(s.bound, s.cutoff), r.Connections.End()); minute += index.Minute {
		if minute%(10*index.Minute) == 0 && ctx.Err() != nil {
			break
		}
		if !s.plain {
			s.hubs.Advance(s.arrival, s.bound)
		}
		for kept := len(s.boardings); s.scanMinute(minute); {
			s.unboard(kept)
		}
	}
	r.Switches.Count(tuning.Labels, len(s.rides))
	return ctx.Err()
}

func (s *Search) begin(r *search.Request, bounds search.Bounds, lenient bool) {
	if s.until == nil {
		s.until, s.boarded = make([]model.Seconds, r.Connections.Fleet.Vehicles), make([]int32, r.Connections.Fleet.Vehicles)
		s.seats = map[passage]route.RideID{}
	}
	s.unboard(0)
	clear(s.seats)
	s.vehicles, s.bounds, s.plain = newVehicles(r), bounds, r.HasPlainTransfers()
	s.first, s.bound, s.last = s.firstDeparture(), r.ToBeat(bounds.Margin), route.NoRide
	s.cutoff = s.bound
	s.findLastCalls()
	s.arrival, s.boardings, s.rides = append(s.arrival[:0], r.Access...), s.boardings[:0], s.rides[:0]
	if r.Rules.Active() {
		s.tooLate = r.Seed(s.tooLate)
	}
	useless := s.arrival
	if strict := s.rules.Reset(r.Constraints(), lenient, s.tooLate); strict {
		useless = s.tooLate
	}
	s.sieve.reset(r, s.rules.Calls(), s.arrival, useless)
	s.hubs.Reset(*r.Labels, bounds.Hub, &r.Switches)
	if !s.plain {
		s.hubs.Start(r.At)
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
	list, first := s.r.Connections.Minute(minute)
	start, scanned := minute-s.r.At, 0
	for i := range s.sieve.forward(list, start) {
		c := list[i]
		scanned++
		departure := start + c.Second()
		arrival, to := departure+s.r.Connections.Ride(c, first+i), s.calls[c.Call()+1]
		if s.until[c.Vehicle()] <= max(departure, 0) {
			if boarded := s.board(c, departure); !boarded {
				continue
			}
		}
		if s.worthAlighting(to, arrival) {
			news := s.alight(c, to.Stop(), arrival)
			if news && arrival < s.sieve.from.limit {
				s.sieve.stale = true
				again = again || arrival == departure && s.instant(to.Stop())
			}
		}
		if s.mayEnd(to) {
			instant := s.staySeated(c, departure)
			again = again || instant
		}
	}
	s.r.Switches.Count(tuning.Connections, scanned)
	return again
}

// worthAlighting is CSA's limited walking, and target pruning.
func (s *Search) worthAlighting(call index.Call, arrival model.Seconds) bool {
	stop := call.Stop()
	return (arrival < s.sieve.to.times[stop] || s.rules.At(stop).Has(constraints.Watched)) &&
		call&index.NoAlighting == 0 && arrival+s.bounds.Stop[stop].Seconds() < s.bound
}

// instant reports whether one may get off at a stop and on another vehicle in the same second.
func (s *Search) instant(stop model.StopID) bool {
	return s.r.Slack == 0 && (min(s.r.Change, s.sieve.own.least) == 0 || s.rules.At(stop).Has(constraints.StatesTime))
}

// board gets on the vehicle of a connection, if anyone can.
func (s *Search) board(c index.Connection, departure model.Seconds) (boarded bool) {
	call, seat := s.calls[c.Call()], route.NoRide
	if s.mayStart(call) {
		if from, taken := s.seats[s.passage(c, departure)]; taken {
			seat = from
		}
	}
	if seat == route.NoRide && (call&index.NoBoarding != 0 || !s.ready(c, call.Stop(), departure-s.r.Slack)) {
		return false
	}
	s.until[c.Vehicle()], s.boarded[c.Vehicle()] = departure+s.r.Connections.Fleet.Longest, int32(len(s.boardings))
	s.boardings = append(s.boardings, boarding{c.Vehicle(), c.Call(), departure, int32(s.hubs.Logged()), route.RideID(len(s.rides)), seat})
	if len(s.lastCalls.calls) > 0 && s.lastCalls.before.Has(int(c.Call())) {
		s.rideToDestination(c, departure)
	}
	return true
}

// ready reports whether someone is at a connection's stop by a time, and may get on it.
func (s *Search) ready(c index.Connection, stop model.StopID, latest model.Seconds) bool {
	walked := s.arrival[stop] + s.r.ChangeAt(stop)
	if s.r.Access[stop] <= latest || !s.rules.At(stop).Has(constraints.Constrained) {
		return min(s.r.Access[stop], walked) <= latest
	}
	return s.rules.MayBoard(&constraints.Boarding{End: s.end(c, stop), Latest: latest, Before: route.RideID(len(s.rides))}, walked)
}

// alight gets off a connection, and reports whether that has led anywhere new.
func (s *Search) alight(c index.Connection, stop model.StopID, arrival model.Seconds) (news bool) {
	id, traits, walksOn := route.RideID(len(s.rides)), s.rules.At(stop), true
	s.prefetch(c, stop)
	if traits.Has(constraints.Recorded) {
		news = s.rules.Alight(id, s.end(c, stop), arrival)
		if !news {
			return false
		}
		walksOn = arrival < s.arrival[stop] || traits.Has(constraints.NoThroughWalk)
		// The sieve reads one time per stop, so a stated time that beats the walk takes its place there.
		byRule := s.rules.TakeStated(s.arrival)
		walksOn = walksOn || byRule
	}
	s.rides = append(s.rides, ride{s.boarded[c.Vehicle()], c.Call() + 1})
	if end := arrival + s.r.Egress[stop] + s.bounds.Margin; end < s.bound {
		s.bound, s.last = end, id
	}
	switch {
	case !walksOn:
	case s.plain:
		s.hubs.Transfer(stop, s.r.Transfers.At(int(stop)), arrival, id, s.arrival)
	default:
		free := s.boardings[s.boarded[c.Vehicle()]].call != c.Call() || s.r.MayWalkOn(s.rules.At(s.calls[c.Call()].Stop()))
		s.hubs.Leave(s.r.OutHubs(c.Call()+1, stop, free), arrival, id, s.arrival, s.bound)
	}
	s.arrival[stop] = min(s.arrival[stop], arrival)
	return true
}

// prefetch asks at once for the lists that getting off a connection reads in turn.
func (s *Search) prefetch(c index.Connection, stop model.StopID) {
	if s.plain || !s.r.Switches.Use(tuning.Prefetch) {
		return
	}
	prefetch.List(s.r.OutHubs(c.Call()+1, stop, true))
	s.rules.Prefetch(stop)
}

// staySeated keeps the passengers of a connection seated for the runs that follow it.
// It reports whether one of those leaves in the same second, and so may have been passed.
func (s *Search) staySeated(c index.Connection, departure model.Seconds) (instant bool) {
	for next := range s.onward(c, departure) {
		if _, taken := s.seats[next]; !taken {
			s.seats[next], instant = route.RideID(len(s.rides)), instant || next.departure == departure
			s.rides = append(s.rides, ride{s.boarded[c.Vehicle()], c.Call() + 1})
		}
	}
	return instant
}

// Window returns what the scan has learnt of the journeys that arrive within its margin of the best.
// A stop's earliest time holds if, with the stop's lower bound, it is not after End.
func (s *Search) Window() Window {
	return Window{Start: s.first - s.r.At, End: s.bound - 1, Earliest: s.arrival}
}

// Step is for journey.Record.
func (s *Search) Step(id route.RideID) journey.Step {
	b := s.boardings[s.rides[id].boarding]
	ride := s.ride(passage{s.trip(b.vehicle), b.call, b.departure}, s.rides[id].call)
	return journey.Step{Ride: ride, Seat: b.seat, Logged: int(b.logged), Before: b.before}
}

// Journeys adds the journey with the earliest arrival to journeys, if there is one.
func (s *Search) Journeys(journeys *search.Journeys) error {
	if s.last != route.NoRide {
		return s.tracer.Reconstruct(s.r, journey.Record{Steps: s, Hubs: &s.hubs.Hubs, Rules: &s.rules}, s.last, journeys)
	}
	if s.r.Walkable() {
		journeys.Add()
	}
	return nil
}
