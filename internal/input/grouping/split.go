// Package grouping groups trips into the paper's routes: equal calls, and no overtaking.
package grouping

import (
	"cmp"
	"context"
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/model"
)

// run is one run of the trip at an index.
type run struct {
	start model.Seconds
	trip  int32
}

// poorShare tells a route that is worth looking for among all the runs: it takes one in poorShare of them or more.
const poorShare = 16

// Split divides trips with the same calls into few routes, in each of which no run overtakes another.
// Runs are compared on the whole timeline, so trips that never meet can share a route.
// A trip stays whole, and the trips of a route keep their order.
//
// It peels routes off the runs, one in each pass. So that many small routes do not take quadratic time,
// a poor pass parts what is left into the faster and the slower trips, which are split on their own.
func Split(ctx context.Context, calls []model.Call, trips []model.Trip) ([]model.Route, error) {
	var routes []model.Route
	postponed := make([]bool, len(trips))
	for heaps := [][]run{sortedRuns(trips)}; len(heaps) > 0; {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		runs := heaps[len(heaps)-1]
		if heaps = heaps[:len(heaps)-1]; len(runs) == 0 {
			continue
		}
		kept, left := peel(trips, runs, postponed)
		routes = append(routes, model.Route{Calls: calls, Trips: pick(trips, kept)})
		if taken := len(runs) - len(left); taken*poorShare >= len(runs) {
			heaps = append(heaps, left)
		} else {
			faster, slower := halve(trips, left)
			heaps = append(heaps, slower, faster)
		}
	}
	return routes, nil
}

// peel returns the trips of one route, and the runs that are left, in place. It leaves postponed all false.
func peel(trips []model.Trip, runs []run, postponed []bool) (kept []int32, left []run) {
	// Taking runs out of a chain leaves a chain, so a trip can be postponed at any of its runs.
	last := runs[0]
	for _, r := range runs[1:] {
		switch {
		case postponed[r.trip]:
		case overtakes(trips, r, last):
			postponed[r.trip] = true
		default:
			last = r
		}
	}
	left = slices.DeleteFunc(runs, func(r run) bool {
		if !postponed[r.trip] && r.isFirst(trips) {
			kept = append(kept, r.trip)
		}
		return !postponed[r.trip]
	})
	for _, r := range left {
		postponed[r.trip] = false
	}
	return kept, left
}

func (r run) isFirst(trips []model.Trip) bool { return r.start == trips[r.trip].Runs[0].Start }

// halve parts runs by the duration of their trips, since trips of a like speed seldom overtake each other.
func halve(trips []model.Trip, runs []run) (faster, slower []run) {
	rank := func(r run) int64 {
		arrivals := trips[r.trip].Arrivals
		return int64(arrivals[len(arrivals)-1])<<32 | int64(r.trip)
	}
	var ranks []int64
	for _, r := range runs {
		if r.isFirst(trips) {
			ranks = append(ranks, rank(r))
		}
	}
	slices.Sort(ranks)
	faster = runs[:0]
	for _, r := range runs {
		if rank(r) < ranks[len(ranks)/2] {
			faster = append(faster, r)
		} else {
			slower = append(slower, r)
		}
	}
	return faster, slower
}

// sortedRuns lists all runs by start, and then by their times at each call in turn.
func sortedRuns(trips []model.Trip) []run {
	var runs []run
	for i := range trips {
		for _, r := range trips[i].Runs {
			runs = append(runs, run{r.Start, int32(i)})
		}
	}
	slices.SortFunc(runs, func(a, b run) int {
		if a.start != b.start {
			return cmp.Compare(a.start, b.start)
		}
		return cmp.Or(compareTimes(&trips[a.trip], &trips[b.trip]), cmp.Compare(a.trip, b.trip))
	})
	return runs
}

func compareTimes(a, b *model.Trip) int {
	for i := range a.Arrivals {
		if c := cmp.Or(cmp.Compare(a.Arrivals[i], b.Arrivals[i]), cmp.Compare(a.Departures[i], b.Departures[i])); c != 0 {
			return c
		}
	}
	return 0
}

// overtakes reports whether the later run arrives at or leaves any call before the earlier one does.
func overtakes(trips []model.Trip, later, earlier run) bool {
	a, b, lead := &trips[later.trip], &trips[earlier.trip], later.start-earlier.start
	for i := range a.Arrivals {
		if a.Arrivals[i]+lead < b.Arrivals[i] || a.Departures[i]+lead < b.Departures[i] {
			return true
		}
	}
	return false
}

// pick returns the trips at the given indexes, once each and in their first order.
func pick(trips []model.Trip, indexes []int32) []model.Trip {
	slices.Sort(indexes)
	indexes = slices.Compact(indexes)
	if len(indexes) == len(trips) {
		return trips
	}
	picked := make([]model.Trip, len(indexes))
	for i, index := range indexes {
		picked[i] = trips[index]
	}
	return picked
}
