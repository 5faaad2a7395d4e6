// Package grouping groups trips into the paper's routes: equal calls, and no overtaking.
package grouping

import (
	"cmp"
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/model"
)

// run is one run of the trip at an index.
type run struct {
	start model.Seconds
	trip  int32
}

// Split divides trips with the same calls into few routes, in each of which no run overtakes another.
// Runs are compared on the whole timeline, so trips that never meet can share a route.
// A trip stays whole, and the trips of a route keep their order.
func Split(calls []model.Call, trips []model.Trip) []model.Route {
	var routes []model.Route
	postponed := make([]bool, len(trips))
	for runs := sortedRuns(trips); len(runs) > 0; {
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
		var kept []int32
		runs = slices.DeleteFunc(runs, func(r run) bool {
			if !postponed[r.trip] && r.start == trips[r.trip].Runs[0].Start {
				kept = append(kept, r.trip)
			}
			return !postponed[r.trip]
		})
		routes = append(routes, model.Route{Calls: calls, Trips: pick(trips, kept)})
		clear(postponed)
	}
	return routes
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
