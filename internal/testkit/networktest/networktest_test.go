package networktest

import (
	"reflect"
	"slices"
	"testing"

	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/testkit/routecheck"
)

func TestParse(t *testing.T) {
	n := Parse(t, `
		network days=2
		trip slow days=0,1 B@8:00 A@8:30-8:31:30/noboarding C@9:00
		trip fast B@8:05 A@8:10/noboarding C@8:15
		station S name="Gare du Nord"
		stop B station=S change=30 at=48,2
		node x at=48.001,2
		walk B x
		oneway x C 5
		transfer C A 90`)
	routecheck.Check(t, n.Timetable)
	if got := len(n.Timetable.Routes); got != 2 {
		t.Errorf("%d routes, want 2, since one trip overtakes the other", got)
	}
	places, slow := n.Timetable.Places, n.Timetable.Routes[0].Trips[0]
	for _, c := range [][2]any{
		{slow.Departures, []model.Seconds{0, 1890, 3600}},
		{slow.Runs, []model.Run{{Start: 8 * 3600}, {Start: 32 * 3600, Day: 1}}},
		{places.Stations[places.Stops[1].Station].Name, "Gare du Nord"},
		{places.Transfers, []model.Transfer{{From: 2, To: 0, Time: 90}}},
		{n.Footpaths.Edges, []model.Edge{{From: 1, To: 3, Time: 100}, {From: 3, To: 2, Time: 5, Kind: model.PathwayEdge, OneWay: true}}},
	} {
		if !reflect.DeepEqual(c[0], c[1]) {
			t.Errorf("got %+v, want %+v", c[0], c[1])
		}
	}
}

func TestRandomNetworksAreValidAndVaried(t *testing.T) {
	seen := map[string]bool{}
	note := func(what string, holds bool) { seen[what] = seen[what] || holds }
	for seed := range uint64(60) {
		n := Random(seed)
		routecheck.Check(t, n.Timetable)
		if !reflect.DeepEqual(n, Random(seed)) {
			t.Fatalf("seed %d gives two networks", seed)
		}
		note("over 32 stops", len(n.Timetable.Places.Stops) > 32)
		note("an isolated stop", slices.Contains(n.Footpaths.Snapped, model.Isolated))
		note("a change time of 0", slices.ContainsFunc(n.Timetable.Places.Stops, func(s model.Stop) bool { return s.Change == 0 }))
		for _, e := range n.Footpaths.Edges {
			note("a one-way walk of 0 s", e.OneWay && e.Time == 0 && e.From != e.To)
		}
		for i, route := range n.Timetable.Routes {
			note("overtaking", i > 0 && slices.Equal(route.Calls, n.Timetable.Routes[i-1].Calls))
			note("a loop", route.Calls[0].Stop == route.Calls[len(route.Calls)-1].Stop)
			note("a ban", route.Calls[0].NoBoarding)
			for _, trip := range route.Trips {
				last, start := trip.Arrivals[len(route.Calls)-1], trip.Runs[0].Start
				note("a trip of 0 s", last == 0)
				note("a trip of over a day", last > model.Day)
				note("a run across time 0", start < 0 && start+last > 0)
				note("a dwell", trip.Departures[1] > trip.Arrivals[1])
			}
		}
	}
	for what, ok := range seen {
		if !ok {
			t.Errorf("no network has %s", what)
		}
	}
}
