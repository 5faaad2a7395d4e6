package raptor

import (
	"iter"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/routing/lanes"
)

// A set of calls is a finer Q than RAPTOR's: a scan goes from one of them to the next, and passes over the rest of the route.

// routesOf yields each route that has calls in a set, with the first of their positions that a step meets.
func routesOf(calls lanes.Set, t *index.Timetable, step int) iter.Seq2[index.RouteID, int] {
	return func(yield func(index.RouteID, int) bool) {
		all := len(t.Calls.Items)
		for call := calls.Next(0, all); call < all; {
			id, _ := t.Locate(index.CallID(call))
			first, end := int(t.Route(id).First), int(t.Calls.Ends[id])
			if step < 0 {
				call = calls.Previous(end-1, call)
			}
			if !yield(id, call-first) {
				return
			}
			call = calls.Next(end, all)
		}
	}
}

// nextOf returns the first position of the open route that is in a set of calls, from one on, or that beyond the route.
func (c *course) nextOf(calls lanes.Set, position, step int) int {
	if step < 0 {
		return calls.Previous(c.base+position, c.base-1) - c.base
	}
	return calls.Next(c.base+position, c.base+len(c.Calls)) - c.base
}
