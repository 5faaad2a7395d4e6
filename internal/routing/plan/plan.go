// Package plan chooses the few journeys that a person wants to see: the one of least cost, and those that
// one would weigh against it. They come from searches of HLmcRaptor.
//
// Like a search, it counts time as seconds elapsed since the query's, and speaks as if that ran forward.
// In a plan that arrives by a time, leaving later reads arriving earlier, and so on.
package plan

import (
	"context"
	"slices"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/raptor"
	"github.com/hubwalk/hubwalk/internal/routing/search"
)

const (
	// margin is how much more than the best one a journey may cost, and still be weighed against it.
	margin = 10 * index.Minute
	// step is how much later the next departure leaves at least.
	step = index.Minute
	// spareSearches bounds the searches for a next departure that find nothing new.
	spareSearches = 3
)

// Search makes plans. It keeps its memory from one query to the next, and serves one goroutine.
// The zero value is ready.
type Search struct {
	q     *search.Query
	wish  Wish
	found search.Journeys // the rides of all candidates
	pool  []candidate     // found, and not yet listed
	list  []candidate

	part  search.Query // the search in hand
	multi raptor.Multi
	trail search.Trail
}

// Run adds a plan to journeys, in order of cost. The query's first and last walks must be exact up to its limit.
func (s *Search) Run(ctx context.Context, q *search.Query, wish Wish, journeys *search.Journeys) error {
	s.q, s.wish, s.pool, s.list = q, wish, s.pool[:0], s.list[:0]
	s.found.Reset()
	if err := s.fill(ctx); err != nil {
		return err
	}
	slices.SortFunc(s.list, compare)
	for _, c := range s.list {
		journeys.Add(c.rides...)
	}
	return nil
}

// fill lists the best journey, and then others for as long as they add something. Before each choice it
// makes sure that the pool holds a next departure.
func (s *Search) fill(ctx context.Context) error {
	next, err := s.gather(ctx, 0)
	if err != nil || len(s.pool) == 0 {
		return err
	}
	choice, searches := slices.MinFunc(s.pool, compare), s.wish.Count+spareSearches
	for ok := true; ok; choice, ok = s.choose() {
		listed, err := s.postpone(ctx, choice)
		if err != nil {
			return err
		}
		if next.same(choice) {
			next = listed
		}
		if s.add(choice, listed); len(s.list) == s.wish.Count {
			break
		}
		for ; len(next.rides) > 0 && !s.adds(next) && searches > 0; searches-- {
			if next, err = s.gather(ctx, next.start+step); err != nil {
				return err
			}
		}
	}
	return nil
}

// gather adds to the pool the good journeys that leave after some time has elapsed.
// It returns the best of those that ride, which has no rides if there is none.
func (s *Search) gather(ctx context.Context, from model.Seconds) (best candidate, err error) {
	s.part = *s.q
	s.part.At, s.part.Limit = s.clock(from), s.q.Limit-from
	fresh := len(s.pool)
	if err := s.search(ctx); err != nil || len(s.pool) == fresh {
		return best, err
	}
	least := s.wish.cost(from+s.q.Direct, s.q.Direct, 0) // of walking from then on, although it is listed as leaving at once
	for _, c := range s.pool[fresh:] {
		if len(c.rides) > 0 && (best.rides == nil || compare(c, best) < 0) {
			best = c
		}
	}
	if best.rides != nil && (best.cost < least || !s.part.Walkable() || s.q.Direct > s.q.MaxWalk) {
		least = best.cost
	}
	kept := slices.DeleteFunc(s.pool[fresh:], func(c candidate) bool {
		return c.cost > least+float64(margin) || from > 0 && len(c.rides) == 0 && c.walk > longWalk
	})
	if s.pool = s.pool[:fresh+len(kept)]; best.cost > least+float64(margin) {
		return candidate{}, nil
	}
	return best, nil
}

// postpone returns the journey that leaves last, of those that are no worse than c in arrival, rides and walk.
func (s *Search) postpone(ctx context.Context, c candidate) (candidate, error) {
	if len(c.rides) == 0 {
		return c, nil
	}
	s.part = *s.q
	s.part.At, s.part.Backward, s.part.Limit = s.clock(c.end), !s.q.Backward, c.end-c.start
	fresh, latest := len(s.pool), c
	err := s.search(ctx)
	for _, other := range s.pool[fresh:] {
		if len(other.rides) > 0 && other.covers(c) && other.start > latest.start {
			latest = other
		}
	}
	s.pool = s.pool[:fresh]
	return latest, err
}

// search adds the answer to s.part to the pool.
func (s *Search) search(ctx context.Context) error {
	if s.part.Limit <= 0 {
		return nil
	}
	fresh := s.found.Len()
	err := s.multi.Run(ctx, &s.part, &s.found)
	for i := fresh; i < s.found.Len(); i++ {
		s.pool = append(s.pool, s.measure(s.found.At(i)))
	}
	return err
}

// clock returns the time of the timetable at which so much has elapsed.
func (s *Search) clock(elapsed model.Seconds) model.Seconds {
	if s.q.Backward {
		return s.q.At - elapsed
	}
	return s.q.At + elapsed
}
