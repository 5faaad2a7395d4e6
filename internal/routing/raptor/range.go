package raptor

import (
	"context"

	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/base/tuning"
	"github.com/hubwalk/hubwalk/internal/routing/constraints"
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

	legs           []firstLeg      // those that may still be of use
	first, nowhere []model.Seconds // per stop
	none           lowerbound.Landmarks
	sparse         sparse
}

type firstLeg struct {
	stop model.StopID
	time model.Seconds
}

// Reset turns to a request. Its last legs and its direct walk are not read.
func (g *Range) Reset(r *search.Request) {
	first, _ := r.Ends()
	g.legs, g.begun = g.legs[:0], false
	for stop, time := range first {
		if time < r.Limit {
			g.legs = append(g.legs, firstLeg{model.StopID(stop), time})
		}
	}
	g.first = scratch.Fill(g.first, len(first), model.Never)
	if len(g.nowhere) != len(first) {
		g.nowhere = scratch.Fill(g.nowhere, len(first), model.Never)
	}
	g.request = *r
	g.request.Access, g.request.Egress, g.request.Direct = g.first, g.nowhere, model.Never
	if r.Backward {
		g.request.Access, g.request.Egress = g.nowhere, g.first
	}
}

// Depart searches for someone who sets out after a delay, up to a bound. Both must be no greater than in the call before.
// It returns the arrivals by vehicle that may gain on those of the later departures. They are valid until the next call.
func (g *Range) Depart(ctx context.Context, delay, bound model.Seconds) ([]Arrival, error) {
	s, r := &g.s, &g.request
	r.Limit, s.listing, s.arrivals = bound, true, s.arrivals[:0]
	if g.begun && r.MaxRides == search.AnyRides && r.Switches.Use(tuning.KeptTimes) {
		g.resume(delay)
	} else {
		g.begin(delay)
	}
	round := s.Round
	if r.Switches.Use(tuning.SparseRounds) {
		round = g.sparseRound
	}
	for s.HasRound() && ctx.Err() == nil {
		round()
	}
	return s.arrivals, ctx.Err()
}

// Times returns the earliest time at each stop, as Search.Times does.
func (g *Range) Times() []model.Seconds { return g.s.best }

func (g *Range) begin(delay model.Seconds) {
	for _, leg := range g.legs {
		g.first[leg.stop] = leg.time + delay
	}
	g.s.Begin(&g.request, g.none.None(g.request.Network), false)
	g.sparse.reset(&g.s, g.request.Timetable)
	g.begun = true
}

// resume is round 0 of an earlier departure. It drops the first legs that no departure can gain by.
func (g *Range) resume(delay model.Seconds) {
	s, r := &g.s, &g.request
	s.setBound(r.Limit)
	s.rounds = s.rounds[:0]
	s.hubs.Forget()
	if s.rules.Compact() {
		s.rides = s.rides[:0]
	}
	kept, slack, prune := g.legs[:0], r.SlackOn(), r.FirstWalksPrune()
	for _, leg := range g.legs {
		time, ready := leg.time+delay, s.marks.ready[leg.stop]
		g.first[leg.stop] = time
		if prune && time < s.best[leg.stop] {
			s.best[leg.stop] = time
		}
		if time+slack < ready {
			s.mark(leg.stop, time)
		}
		// At a constrained stop, whoever is ready sooner may yet be refused.
		if leg.time+slack < ready || s.rules.At(leg.stop).Has(constraints.Constrained) {
			kept = append(kept, leg)
		}
	}
	g.legs = kept
	for _, stop := range s.rules.Refused() {
		s.mark(stop, g.first[stop])
	}
}
