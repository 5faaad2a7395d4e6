// Package profile is HLprRaptor and HLprCSA, of the paper's sections 3 and 4: the best journeys over a range of departures.
//
// Both work through the range from its start, on journeys with a ride. Those that are no faster than
// walking all the way are found like the others, because they say where to go on from, and then dropped.
package profile

import (
	"context"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/base/tuning"
	"github.com/hubwalk/hubwalk/internal/routing/constraints"
	"github.com/hubwalk/hubwalk/internal/routing/csa"
	"github.com/hubwalk/hubwalk/internal/routing/lowerbound"
	"github.com/hubwalk/hubwalk/internal/routing/raptor"
	"github.com/hubwalk/hubwalk/internal/routing/search"
)

// Search answers profile requests. It keeps its memory from one to the next, and serves one goroutine and one artifact.
// The zero value is ready.
type Search struct {
	forward, backward search.Request
	trial             search.Request // forward, as one search takes it
	found             search.Journeys

	raptor raptor.Search
	csa    csa.Search
	scan   csa.Profile
	timed  lowerbound.Timed
	times  []model.Seconds // scratch
}

// Raptor is HLprRaptor. It finds the earliest arrival, then backward the last departure for that arrival, and starts
// again a second after it.
func (s *Search) Raptor(ctx context.Context, r *search.Request, bounds lowerbound.Both, within model.Seconds, journeys *search.Journeys) error {
	duration := model.Never // of the last journey
	return s.sweep(r, within, journeys, func(lenient bool) (model.Seconds, error) {
		arrival, err := s.earliestArrival(ctx, bounds.Ahead, lenient, duration)
		if err != nil || arrival == s.forward.Limit {
			return arrival, err
		}
		s.backward = s.forward.Reversed(arrival)
		s.backward.RideOnly = s.trial.RideOnly // if that journey beats walking, so does one that leaves later
		if err := s.raptor.Run(ctx, &s.backward, s.boundsAfter(s.raptor.Reached(s.times), bounds.Behind), lenient); err != nil {
			return 0, err
		}
		duration = s.raptor.Bound()
		return arrival + 1, s.raptor.Fastest(&s.found)
	})
}

// earliestArrival returns that of the journeys of s.forward with a ride, or its limit.
//
// With the speed-up likely-arrival it first seeks only those that beat walking, and take not much longer than the last
// journey did. That search has a bound from its start, and its first walks prune. If it finds nothing, all are sought.
func (s *Search) earliestArrival(ctx context.Context, bounds search.Bounds, lenient bool, last model.Seconds) (model.Seconds, error) {
	if s.forward.Switches.Use(tuning.LikelyArrival) {
		s.trial = s.forward
		s.trial.Limit = min(s.forward.Limit, s.forward.Direct, last+last/4+usualWait)
		if err := s.raptor.Run(ctx, &s.trial, bounds, lenient); err != nil || s.raptor.Bound() < s.trial.Limit {
			return s.raptor.Bound(), err
		}
	}
	s.trial = s.forward
	s.trial.RideOnly = true
	err := s.raptor.Run(ctx, &s.trial, bounds, lenient)
	return s.raptor.Bound(), err
}

// usualWait is about how long after one journey the next leaves. It changes only the speed.
const usualWait = 15 * index.Minute

// boundsAfter is the speed-up profile-bounds. It keeps a backward search to the stops and times that the forward one has reached.
func (s *Search) boundsAfter(reached lowerbound.Reached, static search.Bounds) search.Bounds {
	s.times = reached.Times
	if !s.forward.Switches.Use(tuning.ProfileBounds) {
		return static
	}
	return s.timed.From(reached.Earliest(&s.forward), static)
}

// CSA is HLprCSA. With the speed-up arrival-windows it takes a few minutes of arrivals at a time. HLCSA from the window's
// first departure and HLRaptor back from its last arrival say when its journeys can be at each stop, and no other
// connection touches a bag. The request's first walks must be exact up to its limit.
func (s *Search) CSA(ctx context.Context, r *search.Request, bounds lowerbound.Both, within model.Seconds, journeys *search.Journeys) error {
	length, windows := within, r.Switches.Use(tuning.ArrivalWindows)
	if windows {
		length = windowLength(r)
	}
	return s.sweep(r, within, journeys, func(lenient bool) (model.Seconds, error) {
		ahead := bounds.Ahead
		ahead.Margin = min(length, r.At+within-s.forward.At) + 1
		if err := s.csa.Run(ctx, &s.forward, ahead, lenient); err != nil {
			return 0, err
		}
		window := s.csa.Window()
		if !r.HasPlainTransfers() {
			s.backward = s.forward.Reversed(window.End)
			behind := s.boundsAfter(lowerbound.Reached{Times: append(s.times[:0], window.Earliest...), Bound: window.End, Least: ahead.Stop}, bounds.Behind)
			behind.Margin = s.backward.Limit // every departure is wanted, not only the last
			if err := s.raptor.Run(ctx, &s.backward, behind, lenient); err != nil {
				return 0, err
			}
			window.Needed = s.raptor.Reached(s.times).Times
		}
		if err := s.scan.Run(ctx, &s.forward, window); err != nil {
			return 0, err
		}
		s.scan.Journeys(&s.found)
		if lenient && s.found.Len() == 0 && window.End+1 < s.forward.ToBeat(ahead.Margin) {
			return 0, constraints.ErrForbidden // the scan is strict, and cannot make the arrival that the window began with
		}
		return window.End + 1, nil
	})
}

// windowLength returns how long a stretch of arrivals HLprCSA takes at a time. A longer one lets more connections
// through, which costs less with plain transfers. A shorter one repeats the searches that bound it.
func windowLength(r *search.Request) model.Seconds {
	if r.HasPlainTransfers() {
		return 20 * index.Minute
	}
	return 5 * index.Minute
}

// sweep calls next until the range is done. That adds to s.found the best journeys of s.forward that end before some
// elapsed time, which it returns.
func (s *Search) sweep(r *search.Request, within model.Seconds, journeys *search.Journeys, next func(lenient bool) (model.Seconds, error)) error {
	end := min(r.Limit, within+r.Direct) // a later arrival is too late, or slower than walking
	for from := model.Seconds(0); from <= within && from < end; {
		s.forward = r.After(from)
		s.forward.Limit = end - from
		var searched model.Seconds
		err := constraints.LenientFirst(func(lenient bool) (err error) {
			s.found.Reset()
			searched, err = next(lenient)
			return err
		})
		if err != nil {
			return err
		}
		began := from
		for i := range s.found.Len() {
			departure, arrival := r.Elapsed(s.found.At(i))
			if departure < from {
				return search.ErrInconsistent
			}
			if departure <= within && arrival-departure < r.Direct {
				journeys.Add(s.found.At(i)...)
			}
			from = departure + 1
		}
		if searched >= s.forward.Limit {
			return nil
		}
		from = max(from, began+searched-r.Direct+1) // any other journey that leaves before this is no faster than walking
		if from == began {
			return search.ErrInconsistent
		}
	}
	return nil
}
