package raptor

import (
	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/prefetch"
)

// hail is the first call of a route at which someone waits.
type hail struct {
	route     index.RouteID
	position  int32
	start     model.Seconds // about when the run that they catch starts
	from, end int32         // the runs among which that time falls; in the end, from is the first that is not before it
}

// hailRoutes lists those of all routes, in the memory of old.
func (w *waiting) hailRoutes(old []hail, c *course) []hail {
	hails, calls, route := old[:0], &c.timetable.Calls, 0
	for call := w.Passed.Next(0, len(w.Calls)); call < len(w.Calls); call = w.Passed.Next(int(calls.Ends[route]), len(w.Calls)) {
		for call >= int(calls.Ends[route]) {
			route++
		}
		if c.backward {
			call = w.Passed.Previous(int(calls.Ends[route])-1, call)
		}
		hails = append(hails, hail{route: index.RouteID(route), position: int32(call - calls.Start(route)), start: c.startFor(call, w.Waits[call])})
	}
	return hails
}

// guessRuns is a course's guess for all hails. That is a chain of cache misses, and these overlap if each link is taken for all at once.
func guessRuns(hails []hail, t *index.Timetable) {
	for i := range hails {
		h := &hails[i]
		from, end := t.Guide.RunsAround(h.route, h.start)
		h.from, h.end = int32(from), int32(end)
	}
	for _, h := range hails {
		prefetch.List(t.Route(h.route).Runs[h.from:h.end])
	}
	for i := range hails {
		h, r := &hails[i], t.Route(hails[i].route)
		h.from += int32(startingBefore(r.Runs[h.from:h.end], h.start))
		prefetch.Pair(r.Address(int(max(h.from-1, 0)), int(h.position)), r.Address(min(int(h.from), len(r.Runs)-1), int(h.position)))
	}
}
