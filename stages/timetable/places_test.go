package timetable_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/testkit/routecheck"
	"github.com/hubwalk/hubwalk/stages/timetable"
)

const (
	stopsHeader     = "stop_id,stop_name,stop_lat,stop_lon,location_type,parent_station,platform_code\n"
	transfersHeader = "from_stop_id,to_stop_id,transfer_type,min_transfer_time,from_trip_id,to_route_id\n"
	pathwaysHeader  = "pathway_id,from_stop_id,to_stop_id,is_bidirectional,traversal_time,length\n"
)

// stations puts A and B in the station S, with an entrance, a node and a boarding area of A.
var stations = base.with(feed{"stops.txt": stopsHeader + `Q,,,,4,A
	C,Castle,41.04,-8
	B,Square south,41.01,-8,0,S,2
	A,,,,,S,1
	S,Square,41,-8,1
	E,Gate,41,-8.001,2,S
	N,,,,3,S`})

func stops(t *model.Timetable) string {
	var lines []string
	for _, stop := range t.Places.Stops {
		line := fmt.Sprintf("%s %q %q", stop.ID, stop.Name, stop.Platform)
		if lat, lon := stop.Point.Degrees(); stop.Point != geo.Nowhere {
			line += fmt.Sprintf(" at %v,%v", lat, lon)
		}
		if stop.Station != model.NoStation {
			line += " in " + t.Places.Stations[stop.Station].ID
		}
		lines = append(lines, line)
	}
	return strings.Join(lines, "\n")
}

func TestStops(t *testing.T) {
	const all = `
		A "Square" "1" at 41,-8 in S
		B "Square south" "2" at 41.01,-8 in S
		C "Castle" "" at 41.04,-8`
	check(t, stations, stops, []example{
		{name: "a child takes what it lacks from its station", want: all},
		{name: "a call at a boarding area", changes: times("t,8:00,,Q,1\nt,8:10,,B,2\nt,8:30,,C,3"), want: all},
		{
			name:    "not served",
			changes: feed{"stops.txt": "+D,Depot,41,-8,0,T\nT,Closed,41,-8,1"},
			want:    all,
			notes:   "unserved_stop stops.txt:9 D: no trip calls here at a fixed time",
		},
		{
			name:    "nowhere",
			changes: feed{"stops.txt": stopsHeader + "A,a,0,0.0\nB,b,,,0,X\nC,c,141,-8"},
			want:    "A \"a\" \"\"\nB \"b\" \"\"\nC \"c\" \"\"",
			notes: `
				bad_value stops.txt:4 C: stop_lat "141" and stop_lon "-8" are no position in degrees
				bad_value stops.txt:3 B: parent_station "X" is not another row's stop_id
				no_position stops.txt:2 A: the stop has no coordinates, or is at 0,0
				no_position stops.txt:3 B: the stop has no coordinates, or is at 0,0
				no_position stops.txt:4 C: the stop has no coordinates, or is at 0,0`,
		},
	})
}

func TestTransfers(t *testing.T) {
	rows := func(text string) feed { return feed{"transfers.txt": transfersHeader + text} }
	check(t, stations, walks, []example{
		{name: "directed", changes: rows("C,A,2,90\nC,C,2,0"), want: "change at C 0 s\nC > A 90 s"},
		{name: "a station is its stops", changes: rows("S,C,2,90"), want: "A > C 90 s\nB > C 90 s"},
		{
			name:    "a stop's own row beats its station's",
			changes: rows("A,B,2,30\nS,S,2,120\nB,B,2,10\nB,S,2,100"),
			want:    "change at A 120 s\nchange at B 10 s\nA > B 30 s\nB > A 100 s",
		},
		{name: "the stricter of equals", changes: rows("A,C,2,30\nA,C,2,50\nA,C,2,40"), want: "A > C 50 s"},
		{
			name:    "bans",
			changes: rows("S,C,2,90\nA,C,3,5\nC,S,3\nC,A,2,70\nA,B,2,1\nA,B,3"),
			want:    "B > C 90 s\nC > A 70 s",
			notes: `
				banned_transfer transfers.txt:3 A: the ban on changing to "C" is not enforced
				banned_transfer transfers.txt:4 C: the ban on changing to "S" is not enforced
				banned_transfer transfers.txt:7 A: the ban on changing to "B" is not enforced`,
		},
		{
			name:    "rules that state no time for all riders",
			changes: rows("A,B,,5\nA,B,1\nA,B,2,5,t\nA,A,2,5,,r\n,,4,,t\nA,B,5\nA,B,2\nA,X,2,5"),
			notes: `
				untimed_transfer transfers.txt:2 A: a rule of type 0 has no effect
				untimed_transfer transfers.txt:3 A: a rule of type 1 has no effect
				trip_transfer transfers.txt:4 A: a rule of type 2 for certain trips or routes is not enforced
				trip_transfer transfers.txt:5 A: a rule of type 2 for certain trips or routes is not enforced
				trip_transfer transfers.txt:6 : a rule of type 4 for certain trips or routes is not enforced
				trip_transfer transfers.txt:7 A: a rule of type 5 for certain trips or routes is not enforced
				bad_row transfers.txt:8 A: min_transfer_time is "", not a number of seconds
				unknown_stop transfers.txt:9 A: to_stop_id "X" is not defined by any usable row`,
		},
	})
}

func TestTooManyTransfers(t *testing.T) {
	var platforms, calls strings.Builder
	for i := range 4000 {
		fmt.Fprintf(&platforms, "p%d,,,,0,S\n", i)
		fmt.Fprintf(&calls, "t,9:00,,p%d,%d\n", i, 10+i)
	}
	check(t, stations, walks, []example{{
		changes: feed{"stops.txt": "+" + platforms.String(), "stop_times.txt": "+" + calls.String(), "transfers.txt": transfersHeader + "S,S,2,60"},
		err:     "transfers.txt: line 2: the rows so far join more pairs of stops than the limit of 10000000",
	}})
}

