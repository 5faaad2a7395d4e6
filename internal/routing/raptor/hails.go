package raptor

import (
	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/prefetch"
	"github.com/hubwalk/hubwalk/internal/routing/search"
)

// hail is the first call of a route at which someone waits.
type hail struct {
	runs     []index.Run // those among which start falls
	route    index.RouteID
	position int32
	start    model.Seconds // about when the run that they catch starts
	from     int32         // the first of runs; in the end, the first that is not before start
}

// hailRoutes lists those of all routes, in the memory of old.
func (w *waiting) hailRoutes(old []hail, c *course) []hail {
	t := c.timetable
	hails, n := search.Reserve(old, t.Calls.Len())[:t.Calls.Len()], 0
	for id, position := range routesOf(w.Passed, t, c.step) {
		route, h := t.Route(id), &hails[n]
		call := int(route.First) + position
		h.route, h.position, h.start = id, int32(position), c.startFor(call, w.Waits[call])
		from, end := t.Guide.RunsAround(id, h.start)
		h.runs, h.from = route.Runs[from:end], int32(from)
		n++
	}
	return hails[:n]
}

// guessRuns is a course's guess for all hails. That is a chain of cache misses, and these overlap if each link is taken for all at once.
func guessRuns(hails []hail, t *index.Timetable) {
	for i := range hails {
		prefetch.List(hails[i].runs)
	}
	for i := range hails {
		h, r := &hails[i], t.Route(hails[i].route)
		h.from += int32(startingBefore(h.runs, h.start))
		prefetch.Pair(r.Address(int(max(h.from-1, 0)), int(h.position)), r.Address(min(int(h.from), len(r.Runs)-1), int(h.position)))
	}
}
