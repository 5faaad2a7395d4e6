package transit_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/testkit/livetest"
	"github.com/hubwalk/hubwalk/internal/testkit/networktest"
	"github.com/hubwalk/hubwalk/internal/testkit/routecheck"
	"github.com/hubwalk/hubwalk/transit"
)

// aMinuteLate delays the trip that some fields describe.
func aMinuteLate(fields string) string { return "trip { " + fields + " } delay: 60" }

// departuresFrom prints when each trip leaves a stop.
func (w liveTown) departuresFrom(stop string) string {
	w.t.Helper()
	departures, err := w.Departures(w.t.Context(), transit.Query{From: transit.Place{ID: stop}, At: w.Info().Start}, 20)
	if err != nil {
		w.t.Fatal(err)
	}
	var times []string
	for _, d := range departures {
		times = append(times, d.Ride.Departure.Format("15:04"))
	}
	return strings.Join(times, " ")
}

func TestAnUpdateMustNotContradictItsTrip(t *testing.T) {
	w := openLiveTown(t, `
		trip out line=L direction=0 A@7:58-8:00:30 B@8:10
		trip back line=L direction=1 B@8:00:30 A@8:10
		trip plain line=M A@9:00 B@9:10`)
	const out, back = "out Mon: A@07:59-08:01 B@08:11", "back Mon: B@08:01 A@08:11"
	w.expect("8h", []string{"A", "B"}, map[string]string{
		aMinuteLate(`trip_id: "out" route_id: "L" direction_id: 0 start_time: "08:00:30"`):      out,
		aMinuteLate(`trip_id: "out" start_time: "08:00:00"`):                                    out,
		aMinuteLate(`trip_id: "out" start_time: "07:58:00"`):                                    out,
		aMinuteLate(`trip_id: "plain" direction_id: 1`):                                         "plain Mon: A@09:01 B@09:11",
		aMinuteLate(`trip_id: "out" route_id: "M"`):                                             "map[other_route:1]",
		aMinuteLate(`trip_id: "out" route_id: "gone"`):                                          "map[other_route:1]",
		aMinuteLate(`trip_id: "out" direction_id: 1`):                                           "map[other_direction:1]",
		aMinuteLate(`trip_id: "out" start_time: "08:02:00"`):                                    "map[other_start_time:1]",
		aMinuteLate(`trip_id: "out" start_time: "14:00:00" schedule_relationship: UNSCHEDULED`): "map[other_start_time:1]",

		aMinuteLate(`route_id: "L" direction_id: 0 start_date: "20240304" start_time: "08:00:30"`): out,
		aMinuteLate(`route_id: "L" direction_id: 1 start_date: "20240304" start_time: "08:00:30"`): back,
		aMinuteLate(`route_id: "L" start_date: "20240304" start_time: "08:00:30"`):                 "map[ambiguous_run:1]",
	})
}

func TestAStartTimeCountsInItsFeedsZone(t *testing.T) {
	n := networktest.Parse(t, "trip t A@8:00 B@8:10")
	n.Timetable.Coverage = []model.Coverage{{Zone: "Europe/Helsinki"}}
	liveTown{open(t, n.Write(t)), t}.expect("8h", []string{"A"}, map[string]string{
		aMinuteLate(`trip_id: "t" start_time: "10:00:00"`): "t Mon: A@08:01 B@08:11",
		aMinuteLate(`trip_id: "t" start_time: "08:00:00"`): "map[other_start_time:1]",
	})
}

func TestTheRunOfAnUpdateAfterMidnight(t *testing.T) {
	w := openLiveTown(t, `
		network days=3
		trip owl line=N days=0,1 sequences=1,2 A@24:30 B@24:50`)
	dated := func(date, call string) string {
		return fmt.Sprintf(`trip { trip_id: "owl" start_date: "202403%s" } stop_time_update { stop_sequence: 1 %s }`, date, call)
	}
	const monday = "owl Mon: A@00:31 B@00:51"
	w.expect("24h20m", []string{"A"}, map[string]string{
		dated("04", w.leaves("24h31m")): monday,
		dated("05", w.leaves("24h31m")): monday,
		dated("05", w.leaves("29h")):    "owl Mon: A@05:00 B@05:20",
		dated("04", w.leaves("40h")):    "owl Mon: A@16:00 B@16:20",
		dated("04", w.leaves("31m")):    "map[implausible_time:1]",
		dated("06", lateBy(1)):          "map[unknown_run:1]",
		aMinuteLate(`trip_id: "owl" start_date: "20240305" start_time: "00:30:00"`):            monday,
		aMinuteLate(`trip_id: "owl" start_date: "20240304" start_time: "00:30:00"`):            monday,
		aMinuteLate(`route_id: "N" start_date: "20240305" start_time: "00:30:00"`):             monday,
		dated("04", fmt.Sprintf("departure { time: %d delay: 82800 }", w.at("47h30m").Unix())): "owl Mon: A@23:30 B@23:50",
	})
	// Tuesday's run leaves on the third date, beyond what runsFrom lists.
	for _, message := range []string{
		dated("05", lateBy(1)), dated("04", w.leaves("48h31m")), dated("06", w.leaves("48h31m")), tripWith("owl", "stop_id: 'A'"+w.leaves("48h31m")),
	} {
		update(t, w.Network, "", livetest.Message(t, w.at("24h20m"), message))
		routecheck.Expect(t, message, onlyRide(t, w.Network, "A", "B", 48, nil).Departure.Format("Mon 15:04"), "Wed 00:31")
		routecheck.Expect(t, message, runsFrom(t, w.Network, "A"), "")
	}
}

