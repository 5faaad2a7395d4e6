// Package profile is the paper's HLprRaptor and HLprCSA: the best journeys over a range of departures.
//
// Both work through the range from its start, on journeys with a ride. Those that are no faster than
// walking all the way are found like the others, because they say where to go on from, and then dropped.
package profile

import (
	"context"

	"github.com/hubwalk/hubwalk/internal/csa"
	"github.com/hubwalk/hubwalk/internal/index"
	"github.com/hubwalk/hubwalk/internal/model"
	"github.com/hubwalk/hubwalk/internal/raptor"
	"github.com/hubwalk/hubwalk/internal/search"
)

// window is how long a stretch of arrivals HLprCSA takes at a time. A longer one widens the corridor;
// a shorter one repeats the two searches that bound it.
const window = index.Hour

// Search answers profile queries. It keeps its memory from one query to the next, and serves one
// goroutine and one network. The zero value is ready.
type Search struct {
	forward, backward search.Query
	deadline          []model.Seconds
	found             search.Journeys

	raptor raptor.Search
	csa    csa.Search
	scan   csa.Profile
}

// Raptor is HLprRaptor. It finds the earliest arrival, then backward the last departure for that
// arrival, and starts again a second after it.
func (s *Search) Raptor(ctx context.Context, q *search.Query, within model.Seconds, journeys *search.Journeys) error {
	return s.sweep(q, within, journeys, func() error {
		if err := s.raptor.Run(ctx, &s.forward); err != nil || s.raptor.Bound() == s.forward.Limit {
			return err
		}
		s.turnBack(s.raptor.Bound(), s.raptor.Times())
		if err := s.raptor.Run(ctx, &s.backward); err != nil {
			return err
		}
		return s.raptor.Fastest(&s.found)
	})
}

// CSA is HLprCSA, a window at a time. HLCSA from the window's first departure and HLRaptor back from its
// last arrival give the corridor in which its journeys lie, and only connections in it touch any bag.
func (s *Search) CSA(ctx context.Context, q *search.Query, connections *index.Connections, within model.Seconds, journeys *search.Journeys) error {
	return s.sweep(q, within, journeys, func() error {
		s.forward.Margin = min(window, q.At+within-s.forward.At) + 1
		if err := s.csa.Run(ctx, &s.forward, connections); err != nil {
			return err
		}
		end := s.csa.Bound() - 1
		s.turnBack(end, s.csa.Times())
		s.backward.Margin = s.backward.Limit // every departure is wanted, not only the last
		if err := s.raptor.Run(ctx, &s.backward); err != nil {
			return err
		}
		corridor := csa.Corridor{End: end, Earliest: s.csa.Times(), Needed: s.raptor.Times()}
		if err := s.scan.Run(ctx, &s.forward, connections, corridor); err != nil {
			return err
		}
		s.scan.Journeys(&s.found)
		return nil
	})
}

// sweep calls next, which adds to s.found the first best journeys from s.forward.At on, until the range is done.
func (s *Search) sweep(q *search.Query, within model.Seconds, journeys *search.Journeys, next func() error) error {
	s.forward = *q
	s.forward.RideOnly = true
	last := q.At + within
	end := min(q.At+q.Limit, last+q.Direct) // a later arrival is too late, or slower than walking
	for s.forward.At <= last && s.forward.At < end {
		s.forward.Limit = end - s.forward.At
		s.found.Reset()
		if err := next(); err != nil || s.found.Len() == 0 {
			return err
		}
		for i := range s.found.Len() {
			departure, arrival := q.Span(s.found.At(i))
			if departure < s.forward.At {
				return search.ErrInconsistent
			}
			if departure <= last && arrival-departure < q.Direct {
				journeys.Add(s.found.At(i)...)
			}
			s.forward.At = departure + 1
		}
	}
	return nil
}

// turnBack prepares the search back from an arrival. It need not visit a stop earlier than the forward search did.
func (s *Search) turnBack(arrival model.Seconds, earliest []model.Seconds) {
	s.deadline = append(s.deadline[:0], earliest...)
	for stop, time := range s.deadline {
		s.deadline[stop] = arrival - min(time, arrival) + 1
	}
	s.backward = s.forward
	s.backward.Backward, s.backward.At, s.backward.Limit = true, s.forward.At+arrival, arrival+1
	s.backward.Margin, s.backward.Deadline = 0, s.deadline
}
