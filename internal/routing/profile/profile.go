// Package profile is the paper's HLprRaptor and HLprCSA: the best journeys over a range of departures.
//
// Both work through the range from its start, on journeys with a ride. Those that are no faster than
// walking all the way are found like the others, because they say where to go on from, and then dropped.
package profile

import (
	"context"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/csa"
	"github.com/hubwalk/hubwalk/internal/routing/raptor"
	"github.com/hubwalk/hubwalk/internal/routing/search"
)

// window returns how long a stretch of arrivals HLprCSA takes at a time. A longer one widens the corridor, which
// costs less with plain transfers; a shorter one repeats the searches that bound it.
func window(q *search.Query) model.Seconds {
	if q.Listed() {
		return 20 * index.Minute
	}
	return 5 * index.Minute
}

// Search answers profile queries. It keeps its memory from one query to the next, and serves one
// goroutine and one network. The zero value is ready.
type Search struct {
	forward, backward search.Query
	found             search.Journeys

	raptor raptor.Search
	csa    csa.Search
	scan   csa.Profile
}

// Raptor is HLprRaptor. It finds the earliest arrival, then backward the last departure for that
// arrival, and starts again a second after it.
func (s *Search) Raptor(ctx context.Context, q *search.Query, within model.Seconds, journeys *search.Journeys) error {
	return s.sweep(q, within, journeys, func() (model.Seconds, error) {
		s.forward.RideOnly = true
		if err := s.raptor.Run(ctx, &s.forward); err != nil || s.raptor.Bound() == s.forward.Limit {
			return s.forward.Limit, err
		}
		arrival := s.raptor.Bound()
		s.backward.Mirror(&s.forward, arrival, s.raptor.Earliest(), arrival)
		if err := s.raptor.Run(ctx, &s.backward); err != nil {
			return 0, err
		}
		return arrival + 1, s.raptor.Fastest(&s.found)
	})
}

// CSA is HLprCSA, a window at a time. HLCSA from the window's first departure and HLRaptor back from its
// last arrival give the corridor in which its journeys lie, and only connections in it touch any bag.
// The query's first walks must be exact up to its limit.
func (s *Search) CSA(ctx context.Context, q *search.Query, connections *index.Connections, within model.Seconds, journeys *search.Journeys) error {
	return s.sweep(q, within, journeys, func() (model.Seconds, error) {
		s.forward.Margin = min(window(q), q.At+within-s.forward.At) + 1
		if err := s.csa.Run(ctx, &s.forward, connections); err != nil {
			return 0, err
		}
		corridor := s.csa.Corridor()
		if !q.Listed() {
			s.backward.Mirror(&s.forward, corridor.End, corridor.Earliest, corridor.End)
			s.backward.Margin = s.backward.Limit // every departure is wanted, not only the last
			if err := s.raptor.Run(ctx, &s.backward); err != nil {
				return 0, err
			}
			corridor.Needed = s.raptor.Earliest()
		}
		if err := s.scan.Run(ctx, &s.forward, connections, corridor); err != nil {
			return 0, err
		}
		if s.scan.Journeys(&s.found); s.found.Len() == 0 && corridor.End+1 < s.forward.Bound() && s.forward.Lenient {
			return 0, search.ErrForbidden // the scan is strict, and cannot make the arrival that the window began with
		}
		return corridor.End + 1, nil
	})
}

// sweep calls next until the range is done. It adds to s.found the best journeys that leave from
// s.forward.At on and end before some elapsed time, which it returns.
func (s *Search) sweep(q *search.Query, within model.Seconds, journeys *search.Journeys, next func() (model.Seconds, error)) error {
	s.forward = *q
	last := q.At + within
	end := min(q.At+q.Limit, last+q.Direct) // a later arrival is too late, or slower than walking
	for s.forward.At <= last && s.forward.At < end {
		at := s.forward.At
		s.forward.Limit = end - at
		s.found.Reset()
		var searched model.Seconds
		err := s.forward.Leniently(&s.found, func() (err error) {
			searched, err = next()
			return err
		})
		if err != nil {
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
		if searched >= s.forward.Limit {
			return nil
		}
		// Any other journey that leaves before this is no faster than walking.
		if s.forward.At = max(s.forward.At, at+searched-q.Direct+1); s.forward.At == at {
			return search.ErrInconsistent
		}
	}
	return nil
}