func TestAVehicleWithoutATimetableReplacesARunWithinItsHeadway(t *testing.T) {
	n := networktest.Parse(t, `
		trip f periodic=yes headsign=often A@8:00 B@8:05
		trip f periodic=yes headsign=often A@8:10 B@8:15
		trip f periodic=yes A@12:00 B@12:05
		trip f periodic=yes A@12:20 B@12:25`)
	for _, route := range n.Timetable.Routes {
		for i := range route.Trips {
			if trip := &route.Trips[i]; trip.Headsign == "often" {
				trip.Headway = 600
			}
		}
	}
	w := liveTown{open(t, n.Write(t)), t}
	const plain = "08:00 08:10 12:00 12:20"
	for starts, want := range map[string]string{
		"08:07":             "08:00 08:08 12:00 12:20 map[]",
		"08:07 08:08":       "08:08 08:09 12:00 12:20 map[]",
		"08:07 08:07":       "08:00 08:08 12:00 12:20 map[repeated:1]",
		"08:07 08:15":       "08:00 08:08 12:00 12:20 map[unknown_run:1]",
		"10:00":             plain + " map[unknown_run:1]",
		"12:20":             "08:00 08:10 12:00 12:21 map[]",
		"12:05":             plain + " map[unknown_run:1]",
		"12:05!":            "08:00 08:10 12:06 12:20 map[]",
		"10:00! 16:00!":     "08:00 08:10 10:01 12:00 12:20 16:01 map[]",
		"8:01! 8:02! 8:03!": "08:02 08:03 08:04 12:00 12:20 map[]",
	} {
		var updates []string
		for start := range strings.FieldsSeq(starts) { // ! stands for UNSCHEDULED
			clock, unscheduled := strings.CutSuffix(start, "!")
			fields := fmt.Sprintf(`trip_id: "f" start_date: "20240304" start_time: "%s:00"`, clock)
			if unscheduled {
				fields += " schedule_relationship: UNSCHEDULED"
			}
			updates = append(updates, aMinuteLate(fields))
		}
		report := update(t, w.Network, "", livetest.Message(t, w.at("8h"), updates...))
		routecheck.Expect(t, starts, fmt.Sprint(w.departuresFrom("A"), " ", report.Unmatched), want)
	}
}

func TestADelayCarriesIntoTheRunsThatRidersStayOn(t *testing.T) {
	w := openLiveTown(t, `
		trip t block=b sequences=1,2 A@8:00 B@8:10
		trip u block=b sequences=1,2,3 B@8:12 C@8:20 D@8:40
		trip v block=b sequences=1,2 D@8:45 E@8:50`)
	late := func(minutes int) string { return tripWith("t", "stop_sequence: 1"+lateBy(minutes)) }
	w.expect("8h", []string{"B", "D"}, map[string]string{
		late(2):  "",
		late(5):  "u Mon: B@08:12-08:15 C@08:23 D@08:43",
		late(12): "u Mon: B@08:12-08:22 C@08:30 D@08:50; v Mon: D@08:45-08:50 E@08:55",
		late(12) + " | " + tripWith("u", "stop_sequence: 1"+lateBy(1)):        "u Mon: B@08:13 C@08:21 D@08:41",
		late(12) + " | " + tripWith("u", "stop_sequence: 3"+lateBy(1)):        "u Mon: B@08:12-08:22 C@08:30 D@08:41",
		late(40) + " | " + tripWith("u", "stop_sequence: 3"+lateBy(1)):        "u Mon: B@08:12 C@08:20 D@08:41",
		late(12) + " | " + tripWith("u", "stop_sequence: 1"+noData):           "u Mon: B@08:12-08:22 C@08:22 D@08:40",
		late(12) + " | " + tripWith("u", "stop_sequence: 2"+skipped):          "u Mon: B@08:12-08:22 C(skipped)@08:30 D@08:50; v Mon: D@08:45-08:50 E@08:55",
		late(12) + ` | trip { trip_id: "u" schedule_relationship: CANCELED }`: "",
	})

	// The wait comes from another source than the run's own update, and goes when that source does.
	update(t, w.Network, "first", livetest.Message(t, w.at("8h"), tripWith("u", "stop_sequence: 2"+skipped)))
	update(t, w.Network, "second", livetest.Message(t, w.at("8h"), late(12)))
	j := search(t, w.Network, transit.Query{From: transit.Place{ID: "A"}, To: transit.Place{ID: "E"}, At: w.at("8h")})[0]
	routecheck.Expect(t, "the journey", fmt.Sprint(j.Rides, j.Arrival.Format(" 15:04 "), j.Legs[2].Live.Delay), "1 08:55 5m0s")
	if err := w.DropUpdates("second"); err != nil {
		t.Fatal(err)
	}
	routecheck.Expect(t, "afterwards", w.departuresFrom("B"), "08:12")
}

