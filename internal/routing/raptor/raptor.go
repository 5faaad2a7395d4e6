// Package raptor is HLRaptor, of the paper's section 3, forward and backward in time. It finds the Pareto set over
// arrival and number of rides. Package reference has it without any speed-up.
//
// Each round collects the routes (collect.go), scans them (scan.go), and walks through the hubs (this file).
package raptor

import (
	"context"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/base/tuning"
	"github.com/hubwalk/hubwalk/internal/routing/constraints"
	"github.com/hubwalk/hubwalk/internal/routing/journey"
	"github.com/hubwalk/hubwalk/internal/routing/route"
	"github.com/hubwalk/hubwalk/internal/routing/scratch"
	"github.com/hubwalk/hubwalk/internal/routing/search"
	"github.com/hubwalk/hubwalk/internal/routing/transfer"
)

// ride is an arrival by vehicle.
type ride struct {
	search.Ride
	stop model.StopID
	time model.Seconds // from which one walks on, or model.Never
	seat route.RideID  // the ride from which one stayed seated, or route.NoRide
}

// Arrival is where and when someone gets off a vehicle. Going backward, its time includes the board slack.
type Arrival struct {
	Stop model.StopID
	Time model.Seconds
}

// round is what the search knew when a round began.
type round struct {
	first  route.RideID // the next ride
	logged int          // the number of second hops
}

// Search is HLRaptor. It keeps its memory from one request to the next, and serves one goroutine. The zero value is ready.
type Search struct {
	r       *search.Request
	bounds  search.Bounds
	finish  []model.Seconds // the last walk from each stop
	fastest model.Seconds   // the best arrival at the target so far
	bound   model.Seconds   // what the next must beat: that, or an upper bound (upperbound.go)
	horizon model.Seconds   // what a time and its lower bound must add up to less than

	best    []model.Seconds // τ*: per stop, over all rounds
	tooLate []model.Seconds // per stop: from when an arrival by vehicle is of no use. Without rules this is best.
	rides   []ride
	rounds  []round
	target  route.RideID // the last ride of this round's best journey
	results []route.RideID

	route     route.Route
	marks     marks
	lastRides lastRides
	hubs      transfer.Hubs
	rules     constraints.Rounds
	singles   constraints.SingleRuns
	tracer    journey.Tracer

	// A Range lists each arrival that local pruning lets through.
	listing  bool
	arrivals []Arrival

	ownTooLate []model.Seconds   // the memory of tooLate, under rules
	walkers    []transfer.Walker // scratch
}

// Run answers a request. The journeys of a lenient search may fail with constraints.ErrForbidden.
func (s *Search) Run(ctx context.Context, r *search.Request, bounds search.Bounds, lenient bool) error {
	s.Begin(r, bounds, lenient)
	return s.run(ctx)
}

func (s *Search) run(ctx context.Context) error {
	for s.HasRound() {
		if err := ctx.Err(); err != nil {
			return err
		}
		s.Round()
	}
	return nil
}

// Begin is round 0: the walk from the origin.
func (s *Search) Begin(r *search.Request, bounds search.Bounds, lenient bool) {
	first, last := r.Ends()
	s.r, s.bounds, s.finish = r, bounds, last
	s.fastest = r.ToBeat(bounds.Margin)
	s.setBound(s.fastest)
	s.rides, s.rounds, s.results = scratch.Empty(s.rides, 2*len(first)), s.rounds[:0], s.results[:0]
	s.best = r.Seed(s.best)
	s.tooLate = s.best
	if r.Rules.Active() {
		s.ownTooLate = r.Seed(s.ownTooLate)
		s.tooLate = s.ownTooLate
	}
	strict := s.rules.Reset(r.Constraints(), lenient, s.tooLate)
	s.singles.Reset(&s.rules)
	r.Orient(&s.route)
	s.hubs.Reset(r.Labeling(), bounds.Hub, &r.Switches)
	s.resetLastRides()
	s.tryLastRides(first, func(stop model.StopID) model.Seconds { return first[stop] })
	s.resetMarks(strict)
	s.markAll(first, 0)
}

// HasRound reports whether another round may find anything.
func (s *Search) HasRound() bool { return s.marks.count > 0 && len(s.rounds) < s.r.MaxRides }

