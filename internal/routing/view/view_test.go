package view_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/view"
	"github.com/hubwalk/hubwalk/internal/testkit/networktest"
)

// routes prints each route's runs by trip, with the minute past eight at which they arrive.
func routes(v *view.View) string {
	var all []string
	for id := range index.RouteID(v.Calls.Len()) {
		route := v.Route(id)
		var runs []string
		for run := range route.Runs {
			trip, _ := v.Trip(id, run)
			runs = append(runs, fmt.Sprintf("%d@%d", trip, route.Arrival(run, 1)/60-8*60))
		}
		all = append(all, strings.Join(runs, " "))
	}
	return strings.Join(all, " | ")
}

func TestAChangedRunLeavesItsRouteOnlyIfItMust(t *testing.T) {
	base := &networktest.Parse(t, `
		trip a A@8:00 B@8:10
		trip b A@8:10 B@8:20
		trip c A@8:20 B@8:30`).Index(t).Timetable
	calls := base.Calls.At(0)
	run := func(of int32, departure, arrival model.Seconds) view.Run {
		times := []model.Seconds{60 * (8*60 + departure), 60 * (8*60 + arrival)}
		return view.Run{Of: index.RunID{Run: of}, Trip: index.TripID(of), Calls: calls, Arrivals: times, Departures: times}
	}
	skipping := run(1, 10, 20)
	skipping.Calls = []index.Call{calls[0], calls[1] | index.NoAlighting}
	for want, edit := range map[string]view.Edit{
		"0@15 1@20 2@30":   {Runs: []view.Run{run(0, 5, 15)}},
		"1@20 0@25 2@30":   {Runs: []view.Run{run(0, 15, 25)}},
		"1@20 2@30 | 0@25": {Runs: []view.Run{run(0, 5, 25)}},
		"2@30 | 0@35 1@36": {Runs: []view.Run{run(1, 10, 36), run(0, 0, 35)}},
		"0@10 2@30 | 1@20": {Runs: []view.Run{skipping}},
		"0@10 1@20 2@1200": {Runs: []view.Run{run(2, 20, 1200)}},
		"0@10 2@30":        {Runs: []view.Run{{Of: index.RunID{Run: 1}}}},
		"2@30":             {Runs: []view.Run{run(0, 5, 25)}, Drops: func(trip index.TripID) bool { return trip == 1 }, Omits: func(int) bool { return true }},
		"":                 {Drops: func(index.TripID) bool { return true }},
	} {
		if got := routes(view.Derive(base, edit)); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
	before := slices.Clone(calls)
	closed := view.Derive(base, view.Edit{Closes: func(stop model.StopID) bool { return stop == calls[1].Stop() }})
	if want := []index.Call{calls[0], calls[1] | index.NoBoarding | index.NoAlighting}; !slices.Equal(closed.Calls.At(0), want) || !slices.Equal(calls, before) {
		t.Errorf("with a closed stop, the calls are %v, and the mapped ones %v", closed.Calls.At(0), calls)
	}
}

// contents prints the runs of a view that are under way in a period, and the stay-seated transfers between them, in a fixed order.
func contents(v *view.View, p view.Period) (all []string) {
	name := func(id index.RunID) (string, bool) {
		route, run := v.Route(id.Route), int(id.Run)
		trip, day := v.Trip(id.Route, run)
		text := fmt.Sprint("trip ", trip, " on ", day)
		for i, call := range route.Calls {
			text += fmt.Sprint(" ", call.Stop(), "@", route.Arrival(run, i), "-", route.Departure(run, i))
		}
		return text, route.Arrival(run, 0) <= p.Last && route.Departure(run, len(route.Calls)-1) >= p.First
	}
	for route := range index.RouteID(v.Calls.Len()) {
		for run := range int32(len(v.Route(route).Runs)) {
			id := index.RunID{Route: route, Run: run}
			text, inside := name(id)
			if !inside {
				continue
			}
			all = append(all, text)
			for _, stay := range v.Rules.Alighting.StaySeatedOf(id) {
				if next, inside := name(stay.Other); inside {
					all = append(all, text+" goes on as "+next)
				}
			}
		}
	}
	slices.Sort(all)
	return all
}

func TestAViewOfAPeriodHoldsJustItsRuns(t *testing.T) {
	stays, leftOut := 0, 0
	for seed := range uint64(30) {
		base, r := &networktest.Published(seed).Index(t).Timetable, rand.New(rand.NewPCG(seed, 1))
		edit := view.Edit{Drops: func(trip index.TripID) bool { return trip%7 == 0 }}
		var times []model.Seconds
		for id := range index.RouteID(base.Calls.Len()) {
			route := base.Route(id)
			for run := range route.Runs {
				times = append(times, route.Arrival(run, 0), route.Departure(run, len(route.Calls)-1))
				if r.IntN(5) > 0 {
					continue
				}
				changed, delay := view.Run{Of: index.RunID{Route: id, Run: int32(run)}, Calls: route.Calls}, networktest.Pick(r, -3600, 60, model.Day)
				changed.Trip, changed.Day = base.Trip(id, run)
				for i := range route.Calls {
					changed.Arrivals, changed.Departures = append(changed.Arrivals, route.Arrival(run, i)+delay), append(changed.Departures, route.Departure(run, i)+delay)
				}
				edit.Runs = append(edit.Runs, changed)
			}
		}
		a, b, always := networktest.Pick(r, times...), networktest.Pick(r, times...), view.Period{First: -model.Never, Last: model.Never}
		whole := view.Derive(base, edit)
		edit.During = &view.Period{First: min(a, b), Last: max(a, b)}
		got, want := contents(view.Derive(base, edit), always), contents(whole, *edit.During)
		if !slices.Equal(got, want) {
			t.Errorf("seed %d: got\n%s\nwant\n%s", seed, strings.Join(got, "\n"), strings.Join(want, "\n"))
		}
		stays, leftOut = stays+strings.Count(strings.Join(got, ""), "goes on"), leftOut+len(contents(whole, always))-len(got)
	}
	if stays == 0 || leftOut == 0 {
		t.Errorf("the periods hold %d stay-seated transfers, and leave out %d runs and such transfers", stays, leftOut)
	}
}