func TestADelayCarriesIntoATrainThatSplitsOff(t *testing.T) {
	w := openLiveTown(t, `
		trip main A@8:00 B@8:10 C@8:20
		trip wing X@7:50 B@8:12 D@8:30
		link main wing beforeend=1 afterstart=1`)
	w.expect("8h", []string{"X"}, map[string]string{`trip { trip_id: "main" } delay: 300`: "wing Mon: X@07:50 B@08:12-08:15 D@08:33"})
	update(t, w.Network, "", livetest.Message(t, w.at("8h"), `trip { trip_id: "main" } delay: 300`))
	j := search(t, w.Network, transit.Query{From: transit.Place{ID: "A"}, To: transit.Place{ID: "D"}, At: w.at("8h")})[0]
	routecheck.Expect(t, "the journey", fmt.Sprint(j.Rides, j.Arrival.Format(" 15:04")), "1 08:33")
}

func TestEitherFeedChangesARunThatBothHave(t *testing.T) {
	w := openLiveTown(t, `
		network feeds=one,two
		trip one:t sequences=1,2,3 one:A@8:00 one:B@8:10 one:C@8:20
		trip two:x sameas=one:t sequences=10,20,30 two:K@8:00 two:L@8:10 two:M@8:20`)
	cancel := func(id string) string { return fmt.Sprintf("trip { trip_id: %q schedule_relationship: CANCELED }", id) }
	late := map[string]string{"one": tripWith("t", "stop_sequence: 2"+lateBy(3)), "two": tripWith("x", "stop_sequence: 20"+lateBy(5))}
	for _, c := range []struct{ one, two, want string }{
		{late["one"], "", "08:13"}, {"", late["two"], "08:15"}, {late["one"], late["two"], "08:13"},
		{"", tripWith("x", "stop_id: 'L'"+skipped), ""},
		{cancel("t"), late["two"], ""}, {late["one"], cancel("x"), ""},
	} {
		for feed, message := range map[string]string{"one": c.one, "two": c.two} {
			updates := slices.DeleteFunc([]string{message}, func(s string) bool { return s == "" })
			if report := update(t, w.Network, feed, livetest.Message(t, w.at("8h"), updates...)); report.Matched != len(updates) {
				t.Errorf("%s: the report is %+v", message, report)
			}
		}
		routecheck.Expect(t, c.one+c.two, w.departuresFrom("one:B"), c.want)
	}
}

func TestAnUpdateKeepsLocalZones(t *testing.T) {
	w := openLiveTown(t, "trip t zones=1,1,2,2 A@8:00 B@8:10 C@8:20 D@8:30")
	update(t, w.Network, "", livetest.Message(t, w.at("8h"), `trip { trip_id: "t" } delay: 300`))
	var arrivals []string
	for _, ride := range []string{"AB", "AC", "BD", "CD"} {
		for _, j := range search(t, w.Network, transit.Query{From: transit.Place{ID: ride[:1]}, To: transit.Place{ID: ride[1:]}, At: w.at("8h")}) {
			arrivals = append(arrivals, ride+j.Arrival.Format("@15:04"))
		}
	}
	routecheck.Expect(t, "the rides", fmt.Sprint(arrivals), "[AC@08:25 BD@08:35]")
}

func TestATimestampFromTheFutureBlocksNothing(t *testing.T) {
	w := openLiveTown(t, "trip t A@8:00 B@8:10")
	update(t, w.Network, "", livetest.Message(t, time.Now().Add(24*time.Hour)))
	update(t, w.Network, "", livetest.Message(t, w.at("8h"), aMinuteLate(`trip_id: "t"`)))
	routecheck.Expect(t, "the run", w.departuresFrom("A"), "08:01")

	stamp, err := transit.MessageTime(livetest.Message(t, w.at("8h")))
	if !stamp.Equal(w.at("8h")) || err != nil {
		t.Errorf("the message's time is %v, with %v", stamp, err)
	}
	if _, err := transit.MessageTime([]byte("<html>")); !errors.Is(err, transit.ErrBadMessage) {
		t.Errorf("a page gives %v", err)
	}
}
