// Package plan chooses the few journeys that a person wants to see: the one of least cost, and those that
// one would weigh against it. Package leastcost finds them.
//
// Like a search, it counts time as seconds elapsed since the request's, and speaks as if that ran forward.
// In a plan that arrives by a time, leaving later reads arriving earlier, and so on.
package plan

import (
	"context"
	"slices"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/journey"
	"github.com/hubwalk/hubwalk/internal/routing/leastcost"
	"github.com/hubwalk/hubwalk/internal/routing/lowerbound"
	"github.com/hubwalk/hubwalk/internal/routing/mcraptor"
	"github.com/hubwalk/hubwalk/internal/routing/pruning"
	"github.com/hubwalk/hubwalk/internal/routing/search"
)

const (
	// step is how much later the next departure leaves at least.
	step = index.Minute
	// spareSearches bounds the searches for a next departure that find nothing new.
	spareSearches = 3
)

// Wish says how many journeys are wanted, and what the traveller minds.
type Wish struct {
	Count int
	leastcost.Weights
	// Shown are journeys of the pages before. The plan has none that one of them equals or beats in both its times.
	Shown []Span
}

// Span is when a journey leaves and arrives, in the timetable's seconds.
type Span struct{ Departure, Arrival model.Seconds }

// Search makes plans. It keeps its memory from one request to the next, and serves one goroutine. The zero value is ready.
type Search struct {
	r      *search.Request
	bounds lowerbound.Both
	wish   Wish

	found search.Journeys // the rides of all candidates
	pool  []candidate     // found, and not yet listed
	list  []candidate

	periods []period // those of the first journey
	memory  [mostPeriods + 1]period

	forward pruning.Forward
	search  leastcost.Search
	pareto  mcraptor.Search
	tracer  journey.Tracer
}

// Run adds a plan to journeys, in order of cost. The request's first and last walks must be exact up to its limit.
func (s *Search) Run(ctx context.Context, r *search.Request, bounds lowerbound.Both, wish Wish, journeys *search.Journeys) error {
	s.r, s.bounds, s.wish = r, bounds, wish
	s.pool, s.list = s.pool[:0], s.list[:0]
	s.found.Reset()
	if err := s.fill(ctx); err != nil {
		return err
	}
	slices.SortStableFunc(s.list[min(len(s.list), 1):], compare) // the first stays, whatever placing its changes has cost
	for _, c := range s.list {
		journeys.Add(c.rides...)
	}
	return nil
}

// Apart returns which journey of the last plan is listed only for its few rides, or -1. It may leave long after the others.
func (s *Search) Apart() int {
	return slices.IndexFunc(s.list, func(c candidate) bool { return c.apart })
}

// fill lists the best journey, and then others for as long as they add something. Before each choice it
// makes sure that the pool holds a next departure.
func (s *Search) fill(ctx context.Context) error {
	next, err := s.gatherFirst(ctx)
	if err != nil {
		return err
	}
	s.offerWalk(next)
	// At night the first journey may walk for hours, which a later one need not.
	usual := next.penalties() - s.wish.Walk*leastcost.Cost(max(next.walk-usualWalk, 0))
	for searches := s.wish.Count + spareSearches; len(s.list) < s.wish.Count; {
		for ; len(next.rides) > 0 && s.lacksLater(next) && searches > 0; searches-- {
			if next, err = s.gatherNext(ctx, next.after(), usual); err != nil {
				return err
			}
		}
		choice, ok := s.choose()
		if !ok {
			return nil
		}
		s.add(choice)
		if len(s.list) == 1 && s.wish.Count >= 3 {
			if err := s.addFewerRides(ctx, choice); err != nil {
				return err
			}
		}
	}
	return nil
}

// offerWalk adds the walk all the way to the pool, unless it is long, and a rival costs far less and arrives no later.
func (s *Search) offerWalk(rival candidate) {
	if walk := s.walk(); s.canWalk() && (rival.rides == nil || walk.walk <= longWalk || walk.cost <= rival.cost+margin || walk.end < rival.end) {
		s.pool = append(s.pool, walk)
	}
}

func (s *Search) canWalk() bool { return s.r.Walkable() && s.r.Direct <= s.r.MaxWalk }

// walksNear reports whether a short walk all the way sets the ceiling for rides.
func (s *Search) walksNear() bool { return s.canWalk() && s.r.Direct <= longWalk }

// addFewerRides lists the best journey that has a ride, but fewer than the first, unless it costs half as much again
// or the walk all the way beats it.
func (s *Search) addFewerRides(ctx context.Context, first candidate) error {
	if first.boardings < 2 {
		return nil
	}
	best, err := s.gatherWith(ctx, first.boardings-1, first.cost)
	if best.rides != nil && !s.wasShown(best) && (!s.canWalk() || !s.walk().covers(best)) {
		best.apart = true
		s.add(best)
	}
	return err
}
