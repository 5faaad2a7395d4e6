package timetable_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/testkit/routecheck"
	"github.com/hubwalk/hubwalk/stages/timetable"
)

const rulesHeader = "from_stop_id,to_stop_id,transfer_type,min_transfer_time,from_trip_id,to_trip_id,from_route_id,to_route_id\n"

// ruled has the trips t of line r, and u and the periodic p of line q. B is 1,112 m from A and from their station S.
var ruled = stations.with(feed{
	"stops.txt":       "+D,Depot,41,-8",
	"routes.txt":      "+q,2,3",
	"trips.txt":       "route_id,service_id,trip_id,block_id\nr,s,t,7\nq,s,u\nq,s,p,7\nq,s,short",
	"stop_times.txt":  "+u,9:00,,C,1\nu,9:30,,A,2\np,9:00,,B,1\np,9:10,,A,2",
	"frequencies.txt": "trip_id,start_time,end_time,headway_secs\np,9:00,9:05,600",
})

// buildRules lays feeds out for the model Rider. It returns the notes on transfers.txt.
func buildRules(t *testing.T, sources ...timetable.Source) (*model.Timetable, string) {
	t.Helper()
	feeds, err := timetable.ReadAs(t.Context(), model.Rider, sources, 2, nil)
	must(t, err)
	got, _, err := timetable.Run(t.Context(), feeds, timetable.Options{Date: monday, Days: 1}, nil)
	must(t, err)
	var notes []string
	for line := range strings.SplitSeq(routecheck.Notes(feeds.Notes), "\n") {
		if strings.Contains(line, "transfers.txt") {
			notes = append(notes, line)
		}
	}
	return got, strings.Join(notes, "\n")
}

func rules(t *model.Timetable) string {
	end := func(e model.RuleEnd) string {
		text := t.Places.Stops[e.Stop].ID
		if e.Station != model.NoStation {
			text = "station " + t.Places.Stations[e.Station].ID
		}
		if e.Line != model.NoLine {
			text += " line " + t.Lines[e.Line].ID
		}
		return strings.TrimSpace(text + " " + e.Trip)
	}
	var lines []string
	for _, r := range t.Rules {
		lines = append(lines, fmt.Sprintf("%s > %s: type %d, %d s", end(r.From), end(r.To), r.Kind, r.Time))
	}
	for _, l := range t.Links {
		lines = append(lines, fmt.Sprintf("%s > %s: seated %v", l.From, l.To, !l.Forbidden))
	}
	return strings.Join(lines, "\n")
}

