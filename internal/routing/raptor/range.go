package raptor

import (
	"context"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/base/tuning"
	"github.com/hubwalk/hubwalk/internal/routing/constraints"
	"github.com/hubwalk/hubwalk/internal/routing/lanes"
	"github.com/hubwalk/hubwalk/internal/routing/lowerbound"
	"github.com/hubwalk/hubwalk/internal/routing/scratch"
	"github.com/hubwalk/hubwalk/internal/routing/search"
)

// Range is range RAPTOR without a target: a strict HLRaptor for each of some departures, from the last to the first.
// All its times count from the request's. It tells no journeys. The zero value is ready.
//
// Whoever leaves earlier can wait. So with the speed-up kept-times each search keeps the times of the one before, and
// only looks for better ones. Those times do not say how many rides they took, so a limit on rides rules it out.
type Range struct {
	s       Search
	request search.Request // with the first legs and the limit of the present departure
	begun   bool

	legs        []model.Seconds // per stop: the first leg
	near        lanes.Set       // the stops that have one
	extent      lanes.Extent    // of those
	constrained []model.StopID  // those of them at which the rules ask when one is there
	first       []model.Seconds // per stop: the same after a delay, which is the present one where that matters
	nowhere     []model.Seconds

	none   lowerbound.Landmarks
	bounds search.Bounds // all zero
	sparse sparse
}

// Reset turns to a request. Its last legs and its direct walk are not read.
func (g *Range) Reset(r *search.Request) {
	first, _ := r.Ends()
	g.legs, g.first, g.begun = scratch.Fill(g.legs, len(first), model.Never), scratch.Fill(g.first, len(first), model.Never), false
	if len(g.nowhere) != len(first) {
		g.nowhere = scratch.Fill(g.nowhere, len(first), model.Never)
	}
	g.bounds = g.none.None(r.Network)
	g.near.Reset(len(first))
	lanes.Lower(g.near, g.legs, first, g.bounds.Stop, 0, r.Limit)
	g.extent.Cover(g.near, len(first))
	g.request = *r
	g.request.Access, g.request.Egress, g.request.Direct = g.first, g.nowhere, model.Never
	if r.Backward {
		g.request.Access, g.request.Egress = g.nowhere, g.first
	}
}

// Depart searches for someone who sets out after a delay, up to a bound. Both must be no greater than in the call before.
func (g *Range) Depart(ctx context.Context, delay, bound model.Seconds) error {
	s, r := &g.s, &g.request
	r.Limit, s.listing, s.arrivals, g.sparse.hubs.Improved = bound, true, s.arrivals[:0], g.sparse.hubs.Improved[:0]
	switch {
	case len(g.extent) == 0: // no stop is within reach
		return ctx.Err()
	case g.begun && r.MaxRides == search.AnyRides && r.Switches.Use(tuning.KeptTimes):
		g.resume(delay)
	default:
		g.begin(delay)
	}
	round := s.Round
	if r.Switches.Use(tuning.SparseRounds) {
		round = g.sparseRound
	}
	for s.HasRound() && ctx.Err() == nil {
		round()
	}
	g.sparse.hubs.Improved = append(g.sparse.hubs.Improved, s.hubs.SecondHops()...) // those of the other kind of round
	return ctx.Err()
}

// Arrivals returns those by vehicle of the last departure that may gain on the departures after it.
func (g *Range) Arrivals() []Arrival { return g.s.arrivals }

// Times returns the earliest time at each stop, as Search.Times does.
func (g *Range) Times() []model.Seconds {
	if !g.begun {
		return g.nowhere
	}
	return g.s.best
}

// Hubs returns those that the walks of the last departure have improved, with their times. One may come more than once.
// The walks must be unrestricted.
func (g *Range) Hubs() []index.Hub { return g.sparse.hubs.Improved }

func (g *Range) begin(delay model.Seconds) {
	for stop := range g.extent.All(g.near) {
		g.first[stop] = g.legs[stop] + delay
	}
	g.s.Begin(&g.request, g.bounds, false)
	g.sparse.reset(&g.s, g.request.Timetable)
	g.constrained, g.begun = g.constrained[:0], true
	for stop := range g.extent.All(g.near) {
		if g.s.rules.At(model.StopID(stop)).Has(constraints.Constrained) {
			g.constrained = append(g.constrained, model.StopID(stop))
		}
	}
}

// resume is round 0 of an earlier departure.
func (g *Range) resume(delay model.Seconds) {
	s, r, m := &g.s, &g.request, &g.s.marks
	s.setBound(r.Limit)
	s.rounds = s.rounds[:0]
	s.hubs.Forget()
	if ridesUnused := s.rules.Compact(); ridesUnused {
		s.rides = s.rides[:0]
	}
	if r.FirstWalksPrune() {
		g.extent.Lower(g.sparse.fallen, s.best, g.legs, g.bounds.Stop, delay, s.bound)
		g.extent.Clear(g.sparse.fallen)
	}
	m.count += g.extent.Lower(m.marked, m.ready, g.legs, g.bounds.Stop, delay+r.SlackOn(), s.bound)
	for _, stop := range g.constrained {
		g.first[stop] = g.legs[stop] + delay
	}
	// Whoever was ready there sooner may have been refused what a first leg is not.
	for _, stop := range s.rules.Refused() {
		s.mark(stop, g.first[stop])
	}
}
