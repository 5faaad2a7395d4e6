// Package plan chooses the few journeys that a person wants to see: the one of least cost, and those that
// one would weigh against it. They come from searches of HLmcRaptor.
//
// Like a search, it counts time as seconds elapsed since the query's, and speaks as if that ran forward.
// In a plan that arrives by a time, leaving later reads arriving earlier, and so on.
package plan

import (
	"context"
	"iter"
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
	ways  []candidate // those that retrace found last

	mostWalk model.Seconds // of the next departures

	part         search.Query // the search in hand
	multi        raptor.Multi
	first, later raptor.Fastest // for the query's time, and for the next departures
	trail        search.Trail
}

// Run adds a plan to journeys, in order of cost. The query's first and last walks must be exact up to its limit.
func (s *Search) Run(ctx context.Context, q *search.Query, wish Wish, journeys *search.Journeys) error {
	s.q, s.wish, s.pool, s.list = q, wish, s.pool[:0], s.list[:0]
	s.found.Reset()
	s.mostWalk = q.MaxWalk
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
	next, err := s.gatherFirst(ctx)
	if err != nil {
		return err
	}
	if s.offerWalk(next); len(s.pool) == 0 {
		return nil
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
		for ; len(next.rides) > 0 && !s.adds(next) && !s.holdsLater() && searches > 0; searches-- {
			if s.isHike(next) {
				s.mostWalk = min(s.mostWalk, s.shortcut()) // the same a few minutes later would be no better
			}
			if next, err = s.gatherNext(ctx, next.start+step); err != nil {
				return err
			}
		}
	}
	return nil
}

// offerWalk adds the walk all the way to the pool, unless it is long and costs far more than a rival.
func (s *Search) offerWalk(rival candidate) {
	walk := s.measure(nil)
	if s.q.Walkable() && walk.walk <= s.q.MaxWalk && (rival.rides == nil || walk.walk <= longWalk || walk.cost <= rival.cost+float64(margin)) {
		s.pool = append(s.pool, walk)
	}
}

// ridesFrom yields the journeys with a ride that have been found, from one on.
func (s *Search) ridesFrom(first int) iter.Seq[candidate] {
	return func(yield func(candidate) bool) {
		for i := first; i < s.found.Len(); i++ {
			if rides := s.found.At(i); len(rides) > 0 && !yield(s.measure(rides)) {
				return
			}
		}
	}
}

// clock returns the time of the timetable at which so much has elapsed.
func (s *Search) clock(elapsed model.Seconds) model.Seconds {
	if s.q.Backward {
		return s.q.At - elapsed
	}
	return s.q.At + elapsed
}
