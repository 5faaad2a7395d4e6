package plan

import (
	"context"
	"math"
	"slices"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/raptor"
	"github.com/hubwalk/hubwalk/internal/routing/search"
)

// doubt is by how much the penalties of a next departure may exceed those of the first journey, before a later one is sought that costs less.
const doubt = 10 * index.Minute

// gatherFirst adds to the pool the good journeys with a ride. It returns the best of them, which has no rides if there is none.
func (s *Search) gatherFirst(ctx context.Context) (candidate, error) {
	if err := s.first.Run(ctx, s.from(0)); err != nil {
		return candidate{}, err
	}
	return s.gather(ctx, &s.first, math.Inf(1))
}

// gatherNext does the same for those that leave after some time has elapsed, and need not find the very best.
// It looks back from the arrival of one of HLRaptor's, and searches on only if all ways there are toilsome.
func (s *Search) gatherNext(ctx context.Context, from model.Seconds) (candidate, error) {
	if from >= s.q.Limit {
		return candidate{}, nil
	}
	if err := s.later.Run(ctx, s.from(from)); err != nil {
		return candidate{}, err
	}
	guess := s.cheapestOf(s.later.Journeys())
	if guess.rides == nil {
		return s.gather(ctx, &s.later, math.Inf(1))
	}
	boardings, walk := min(guess.boardings+1, s.q.MaxRides), min(guess.walk+fewSteps, s.mostWalk)
	if err := s.retrace(ctx, &s.later, from, guess.end, boardings, walk); err != nil {
		return candidate{}, err
	}
	s.ways = append(s.ways, guess)
	best := slices.MinFunc(s.ways, compare)
	if best.penalties() > s.list[0].penalties()+float64(doubt) {
		return s.gather(ctx, &s.later, best.cost-float64(from))
	}
	for _, c := range s.ways {
		if c.cost <= best.cost+float64(margin) && !slices.ContainsFunc(s.ways, c.beatenBy) {
			s.pool = append(s.pool, s.latest(c))
		}
	}
	return s.latest(best), nil
}

// from returns the query for the journeys that leave after some time has elapsed.
func (s *Search) from(elapsed model.Seconds) *search.Query {
	s.part = *s.q
	s.part.At, s.part.Limit, s.part.MaxWalk = s.clock(elapsed), s.q.Limit-elapsed, s.mostWalk
	if s.q.Direct > longWalk {
		s.part.Direct, s.part.Unwalked = model.Never, true // the first vehicle of the morning is worth showing, even if the walk costs less
	}
	return &s.part
}

// cheapestOf returns the best of some journeys with a ride that do not walk too far.
func (s *Search) cheapestOf(journeys *search.Journeys) (best candidate) {
	fresh := s.found.Len()
	for i := range journeys.Len() {
		s.found.Add(journeys.At(i)...)
	}
	for c := range s.ridesFrom(fresh) {
		if c.walk <= s.mostWalk && (best.rides == nil || compare(c, best) < 0) {
			best = c
		}
	}
	return best
}

// gather adds to the pool the good journeys of HLRaptor's query, and returns the best. That costs no more than known.
func (s *Search) gather(ctx context.Context, fastest *raptor.Fastest, known float64) (best candidate, err error) {
	within := margin
	if s.wish.Count == 1 {
		within = 0
	}
	fresh := s.found.Len()
	err = s.multi.Cheap(ctx, fastest, s.wish.Penalties, known, within, &s.found)
	for c := range s.ridesFrom(fresh) {
		if s.pool = append(s.pool, c); best.rides == nil || compare(c, best) < 0 {
			best = c
		}
	}
	return best, err
}
