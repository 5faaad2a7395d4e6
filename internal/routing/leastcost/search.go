// Package leastcost finds the journey of least cost over all departures, and those that cost a little more.
//
// The cost is one number, and adds up along a journey. The search runs McRAPTOR's rounds against the direction of the
// request, from all arrivals that may still be cheap enough. A label has a time and a cost. In that direction the
// arrival, which weighs most, is known from the start. And a forward pruning search has said how early anyone can be at
// each stop with each number of rides. So few labels are made that cannot be completed below the ceiling of cost.
//
// The comments speak as if the request ran forward, and so this search backward.
package leastcost

import (
	"cmp"
	"context"
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/base/tuning"
	"github.com/hubwalk/hubwalk/internal/routing/bag"
	"github.com/hubwalk/hubwalk/internal/routing/constraints"
	"github.com/hubwalk/hubwalk/internal/routing/pruning"
	"github.com/hubwalk/hubwalk/internal/routing/route"
	"github.com/hubwalk/hubwalk/internal/routing/scratch"
	"github.com/hubwalk/hubwalk/internal/routing/search"
	"github.com/hubwalk/hubwalk/internal/routing/transfer"
)

// Goal says which journeys with a ride are wanted.
type Goal struct {
	Weights
	// Ceiling is the highest cost. It falls to Margin above the cheapest journey that is found.
	Ceiling, Margin Cost
	// Last is the latest elapsed time at which a journey ends.
	Last     model.Seconds
	MaxRides int
}

// Found is a journey that the search has completed. Many differ only in where they get on the first vehicle.
type Found struct {
	Cost Cost
	Walk model.Seconds
	last route.RideID
}

// Search keeps its memory from one request to the next, and serves one goroutine. The zero value is ready.
type Search struct {
	r      search.Request // the reversed one
	goal   Goal
	bounds bounds
	finish []model.Seconds // the request's first walks, with which this search ends

	stops, hubs bags
	rides       bag.Rides
	first       route.RideID // this round's first ride
	found       []Found

	waiting bag.Waiting[label]
	queue   route.Queue
	route   route.Route
	aboard  []passenger
	walkers []walker

	nearbies transfer.Nearbies
	rules    constraints.Bags
	singles  constraints.SingleRuns
	guard    search.Guard
}

// Run searches for a request that a forward search has answered, with the times of each round. The static bounds are
// those toward the request's origin. It returns the journeys below the final ceiling, the cheapest first.
func (s *Search) Run(ctx context.Context, r *search.Request, forward *pruning.Earliest, static search.Bounds, goal Goal) ([]Found, error) {
	s.goal, s.found = goal, s.found[:0]
	s.rides.Reset()
	if possible := s.bounds.reset(r, forward, static, goal); !possible {
		return nil, nil
	}
	s.reset(ctx, r)
	s.walkFromTarget()
	for s.bounds.ridesLeft > 0 && len(s.waiting.Stops) > 0 {
		if err := s.ride(); err != nil {
			return nil, err
		}
		s.bounds.ridesLeft-- // only now, since a refusal lets more labels wait for this round
		if err := s.walk(); err != nil {
			return nil, err
		}
		if err := s.markImproved(); err != nil {
			return nil, err
		}
		s.r.Switches.Count(tuning.Rounds, 1)
	}
	s.found = slices.DeleteFunc(s.found, func(f Found) bool { return f.Cost > s.bounds.ceiling })
	slices.SortStableFunc(s.found, func(a, b Found) int { return cmp.Compare(a.Cost, b.Cost) })
	return s.found, nil
}

func (s *Search) reset(ctx context.Context, forward *search.Request) {
	s.r = forward.Reversed(s.bounds.end)
	r := &s.r
	_, s.finish = r.Ends()
	s.guard, s.walkers = r.Guard(ctx, s), s.walkers[:0]
	s.stops.reset(len(s.finish), r.MaxWalk)
	s.hubs.reset(r.Labels.Hubs(), r.MaxWalk)
	s.waiting.Reset(len(s.finish))
	r.Orient(&s.route)
	s.queue.Reset(r.Timetable, s.route.Step)
	s.rules.Reset(r.Constraints(), s, &s.guard, s.goal.Walk)
	s.singles.Reset(&s.rules)
}

// Trace adds a journey of the last Run to journeys.
func (s *Search) Trace(f Found, journeys *search.Journeys) { s.rides.Trace(&s.r, f.last, journeys) }

// Bytes is for search.Guard.
func (s *Search) Bytes() int {
	return s.stops.Bytes() + s.hubs.Bytes() + s.waiting.Bytes() + s.rides.Bytes() + s.rules.Bytes() + scratch.Bytes(s.walkers) + scratch.Bytes(s.found)
}

// markImproved lets the labels of the round that has ended wait for the next.
func (s *Search) markImproved() error {
	s.waiting.Reset(len(s.finish))
	made := 0
	for at, l := range s.stops.since(s.first) {
		stop := model.StopID(at)
		l.time += s.r.SlackOn() + s.r.ChangeOn(stop)
		s.wait(stop, l)
		made++
	}
	clear(s.stops.Changed)
	s.r.Switches.Count(tuning.Labels, made)
	return s.rules.EndRound(s.first, s.rides.Next())
}

func (s *Search) wait(stop model.StopID, l label) {
	if s.bounds.mayRide(stop, l) {
		s.waiting.Add(stop, l)
	}
}

// Limits is for constraints.Waiting.
func (s *Search) Limits(stop model.StopID) (time, walk model.Seconds) { return s.bounds.limits(stop) }

// Wait is for constraints.Waiting.
func (s *Search) Wait(stop model.StopID, from *constraints.Arrival, change constraints.Gap) {
	cost := from.Cost + s.goal.Walk*Cost(change.Walk)
	s.wait(stop, label{cost: cost, time: from.Time + change.Time + s.r.SlackOn(), walk: from.Walk + change.Walk, last: from.Ride})
}
