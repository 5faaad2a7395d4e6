package timetable_test

import (
	"fmt"
	"runtime"
	"strings"
	"testing"

	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/testkit/routecheck"
	"github.com/hubwalk/hubwalk/stages/timetable"
)

// middle holds the stops from B to E.
var middle = timetable.ReadOptions{Area: geo.BoxArea(-8.1, 41.005, -7.9, 41.045)}

var oneDay = feed{"calendar.txt": base["calendar.txt"]}

func TestAnAreaKeepsTheCallsInside(t *testing.T) {
	f := line.withTrips(`
		through train A@8:00 B@ D@ F@8:50
		detour bus B@9:00 X@9:40 E@10:20
		touches plane F@9:00 E@9:10
		often bus A@0:00 B@0:05 D@0:15
		back train F@9:00 E@9:10 B@9:40
		away train A@7:00 X@7:30`).with(oneDay).with(feed{
		"frequencies.txt": frequenciesHeader + "often,11:00,11:20,600\naway,7:00,8:00,600",
		"pathways.txt":    "pathway_id,from_stop_id,to_stop_id,is_bidirectional,traversal_time\np,A,B,1,60\nq,B,D,0,60",
		"transfers.txt": rulesHeader + `B,B,2,60
			A,A,2,60
			B,B,3,,away
			B,B,3,,,,plane
			F,F,4,,through,back
			X,X,4,,detour,back
			B,B,3,,typo`,
	})
	got, notes, err := ride(t, middle, timetable.Options{}, f)
	must(t, err)
	routecheck.Expect(t, "runs", routecheck.Runs(got), `
		through: B 8:10:00 > D 8:30:00
		often: B 11:05:00 > D 11:15:00
		often: B 11:15:00 > D 11:25:00
		detour: B 9:00:00 > E 10:20:00
		back: E 9:10:00 > B 9:40:00`)
	routecheck.Expect(t, "what was cut", eachTrip(got, func(trip model.Trip) any { return fmt.Sprint(trip.Terminus, trip.Cut) }), `
		through &{F Phi {410500000 -80000000}} {true false true 600}
		often <nil> {true false false 300}
		often <nil> {true false false 300}
		detour <nil> {false true false 0}
		back <nil> {true false false 600}`)
	routecheck.Expect(t, "rules", rules(got), "B > B: type 2, 60 s\nthrough > back: seated true")
	routecheck.Expect(t, "pathways", walks(got), "B > D 60 s -1 m")
	routecheck.Expect(t, "sizes", fmt.Sprint(len(got.Places.Stops), " stops, ", len(got.Lines), " lines"), "3 stops, 2 lines")
	routecheck.Expect(t, "notes", notes, `unknown_trip transfers.txt:8 B: from_trip_id "typo" is not defined by any usable row`)
}

func TestAnAreaThatMissesTheFeeds(t *testing.T) {
	inside, outside := line.withTrips("t bus B@8:00 D@8:10"), line.withTrips("t bus A@8:00 B@8:10")
	for want, area := range map[string]geo.Area{
		"the area holds no stop of the feeds": geo.BoxArea(2, 48, 3, 49),
		"the area holds no stop of the feeds, but would with latitude and longitude swapped: write the longitude first, as in WEST,SOUTH,EAST,NORTH": geo.BoxArea(41, -9, 42, -7),
		"the area holds no two stops of one trip": middle.Area,
	} {
		_, _, err := ride(t, timetable.ReadOptions{Area: area}, timetable.Options{}, outside)
		routecheck.Expect(t, "error", fmt.Sprint(err), want)
	}
	_, notes, err := ride(t, middle, timetable.Options{}, outside, inside)
	must(t, err)
	routecheck.Expect(t, "one feed of two", notes, "idle_feed :0 a: nothing runs on 2023-09-11: the feed a covers no date at all")
}

func TestAgencies(t *testing.T) {
	f := line.withTrips("t bus A@8:00 B@8:10\nu train B@9:00 D@9:10\nv plane E@9:00 F@9:10").with(oneDay).with(feed{
		"agency.txt":    "agency_id,agency_name,agency_timezone\n11,Federal Railways,Europe/Lisbon\n801,Post Buses,Europe/Lisbon\nair,Airways,Europe/Lisbon\nidle,Idle,Europe/Lisbon",
		"routes.txt":    "route_id,route_type,agency_id\nbus,3,801\ntrain,2,11\nplane,1100,air",
		"transfers.txt": rulesHeader + "B,B,1,,t,u\nE,E,2,60\nE,E,3,,,,plane",
	})
	only := func(agencies ...string) (*model.Timetable, string, error) {
		return ride(t, timetable.ReadOptions{Agencies: map[string][]string{"a": agencies}}, timetable.Options{}, f)
	}
	got, notes, err := only("11", "post buses")
	must(t, err)
	routecheck.Expect(t, "runs", routecheck.Runs(got), "t: A 8:00:00 > B 8:10:00\nu: B 9:00:00 > D 9:10:00")
	routecheck.Expect(t, "the rest", fmt.Sprint(len(got.Places.Stops), len(got.Lines), len(got.Rules), notes), "3 2 1")
	for agency, want := range map[string]string{
		"Post Busses": `no agency has the id or the name "Post Busses"; did you mean "801" ("Post Buses"), `,
		"railways":    `did you mean "11" ("Federal Railways"), `,
		"idle":        "the agencies that are kept have no trips",
	} {
		_, _, err := only(agency)
		routecheck.ExpectError(t, err, want)
	}
}

func TestMemoryFollowsWhatIsKept(t *testing.T) {
	var rows strings.Builder
	for i := range 3000 {
		fmt.Fprintf(&rows, "t%d bus%s\n", i, strings.Repeat(" A@8:00 A@8:00", 25))
	}
	sources := []timetable.Source{{Path: line.withTrips(rows.String() + "kept bus B@8:00 D@8:10").folder(t)}}
	allocated := func(options timetable.ReadOptions) uint64 {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		options.Model = model.Rider
		_, err := timetable.ReadWith(t.Context(), sources, options, nil)
		must(t, err)
		runtime.ReadMemStats(&after)
		return after.TotalAlloc - before.TotalAlloc
	}
	// Each reading of a large file has a buffer of its own, which is most of what is left.
	if whole, cut := allocated(timetable.ReadOptions{}), allocated(middle); cut > whole*2/3 {
		t.Errorf("%d bytes for the whole feed, and %d for one of its 3,001 trips", whole, cut)
	}
}