// Round extends the journeys by one ride, and by the walk after it.
func (s *Search) Round() {
	first := route.RideID(len(s.rides))
	s.target, s.rounds = route.NoRide, append(s.rounds, round{first, s.hubs.Logged()})
	queue := s.collectRoutes()
	s.order(queue)
	s.scanRoutes(queue)
	s.r.Switches.Count(tuning.Rounds, 1)
	s.r.Switches.Count(tuning.Labels, len(s.rides)-int(first))
	if s.target != route.NoRide {
		s.results = append(s.results, s.target)
		s.addLastRides(s.rides[s.target].stop)
	}
	if int(first) < len(s.rides) {
		s.walk(first)
		s.tryLastRides(s.best, s.readyAfterRide)
		s.markImproved()
	}
}

func (s *Search) setBound(bound model.Seconds) {
	s.bound, s.horizon = bound, bound
	if s.bounds.Timed {
		s.horizon = s.r.Limit
	}
}

// hopeless is target pruning, with the lower bound of a stop.
func (s *Search) hopeless(stop model.StopID, time model.Seconds) bool {
	return time+s.bounds.Stop[stop].Seconds() >= s.horizon
}

// atTarget returns the bound that a last walk from a stop would set.
func (s *Search) atTarget(stop model.StopID, time model.Seconds) model.Seconds {
	return time + s.finish[stop] + s.bounds.Margin
}

// alight offers an arrival to the stop and to the target.
func (s *Search) alight(held *constraints.Ticket, position int, stop model.StopID, time model.Seconds) {
	id, traits := route.RideID(len(s.rides)), s.rules.At(stop)
	time += s.r.SlackOff()
	if s.listing {
		s.arrivals = append(s.arrivals, Arrival{stop, time})
	}
	onward, kept := time+s.r.ChangeOff(stop), false
	if traits.Has(constraints.Recorded) {
		kept = s.rules.Alight(id, constraints.End{Stop: stop, Who: s.route.Identity(int(held.Run))}, time)
	}
	if onward < min(s.best[stop]+s.r.Rounding, s.bound) {
		s.best[stop], kept = min(s.best[stop], onward), true
	} else if !traits.Has(constraints.NoThroughWalk) {
		onward = model.Never // local pruning: whoever reached the stop earlier has already walked on from it
	}
	if arrival := s.atTarget(stop, time); arrival < s.bound {
		s.target, s.fastest, kept = id, arrival, true
		s.setBound(arrival)
	}
	if kept {
		s.addRide(held, position, stop, onward)
	}
}

func (s *Search) addRide(held *constraints.Ticket, position int, stop model.StopID, onward model.Seconds) {
	s.rides = append(s.rides, ride{})
	added := &s.rides[len(s.rides)-1] // filled in place, which is quicker than a copy
	added.Set(&s.route, held, position)
	added.stop, added.time, added.seat = stop, onward, held.Previous
}

// walk is the second phase of a round, from the stops that the rides from first on have improved.
func (s *Search) walk(first route.RideID) {
	walkers, plain := s.walkers[:0], s.r.HasPlainTransfers()
	for id := first; int(id) < len(s.rides); id++ {
		switch ride := &s.rides[id]; {
		case ride.time != s.best[ride.stop] && !s.rules.At(ride.stop).Has(constraints.NoThroughWalk):
		case s.hopeless(ride.stop, ride.time):
		case plain:
			s.hubs.Transfer(ride.stop, s.r.Transfers.At(int(ride.stop)), ride.time, id, s.best)
		default:
			walkers = append(walkers, transfer.Walker{Hubs: s.outHubs(ride), Time: ride.time, Stop: ride.stop, Ride: id})
		}
	}
	s.walkers = walkers
	s.rules.Walk(&s.hubs, walkers, s.best, s.bound)
}

func (s *Search) outHubs(ride *ride) []index.Hub {
	t := s.r.Timetable
	call := t.Calls.Start(int(ride.Route)) + int(ride.Alight)
	free := ride.Alight > ride.Board+1 || ride.Alight > ride.Board && s.r.MayWalkOn(s.rules.At(t.Calls.Items[call-1].Stop()))
	return s.r.OutHubs(index.CallID(call), ride.stop, free && t.KeepsPrunedHubs(ride.Route, ride.Run))
}
