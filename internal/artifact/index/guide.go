package index

import (
	"math/bits"

	"github.com/hubwalk/hubwalk/internal/base/model"
)

// Guide holds what is quicker to derive from a timetable than to read from a file, and lets a search find things in it.
type Guide struct {
	routes  []Route
	routeOf []RouteID       // per call
	Pace    []model.Seconds // per call: how long after its start the route's middle run leaves
	visits  []StopCall      // the timetable's

	// Time is cut into about as many slots as a route has runs.
	first        model.Seconds
	shift, slots int
	before       []uint32 // per slot and one more, then per route: how many of its runs start before the slot
}

// StopCall is a visit, by the numbers of its stop and its call.
type StopCall struct {
	Stop model.StopID
	Call CallID
}

// Survey makes the Guide of a timetable that is otherwise complete, and in bounds.
func (t *Timetable) Survey() {
	calls := len(t.Calls.Items)
	t.Guide = Guide{
		routes: make([]Route, t.Calls.Len()), routeOf: make([]RouteID, 0, calls),
		Pace: make([]model.Seconds, 0, calls), visits: make([]StopCall, 0, len(t.Visits.Items)),
	}
	for id := range t.Guide.routes {
		r := t.cutRoute(RouteID(id))
		t.Guide.routes[id] = r
		_, row := r.Row(len(r.Runs)/2, true)
		for position := range r.Calls {
			t.Guide.Pace = append(t.Guide.Pace, r.Offset(row+position))
			t.Guide.routeOf = append(t.Guide.routeOf, RouteID(id))
		}
	}
	for stop := range model.StopID(t.Visits.Len()) {
		for _, v := range t.Visits.At(int(stop)) {
			t.Guide.visits = append(t.Guide.visits, StopCall{stop, CallID(t.Calls.Start(int(v.Route))) + CallID(v.Position)})
		}
	}
	if t.Runs.Len() > 0 {
		t.Guide.countRuns(&t.Runs)
	}
}

// CallsAt returns the visits of the stops from one to a last.
func (t *Timetable) CallsAt(first, last int) []StopCall {
	return t.Guide.visits[t.Visits.Start(first):t.Visits.Ends[last]]
}

func (g *Guide) countRuns(lists *model.Lists[Run]) {
	routes, first, last := lists.Len(), MaxTime, -MaxTime
	for _, run := range lists.Items {
		first, last = min(first, run.Start), max(last, run.Start)
	}
	g.first, g.shift = first, bits.Len(uint(int(last-first)*routes/len(lists.Items)))
	g.slots = g.slot(last) + 1
	g.before = make([]uint32, (g.slots+1)*routes)
	for route := range routes {
		for _, run := range lists.At(route) {
			g.before[(g.slot(run.Start)+1)*routes+route]++
		}
	}
	for i, earlier := range g.before[:g.slots*routes] {
		g.before[i+routes] += earlier
	}
}

func (g *Guide) slot(time model.Seconds) int { return int(time-g.first) >> (g.shift & 63) }

// RunsAround narrows down where a time falls among the starts of a route's runs. Those before from are earlier,
// and those from end on are later.
func (g *Guide) RunsAround(route RouteID, time model.Seconds) (from, end int) {
	i := min(max(g.slot(time), 0), g.slots-1)*len(g.routes) + int(route)
	return int(g.before[i]), int(g.before[i+len(g.routes)])
}