func TestRules(t *testing.T) {
	for name, c := range map[string]struct{ rows, want, notes string }{
		"stations stay stations, and only type 2 has a time": {
			rows: "S,S,2,120\nA,A,1,30\nS,C,3,30\nB,B,2,0",
			want: "station S > station S: type 2, 120 s\nA > A: type 1, 0 s\nstation S > C: type 3, 0 s\nB > B: type 2, 0 s",
		},
		"trips and lines": {
			rows: "C,C,,,t,,,q\nC,C,1,,t,u,r,q\nA,A,3,,,p,q",
			want: "C t > C line q: type 0, 0 s\nC t > C u: type 1, 0 s\nA line q > A p: type 3, 0 s",
		},
		"links need no stops": {rows: ",,4,,t,u\nX,C,5,,u,t,q", want: "t > u: seated true\nu > t: seated false"},
		"too far apart": {
			rows: "A,B,2,153\nA,B,2,152\nS,B,1,900\nA,C,3",
			want: "A > B: type 2, 153 s\nA > C: type 3, 0 s",
			notes: `
				distant_transfer transfers.txt:3 A: "B" is 1112 m away, and a change of 152 s can span 1108 m
				distant_transfer transfers.txt:4 S: "B" is 1112 m away, and a change of 0 s can span 500 m`,
		},
		"no part": {
			rows: "A,A,0,60\nA,A,2\nA,D,1\nE,A,1\nA,A,1,,t,,q\nA,A,1,,short\n,,4,,t,p",
			notes: `
				untimed_transfer transfers.txt:2 A: a rule of type 0 that names no trip or route has no effect
				untimed_transfer transfers.txt:3 A: a rule of type 2 without min_transfer_time has no effect
				idle_transfer transfers.txt:4 A: no trip calls at to_stop_id "D"
				idle_transfer transfers.txt:5 E: no trip calls at from_stop_id "E"
				idle_transfer transfers.txt:6 A: from_trip_id "t" is not a trip of from_route_id "q"
				idle_transfer transfers.txt:7 A: from_trip_id "short" was left out
				idle_transfer transfers.txt:8 t: to_trip_id "p" is in frequencies.txt, and such trips are never joined`,
		},
		"a row for what is unknown is never widened": {
			rows: "A,A,3,,x\nA,A,3,,,,,x\n,A,3,,t,u\nA,A,4,,t\nA,A,2,-1\nA,A,6",
			notes: `
				unknown_trip transfers.txt:2 A: from_trip_id "x" is not defined by any usable row
				unknown_route transfers.txt:3 A: to_route_id "x" is not defined by any usable row
				unknown_stop transfers.txt:4 : from_stop_id "" is not defined by any usable row
				bad_row transfers.txt:5 t: to_trip_id is "", not the id of a trip
				bad_row transfers.txt:6 A: min_transfer_time is "-1", not a whole number from 0 to 4194304
				bad_row transfers.txt:7 A: transfer_type is "6", not a whole number from 0 to 5`,
		},
	} {
		t.Run(name, func(t *testing.T) {
			got, notes := buildRules(t, timetable.Source{Path: ruled.with(feed{"transfers.txt": rulesHeader + c.rows}).folder(t)})
			routecheck.Expect(t, "rules", rules(got), c.want)
			routecheck.Expect(t, "notes", notes, c.notes)
			routecheck.Expect(t, "walks and change times", walks(got), "")
		})
	}
}

func TestEachRuleThatIsLeftOutIsNamed(t *testing.T) {
	_, notes := buildRules(t, timetable.Source{Path: ruled.with(feed{"transfers.txt": rulesHeader + strings.Repeat("A,C,1\n", 25)}).folder(t)})
	if got := strings.Count(notes, "distant_transfer"); got != 25 {
		t.Errorf("%d rows of 25 are named:\n%s", got, notes)
	}
}

func TestRulesAndBlocksOfSeveralFeeds(t *testing.T) {
	path := ruled.with(feed{"transfers.txt": rulesHeader + "S,C,3,,t,,,q\n,,4,,t,u"}).folder(t)
	got, _ := buildRules(t, timetable.Source{Name: "z", Path: path}, timetable.Source{Name: "a", Path: path})
	routecheck.Expect(t, "rules", rules(got), `
		station z:S z:t > z:C line z:q: type 3, 0 s
		station a:S a:t > a:C line a:q: type 3, 0 s
		z:t > z:u: seated true
		a:t > a:u: seated true`)
	routecheck.Expect(t, "blocks", blocks(got), "map[a:p:a:7 true a:t:a:7 false a:u: false z:p:z:7 true z:t:z:7 false z:u: false]")

	paper, _, err := build(t, timetable.Options{}, timetable.Source{Path: path})
	must(t, err)
	routecheck.Expect(t, "the paper's", rules(paper)+blocks(paper), "map[p: true t: false u: false]")
}

// blocks prints each trip's block, and whether it is periodic.
func blocks(t *model.Timetable) string {
	trips := map[string]string{}
	for _, route := range t.Routes {
		for _, trip := range route.Trips {
			trips[trip.ID] = fmt.Sprint(trip.Block, " ", trip.Periodic)
		}
	}
	return fmt.Sprint(trips)
}