func TestPathways(t *testing.T) {
	check(t, stations, walks, []example{{
		changes: feed{"pathways.txt": pathwaysHeader + "p,E,N,1,30,20\nq,N,Q,0,,12.5\nr,B,N,0,-4\ns,N,X,1"},
		want: `
			entrance E > N 30 s 20 m
			N > entrance E 30 s 20 m
			Q > A 0 s -1 m
			A > Q 0 s -1 m
			N > Q -1 s 12.5 m
			B > N -1 s -1 m`,
		notes: `
			bad_value pathways.txt:4 r: traversal_time is "-4", not a number from 0 to 4194304
			unknown_stop pathways.txt:5 s: to_stop_id "X" is not defined by any usable row`,
	}})
}

func TestSeveralFeeds(t *testing.T) {
	joined := stations.with(feed{"transfers.txt": transfersHeader + "C,A,2,90", "pathways.txt": pathwaysHeader + "p,E,B,0,30"})
	bus := timetable.Source{Name: "bus", Path: joined.folder(t)}
	madrid := timetable.Source{Name: "bus-es", Path: joined.with(feed{"agency.txt": "agency_timezone\nEurope/Madrid", "trips.txt": "+r,s,u"}).folder(t)}
	expired := timetable.Source{Name: "old", Path: base.with(feed{"calendar.txt": calendarHeader + "s,1,1,1,1,1,1,1,20200101,20200131"}).folder(t)}

	got, notes, err := build(t, timetable.Options{}, bus, madrid, expired)
	must(t, err)
	routecheck.Expect(t, "runs", routecheck.Runs(got), `
		bus:t: bus:A 8:00:00 > bus:B 8:10:00 > bus:C 8:30:00
		bus-es:t: bus-es:A 7:00:00 > bus-es:B 7:10:00 > bus-es:C 7:30:00`)
	routecheck.Expect(t, "walks", walks(got), `
		bus-es:C > bus-es:A 90 s
		bus:C > bus:A 90 s
		entrance bus-es:E > bus-es:B 30 s -1 m
		entrance bus:E > bus:B 30 s -1 m`)
	routecheck.Expect(t, "notes", routecheck.Notes(notes), `
		short_trip bus-es/trips.txt:3 u: the trip has fewer than two stop times
		idle_feed :0 old: nothing runs on 2023-09-11: the feed old covers 2020-01-01 to 2020-01-31`)
	line, station := got.Lines[got.Routes[1].Trips[0].Line], got.Places.Stations[got.Places.Stops[3].Station]
	routecheck.Expect(t, "ids", fmt.Sprint(got.Feeds, []string{got.Zone, line.ID, station.ID}), "[bus bus-es old] [Europe/Lisbon bus-es:r bus:S]")

	for want, sources := range map[string][]timetable.Source{
		"no GTFS feed is given":               nil,
		`another feed is named "bus" too`:     {bus, bus},
		`needs a name without a colon, not "`: {bus, {Name: "a:b", Path: bus.Path}},
		"the feed bus covers 2023-09-11 to 2023-09-11; the feed old covers 2020-01-01 to 2020-01-31": {bus, expired},
	} {
		_, _, err := build(t, timetable.Options{Date: "2022-01-01"}, sources...)
		routecheck.ExpectError(t, err, want)
	}
}

func TestWhatSnappingNeedsOfStops(t *testing.T) {
	town := base.with(feed{
		"stops.txt": `stop_id,stop_lat,stop_lon,location_type,parent_station,stop_access,wheelchair_boarding
			A,41,-8,,S,0,
			B,41,-8,,S,1,1
			C,41,-8,,,x,7
			S,41,-8,1,,,2
			E,41,-8,2,S,,
			F,41,-8,2,S,,1
			T,41,-8,1,,,
			G,41,-8,2,T,,`,
		"routes.txt":     "route_id,route_type\nr,704\nm,1",
		"trips.txt":      "+m,s,u",
		"stop_times.txt": "trip_id,stop_sequence,stop_id,arrival_time\nt,1,A,8:00\nt,2,B,8:10\nu,1,B,8:20\nu,2,C,8:30",
		"pathways.txt":   "from_stop_id,to_stop_id,is_bidirectional,pathway_mode\nF,A,0,6",
	})
	sources := []timetable.Source{{Name: "a", Path: town.folder(t)}, {Name: "b", Path: town.folder(t)}}
	feeds, err := timetable.ReadAs(t.Context(), model.Rider, sources, 1, nil)
	must(t, err)
	var got []string
	for _, s := range feeds.Places.Stops[3:] {
		got = append(got, fmt.Sprintf("%s vehicles %03b approach %d wheelchair %d", s.ID, s.Vehicles, s.Approach, s.Wheelchair))
	}
	for _, l := range feeds.Places.Locations[2:] {
		got = append(got, fmt.Sprintf("%s of %s wheelchair %d", l.ID, feeds.Places.Stations[l.Station].ID, l.Wheelchair))
	}
	got = append(got, fmt.Sprintf("mode %d, %d bad values", feeds.Places.Pathways[1].Mode, feeds.Notes.Count("bad_value")))
	routecheck.Expect(t, "places", strings.Join(got, "\n"), `
		b:A vehicles 001 approach 1 wheelchair 2
		b:B vehicles 101 approach 2 wheelchair 1
		b:C vehicles 100 approach 0 wheelchair 0
		b:F of b:S wheelchair 1
		b:E of b:S wheelchair 2
		mode 6, 4 bad values`)
}
