package view

import (
	"cmp"
	"math"
	"slices"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/artifact/narrow"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// writer lays a view out, route by route.
type writer struct {
	*View
	base *index.Timetable
	edit Edit

	long    bool // whether offsets need their upper bits
	runTrip []index.TripID
	runDay  []int32
	moved   [][]move // per mapped route, if any runs are joined: those of its runs that are in the view
}

// move says where a run of a mapped route is in the view.
type move struct {
	run int32
	to  index.RunID
}

func newWriter(base *index.Timetable, edit Edit) *writer {
	w := &writer{View: &View{edited: make(map[index.RunID]int32, len(edit.Runs))}, base: base, edit: edit, long: len(base.High) > 0}
	offsets, runs := len(base.Profiles.Items), len(edit.Runs)
	for route := range index.RouteID(base.Calls.Len()) {
		first, end := edit.During.runsOf(base.Route(route))
		runs += end - first
	}
	for _, run := range edit.Runs {
		offsets += 2 * len(run.Calls)
		w.long = w.long || len(run.Calls) > 0 && run.Departures[len(run.Calls)-1]-run.Arrivals[0] > math.MaxUint16
	}
	w.Profiles.Items, w.Runs.Items = make([]uint16, 0, offsets), make([]index.Run, 0, runs)
	w.runTrip, w.runDay = make([]index.TripID, 0, runs), make([]int32, 0, runs)
	if base.Rules.AnyStaySeated() {
		w.moved = make([][]move, base.Calls.Len())
	}
	return w
}

func (w *writer) addChains(c *chains) {
	for i, chain := range c.list {
		if len(chain.members) > 0 {
			w.addRoute(c, chain, i == 0 && c.id != Extra.Route)
		}
	}
}

// addRoute writes a chain. The first of a route takes over its profiles, and each changed run adds its own.
func (w *writer) addRoute(c *chains, chain chain, first bool) {
	id, start := index.RouteID(w.Calls.Len()), len(w.Profiles.Items)
	rows := 1
	if first && w.base.Dwells[c.id] == 1 || slices.ContainsFunc(chain.members, w.dwells) {
		rows = 2
	}
	if first {
		w.copyProfiles(c.id, len(chain.calls), rows)
	}
	w.sharePrunedHubs(c.id, len(chain.calls), (len(w.Profiles.Items)-start)/(rows*len(chain.calls)))
	for i, m := range chain.members {
		from, to := index.RunID{Route: c.id, Run: int32(m)}, index.RunID{Route: id, Run: int32(i)}
		if edited, ok := m.edited(); ok {
			run := &w.edit.Runs[edited]
			from, w.edited[to] = run.Of, edited
			w.addRun(index.Run{Start: run.Arrivals[0], Profile: uint32((len(w.Profiles.Items) - start) / (rows * len(chain.calls)))}, run.Trip, run.Day)
			w.addProfile(run, rows)
		} else {
			trip, day := w.base.Trip(c.id, int(m))
			w.addRun(c.route.Runs[m], trip, day)
		}
		if w.moved != nil && from != Extra {
			w.moved[from.Route] = append(w.moved[from.Route], move{from.Run, to})
		}
	}
	w.Calls.Add(chain.calls...)
	w.Runs.Add()
	w.Profiles.Add()
	w.Dwells = append(w.Dwells, uint8(rows-1))
}

// sharePrunedHubs gives a chain those of its route, for the profiles that it has taken over. The lists of a route that is
// left out fall to the next one's first call, where nobody gets off. A closed stop would be no way out for its neighbours.
func (w *writer) sharePrunedHubs(route index.RouteID, calls, planned int) {
	prunedHubs := &w.base.PrunedHubs
	if prunedHubs.Len() == 0 || w.edit.Closes != nil {
		return
	}
	w.PrunedHubs.Items, w.Planned = prunedHubs.Items, append(w.Planned, uint32(planned))
	if planned > 0 {
		w.PrunedHubs.Ends = append(w.PrunedHubs.Ends, prunedHubs.Ends[w.base.Calls.Start(int(route)):][:calls]...)
		return
	}
	end := uint32(w.PrunedHubs.Start(w.PrunedHubs.Len()))
	for range calls {
		w.PrunedHubs.Ends = append(w.PrunedHubs.Ends, end)
	}
}

func (w *writer) dwells(m member) bool {
	i, ok := m.edited()
	return ok && !slices.Equal(w.edit.Runs[i].Arrivals, w.edit.Runs[i].Departures)
}

func (w *writer) addRun(run index.Run, trip index.TripID, day int) {
	w.Runs.Items, w.runTrip, w.runDay = append(w.Runs.Items, run), append(w.runTrip, trip), append(w.runDay, int32(day)+index.DayBias)
}

// copyProfiles repeats each row of a route that did not dwell before, as its departures.
func (w *writer) copyProfiles(route index.RouteID, calls, rows int) {
	repeats := rows - int(w.base.Dwells[route])
	for at, end := w.base.Profiles.Start(int(route)), int(w.base.Profiles.Ends[route]); at < end; at += calls {
		for range repeats {
			w.Profiles.Items = append(w.Profiles.Items, w.base.Profiles.Items[at:at+calls]...)
			if len(w.base.High) > 0 {
				w.High = append(w.High, w.base.High[at:at+calls]...)
			} else if w.long {
				w.High = append(w.High, make([]uint16, calls)...)
			}
		}
	}
}

func (w *writer) addProfile(run *Run, rows int) {
	for _, row := range [][]model.Seconds{run.Arrivals, run.Departures}[:rows] {
		for _, time := range row {
			offset := time - run.Arrivals[0]
			w.Profiles.Items = append(w.Profiles.Items, uint16(offset))
			if w.long {
				w.High = append(w.High, uint16(offset>>16))
			}
		}
	}
}

func (w *writer) finish() *View {
	for i, call := range w.Calls.Items {
		if w.edit.Closes != nil && w.edit.Closes(call.Stop()) {
			w.Calls.Items[i] |= index.NoBoarding | index.NoAlighting
		}
	}
	w.Change, w.RunTrip, w.RunDay = w.base.Change, narrow.Pack(w.runTrip), narrow.Pack(w.runDay)
	w.ListVisits(len(w.Change))
	w.Survey()
	if w.Rules = w.base.Rules; w.Rules.Named() && len(w.edit.Trips) > 0 {
		w.Rules.Identities = slices.Concat(w.Rules.Identities, w.edit.Trips)
	}
	w.SetStaySeated(w.stays())
	return w.View
}

// stays returns those of the mapped timetable whose two runs are both in the view.
func (w *writer) stays() (pairs [][2]index.RunID) {
	byRun := func(a, b move) int { return cmp.Compare(a.run, b.run) }
	for _, moves := range w.moved {
		slices.SortFunc(moves, byRun)
	}
	for route, moves := range w.moved {
		for _, from := range moves {
			for _, stay := range w.base.Rules.Alighting.StaySeatedOf(index.RunID{Route: index.RouteID(route), Run: from.run}) {
				others := w.moved[stay.Other.Route]
				if i, found := slices.BinarySearchFunc(others, move{run: stay.Other.Run}, byRun); found {
					pairs = append(pairs, [2]index.RunID{from.to, others[i].to})
				}
			}
		}
	}
	return pairs
}
