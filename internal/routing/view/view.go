// Package view derives a timetable in memory from the mapped one: without some trips, with stops closed, and
// with runs changed or added. A search takes it for any other timetable, so none knows of filters or delays.
//
// Stops, trips and service days keep their numbers. Routes and runs do not.
package view

import (
	"slices"
	"sort"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// Extra is the Of of a run that replaces none.
var Extra = index.RunID{Route: -1}

// Run is the new form of a run, or a further one.
type Run struct {
	Of    index.RunID // in the mapped timetable
	Trip  index.TripID
	Day   int
	Calls []index.Call // two or more, or none if it is cancelled
	// Arrivals and Departures have a time per call, and never run backward.
	Arrivals, Departures []model.Seconds
}

// Period is a stretch of the timeline, with both its ends.
type Period struct{ First, Last model.Seconds }

// holds reports whether a run is under way at some time of the period. A nil period holds all.
func (p *Period) holds(run *Run) bool {
	return p == nil || run.Arrivals[0] <= p.Last && run.Departures[len(run.Calls)-1] >= p.First
}

// runsOf returns the range of a route's runs that the period holds.
func (p *Period) runsOf(route *index.Route) (first, end int) {
	if p == nil {
		return 0, len(route.Runs)
	}
	last := len(route.Calls) - 1
	first = sort.Search(len(route.Runs), func(run int) bool { return route.Departure(run, last) >= p.First })
	end = sort.Search(len(route.Runs), func(run int) bool { return route.Arrival(run, 0) > p.Last })
	return first, max(first, end)
}

// Edit says how a view differs from the mapped timetable. Any part may be nil.
type Edit struct {
	During *Period                 // the runs that are not under way then are left out
	Drops  func(index.TripID) bool // whether the unchanged runs of a trip are left out
	Omits  func(int) bool          // whether one of Runs is
	Closes func(model.StopID) bool // whether nobody gets on or off at a stop
	Runs   []Run                   // at most one for each run of the mapped timetable
	// Trips are those that the mapped timetable lacks, as its rules see them. They are numbered on from its own.
	Trips []index.Identity
}

// View is a derived timetable. It shares arrays with the mapped one, and must not outlive it.
type View struct {
	index.Timetable
	edited map[index.RunID]int32
}

// Edited returns which of the edit's Runs a run of the view is, if any.
func (v *View) Edited(run index.RunID) (int, bool) {
	i, ok := v.edited[run]
	return int(i), ok
}

// Size estimates the bytes that a view does not share with the mapped timetable.
func (v *View) Size() int {
	// Besides its own entry, each of these has some in the visits, the guide and the like.
	const perRoute, perCall, perRun, perOffset, perStop, perStay, perEdited = 160, 36, 20, 2, 4, 24, 32
	return perRoute*v.Calls.Len() + perCall*len(v.Calls.Items) + perRun*cap(v.Runs.Items) + perOffset*(cap(v.Profiles.Items)+cap(v.High)) +
		perStop*len(v.Change) + perStay*len(v.Rules.Alighting.StaySeated.Items) + perEdited*len(v.edited)
}

// Derive applies an edit. A changed run stays in its route unless it overtakes, is overtaken or makes other
// calls, since each further route is one more for every round of a search to scan.
func Derive(base *index.Timetable, edit Edit) *View {
	routes := base.Calls.Len()
	changes := model.Group(routes+1, func(add func(int, int32)) {
		for i, run := range edit.Runs {
			add(int(run.Of.Route-Extra.Route), int32(i))
		}
	})
	w := newWriter(base, edit)
	c := chains{runs: edit.Runs, drops: edit.Drops, omits: edit.Omits, during: edit.During}
	for route := range index.RouteID(routes) {
		c.open(base, route, changes.At(int(route-Extra.Route)))
		w.addChains(&c)
	}
	for _, alike := range byCalls(edit.Runs, changes.At(0)) {
		c.open(base, Extra.Route, alike)
		w.addChains(&c)
	}
	return w.finish()
}

// byCalls divides runs into those that make the same calls.
func byCalls(runs []Run, which []int32) (groups [][]int32) {
	order := func(a, b int32) int { return slices.Compare(runs[a].Calls, runs[b].Calls) }
	slices.SortStableFunc(which, order)
	for first, i := 0, 1; i <= len(which); i++ {
		if i == len(which) || order(which[first], which[i]) != 0 {
			groups, first = append(groups, which[first:i]), i
		}
	}
	return groups
}
