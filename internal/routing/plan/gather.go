package plan

import (
	"context"

	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/leastcost"
)

// margin is how much more than the best one a journey may cost, and still be weighed against it.
const margin = 10 * 60 * leastcost.Second

// gatherFirst adds to the pool the good journeys with a ride. It returns the best of them, which has no rides if there is none.
func (s *Search) gatherFirst(ctx context.Context) (candidate, error) {
	if err := s.divide(ctx); err != nil {
		return candidate{}, err
	}
	goal := s.goal(s.ceiling(0, cheapest(s.pool, s.r.MaxRides)))
	if goal.Ceiling == leastcost.Unbounded {
		return candidate{}, nil
	}
	if s.wish.Count > 1 {
		goal.Ceiling, goal.Margin = goal.Ceiling+margin, margin
	}
	err := s.gatherAll(ctx, goal)
	return s.bestSince(0, 0), err
}

// gatherNext does the same for the journeys that leave after some time has elapsed. It need not find the very best, and takes
// that of the early arrivals. If that one has far greater penalties than are usual, it looks that much longer.
func (s *Search) gatherNext(ctx context.Context, from model.Seconds, usual leastcost.Cost) (_ candidate, err error) {
	if from >= s.r.Limit {
		return candidate{}, nil
	}
	fresh, p := len(s.pool), &s.periods[len(s.periods)-1]
	if from <= p.from && p.from < from+clearly && p.best.rides != nil {
		s.pool = append(s.pool, p.best) // once more, since it is judged anew
	} else {
		p = &s.memory[mostPeriods]
		if err := s.open(ctx, p, from); err != nil {
			return candidate{}, err
		}
	}
	if excess := p.best.penalties() - usual; excess >= margin {
		goal := s.goal(s.ceiling(from, p.best))
		goal.Last = p.best.end + min(model.Seconds(excess/leastcost.Second), longWalk)
		err = s.gather(ctx, p, goal)
	}
	return s.bestSince(fresh, from), err
}

// gatherWith follows gatherFirst. It returns the best journey with at most so many rides, if that costs at most half as
// much again as the least cost of all.
func (s *Search) gatherWith(ctx context.Context, rides int, least leastcost.Cost) (best candidate, err error) {
	goal, fresh := s.goal(least+least/2), len(s.pool)
	best = cheapest(s.pool, rides)
	if best.rides == nil || best.cost > least+margin { // or else gatherFirst has seen all that cost less
		goal.MaxRides = rides
		if best.rides != nil {
			goal.Ceiling = min(goal.Ceiling, best.cost)
		}
		err = s.gatherAll(ctx, goal)
		best, s.pool = cheapest(s.pool, rides), s.pool[:fresh]
	}
	if best.cost > goal.Ceiling {
		return candidate{}, err
	}
	return best, err
}

func (s *Search) goal(ceiling leastcost.Cost) leastcost.Goal {
	return leastcost.Goal{Weights: s.wish.Weights, Ceiling: ceiling, Last: model.Never, MaxRides: s.r.MaxRides}
}

// ceiling returns the cost of a journey, which may be none, or else that of a short walk that sets out after some time.
func (s *Search) ceiling(from model.Seconds, known candidate) leastcost.Cost {
	ceiling := leastcost.Unbounded
	if known.rides != nil {
		ceiling = known.cost
	}
	if s.walksNear() {
		ceiling = min(ceiling, s.walk().cost+leastcost.Cost(from)*leastcost.Second)
	}
	return ceiling
}

// gatherAll adds to the pool the journeys of a goal, of all periods. The last but one comes first, since
// its journeys are likely to lower the ceiling for the others.
func (s *Search) gatherAll(ctx context.Context, goal leastcost.Goal) error {
	first := max(len(s.periods)-2, 0)
	for i := range s.periods {
		fresh := len(s.pool)
		if err := s.gather(ctx, &s.periods[(first+len(s.periods)-i)%len(s.periods)], goal); err != nil {
			return err
		}
		if best := cheapest(s.pool[fresh:], goal.MaxRides); best.rides != nil {
			goal.Ceiling = min(goal.Ceiling, best.cost+goal.Margin)
		}
	}
	return nil
}

// mostFound is how many journeys of one search are weighed, the cheapest first.
const mostFound = 64

// gather adds to the pool the journeys of a goal that leave in a period.
func (s *Search) gather(ctx context.Context, p *period, goal leastcost.Goal) error {
	// The period's clock starts later than the plan's.
	goal.Ceiling -= leastcost.Cost(p.from) * leastcost.Second
	goal.Last -= p.from
	found, err := s.search.Run(ctx, &p.request, &p.earliest, s.bounds.Behind, goal)
	for _, f := range found[:min(len(found), max(mostFound, 4*s.wish.Count))] {
		s.search.Trace(f, &s.found)
		s.pool = append(s.pool, s.measure(s.found.At(s.found.Len()-1), f.Walk))
	}
	return err
}

// bestSince ends a search from some departure, whose journeys are those of the pool from a place on.
// It returns the best, and marks the dear ones.
func (s *Search) bestSince(first int, from model.Seconds) candidate {
	best := cheapest(s.pool[first:], s.r.MaxRides)
	most := s.ceiling(from, best) + margin
	for i := first; i < len(s.pool); i++ {
		s.pool[i].dear = s.pool[i].cost > most
	}
	if best.cost > most {
		return candidate{}
	}
	return best
}

// cheapest returns the best of some journeys that has a ride, and at most so many.
func cheapest(journeys []candidate, rides int) (best candidate) {
	for _, c := range journeys {
		if 0 < c.boardings && c.boardings <= rides && (best.rides == nil || compare(c, best) < 0) {
			best = c
		}
	}
	return best
}
