package raptor

import (
	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/artifact/landmark"
	"github.com/hubwalk/hubwalk/internal/base/tuning"
	"github.com/hubwalk/hubwalk/internal/routing/route"
)

// This is the speed-up target-first. A round may scan its routes in any order, and learns its best arrival only on the
// right one. So it begins with those that end near the target, and target pruning then cuts the others short.

// samples is how many routes of a queue set the meaning of near. About one route in so many goes first.
const samples = 6

// order moves to the front of a queue the routes that end as near the target as the nearest of a sample.
func (s *Search) order(queue []route.Entry) {
	if len(queue) <= samples || s.bounds.Timed || !s.r.Switches.Use(tuning.TargetFirst) {
		return
	}
	near := s.leastFromEnd(queue[0].Route)
	for i := 1; i < samples; i++ {
		near = min(near, s.leastFromEnd(queue[i*len(queue)/samples].Route))
	}
	if near.Seconds() < nearTarget { // so near the target, upper-bound does as well
		return
	}
	front := 0
	for i := range queue {
		if s.leastFromEnd(queue[i].Route) <= near {
			queue[i], queue[front] = queue[front], queue[i]
			front++
		}
	}
}

// leastFromEnd returns the lower bound at the stop where the search leaves a route.
func (s *Search) leastFromEnd(id index.RouteID) landmark.Least {
	calls := s.r.Timetable.Calls.At(int(id))
	if s.r.Backward {
		return s.bounds.Stop[calls[0].Stop()]
	}
	return s.bounds.Stop[calls[len(calls)-1].Stop()]
}
