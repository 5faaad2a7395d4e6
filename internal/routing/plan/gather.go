package plan

import (
	"context"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/base/tuning"
	"github.com/hubwalk/hubwalk/internal/routing/leastcost"
)

const (
	// margin is how much more than the best one a journey may cost, and still be weighed against it.
	margin = 10 * 60 * leastcost.Second
	// early is how long after the fastest journey the early arrivals end.
	early = 5 * index.Minute
)

// gatherFirst adds to the pool the good journeys with a ride. It returns the best of them, which has no rides if there is none.
func (s *Search) gatherFirst(ctx context.Context) (candidate, error) {
	goal, err := s.begin(ctx, 0)
	if err != nil || goal.Ceiling == leastcost.Unbounded {
		return candidate{}, err
	}
	if s.wish.Count > 1 {
		goal.Ceiling, goal.Margin = goal.Ceiling+margin, margin
	}
	// The speed-up early-arrivals. Those are few, and lower the ceiling for the many later ones.
	if fastest := s.forward.Fastest(); s.r.Switches.Use(tuning.EarlyArrivals) {
		first := goal
		first.Last, goal.First = fastest+early, fastest+early+1
		if err := s.gather(ctx, first); err != nil {
			return candidate{}, err
		}
		if best := s.cheapestSince(0, s.r.MaxRides); best.rides != nil {
			goal.Ceiling = min(goal.Ceiling, best.cost+goal.Margin)
		}
	}
	err = s.gather(ctx, goal)
	return s.bestSince(0), err
}

// gatherNext does the same for the journeys that leave after some time has elapsed. It need not find the very best,
// and looks only at the early arrivals.
func (s *Search) gatherNext(ctx context.Context, from model.Seconds) (candidate, error) {
	if from >= s.r.Limit {
		return candidate{}, nil
	}
	fresh := len(s.pool)
	goal, err := s.begin(ctx, from)
	if err != nil || goal.Ceiling == leastcost.Unbounded {
		return candidate{}, err
	}
	goal.Last = s.forward.Fastest() + early
	if anchor := s.cheapestSince(fresh, s.r.MaxRides); anchor.rides != nil {
		goal.Last = max(goal.Last, anchor.end-from)
	}
	err = s.gather(ctx, goal)
	return s.bestSince(fresh), err
}

// gatherWith follows gatherFirst. It returns the best journey with at most so many rides, if that costs at most half as
// much again as the least cost of all.
func (s *Search) gatherWith(ctx context.Context, rides int, least leastcost.Cost) (best candidate, err error) {
	ceiling, fresh := least+least/2, len(s.pool)
	best = s.cheapestSince(0, rides)
	if best.rides == nil || best.cost > least+margin { // or else gatherFirst has seen all that cost less
		goal := leastcost.Goal{Weights: s.wish.Weights, Ceiling: ceiling, Last: model.Never, MaxRides: rides}
		if best.rides != nil {
			goal.Ceiling = min(ceiling, best.cost)
		}
		err = s.gather(ctx, goal)
		best, s.pool = s.cheapestSince(0, rides), s.pool[:fresh]
	}
	if best.cost > ceiling {
		return candidate{}, err
	}
	return best, err
}

// begin turns to the journeys that leave after some time has elapsed. It adds the anchor labels to the pool, and returns
// a goal whose ceiling is the least of their costs. That is unbounded if there is no journey with a ride.
func (s *Search) begin(ctx context.Context, from model.Seconds) (leastcost.Goal, error) {
	s.part, s.from = s.r.After(from), from
	s.part.MaxWalk = s.mostWalk
	goal, fresh := leastcost.Goal{Weights: s.wish.Weights, Ceiling: leastcost.Unbounded, Last: model.Never, MaxRides: s.r.MaxRides}, len(s.pool)
	if err := s.findAnchors(ctx); err != nil {
		return goal, err
	}
	// A short walk sets the ceiling for rides. Beside a long one, the first vehicle of the morning is worth showing.
	if s.canWalk() && s.r.Direct <= longWalk {
		goal.Ceiling = s.walk().cost
	} else if len(s.pool) == fresh {
		if err := s.findAnchorsThatRide(ctx); err != nil {
			return goal, err
		}
	}
	if best := s.cheapestSince(fresh, s.r.MaxRides); best.rides != nil {
		goal.Ceiling = min(goal.Ceiling, best.cost-leastcost.Cost(from)*leastcost.Second)
	}
	return goal, nil
}

func (s *Search) findAnchors(ctx context.Context) error {
	if err := s.forward.Run(ctx, &s.part, s.bounds.Ahead, true); err != nil {
		return err
	}
	for rides, walk := range s.forward.Journeys() {
		if len(rides) > 0 && walk <= s.part.MaxWalk {
			s.found.Add(rides...)
			s.poolLast(walk)
		}
	}
	return nil
}

// findAnchorsThatRide serves where walking all the way is faster than any ride, or the fastest journeys walk too far.
func (s *Search) findAnchorsThatRide(ctx context.Context) error {
	fresh := len(s.pool)
	if !s.part.RideOnly && s.forward.Fastest() == s.part.Direct {
		s.part.RideOnly = true
		if err := s.findAnchors(ctx); err != nil {
			return err
		}
	}
	if len(s.pool) > fresh || s.forward.Fastest() == s.part.Limit {
		return nil
	}
	s.part.RideOnly = true
	first := s.found.Len()
	err := s.pareto.Run(ctx, &s.part, s.bounds, &s.found)
	for i := first; i < s.found.Len(); i++ {
		s.pool = append(s.pool, s.measure(s.found.At(i), s.tracer.Walk(s.r, s.found.At(i))))
	}
	return err
}

// mostFound is how many journeys of one search are weighed, the cheapest first.
const mostFound = 64

// gather adds to the pool the journeys of a goal.
func (s *Search) gather(ctx context.Context, goal leastcost.Goal) error {
	found, err := s.cheapest.Run(ctx, &s.part, &s.forward, s.bounds.Behind, goal)
	for _, f := range found[:min(len(found), max(mostFound, 4*s.wish.Count))] {
		s.cheapest.Trace(f, &s.found)
		s.poolLast(f.Walk)
	}
	return err
}

func (s *Search) poolLast(walk model.Seconds) {
	s.pool = append(s.pool, s.measure(s.found.At(s.found.Len()-1), walk))
}

// bestSince ends a search, whose journeys are those of the pool from a place on. It returns the best, and marks the dear ones.
func (s *Search) bestSince(first int) candidate {
	best := s.cheapestSince(first, s.r.MaxRides)
	least := best.cost
	if s.canWalk() && s.r.Direct <= longWalk {
		least = min(least, s.walk().cost+leastcost.Cost(s.from)*leastcost.Second)
	}
	for i := first; i < len(s.pool); i++ {
		s.pool[i].dear = s.pool[i].cost > least+margin
	}
	if best.cost > least+margin {
		return candidate{}
	}
	return best
}

// cheapestSince returns the best journey of the pool from a place on that has a ride, and at most so many.
func (s *Search) cheapestSince(first, rides int) (best candidate) {
	for _, c := range s.pool[first:] {
		if 0 < c.boardings && c.boardings <= rides && (best.rides == nil || compare(c, best) < 0) {
			best = c
		}
	}
	return best
}
