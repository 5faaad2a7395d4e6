package transit_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/MobilityData/gtfs-realtime-bindings/golang/gtfs"

	"github.com/hubwalk/hubwalk/internal/testkit/livetest"
	"github.com/hubwalk/hubwalk/internal/testkit/networktest"
	"github.com/hubwalk/hubwalk/internal/testkit/oracle"
	"github.com/hubwalk/hubwalk/internal/testkit/routecheck"
	"github.com/hubwalk/hubwalk/transit"
)

func update(tb testing.TB, network *transit.Network, feed string, message []byte) transit.Updates {
	tb.Helper()
	report, err := network.Update(feed, message)
	if err != nil {
		tb.Fatal(err)
	}
	return report
}

// Each network takes two messages in turn, so that nothing of the first may stay.
func TestLiveUpdatesEqualBruteForce(t *testing.T) {
	eachWorld(t, 60, compareUnderUpdates)
}

// Here one vehicle may be several runs, and riders may stay seated in mid-trip.
func TestLiveUpdatesOfPublishedTimetablesEqualBruteForce(t *testing.T) {
	eachSeed(t, networktest.Published, 30, compareUnderUpdates)
}

func compareUnderUpdates(t *testing.T, w *world, met tally) {
	scheduled := w.Oracle
	for range 2 {
		var err error
		if w.Oracle, err = oracle.New(scheduled.Network); err != nil {
			t.Fatal(err)
		}
		d := w.Disrupt(w.rand)
		report := update(t, w.network, "", livetest.Message(t, time.Time{}, d.Updates...))
		if report.Added != d.Added || report.Matched != len(d.Updates)-d.Added || report.UnmatchedCalls > 0 {
			t.Fatalf("of %d updates, %d add a run; the report is %+v", len(d.Updates), d.Added, report)
		}
		met.note("a run that overtakes", d.Overtakes)
		if len(w.Timetable.Links) > 0 {
			met.note("a stay-seated transfer that a delay breaks", d.Broken > 0)
			met.note("a run that waits for its vehicle", d.Held > 0)
		}
		for _, options := range []transit.Options{w.options(), w.filtered()} {
			w.compareAll(t, options, met.live)
		}
	}
	options := w.filtered()
	w.Oracle, options.IgnoreLive = scheduled, true
	w.compareAll(t, options, func(transit.Query, []transit.Journey) {})
}

func (c tally) live(q transit.Query, journeys []transit.Journey) {
	for _, j := range journeys {
		for _, leg := range j.Legs {
			if p := leg.Live; p != nil {
				c.note(fmt.Sprintf("%s, arrive by %t: a late ride", q.Algorithm, q.ArriveBy), p.Delay > 0)
				c.note("an early ride", p.Delay < 0)
				c.note("a ride that catches up", leg.Arrival.Sub(p.ScheduledArrival) < p.Delay)
				c.note("a ride delayed past midnight", leg.Departure.Day() != p.ScheduledDeparture.Day())
				c.note("a ride past a skipped stop", slices.ContainsFunc(leg.Calls, func(c transit.Call) bool { return c.Skipped }))
				c.note("an added ride", p.Added)
				if leg.StaySeated {
					c.note("staying seated into a changed run", true)
				}
			}
		}
	}
}

// openRing has a trip that passes A twice, a shuttle that runs twice a day, and a night bus.
func openRing(tb testing.TB) (*transit.Network, time.Time) {
	tb.Helper()
	network := open(tb, networktest.Parse(tb, `
		network days=2
		stop B2
		trip ring line=R days=0,1 sequences=10,20,30,40 A@8:00 B@8:10-8:11 A@8:20 C@8:30
		trip shuttle line=S periodic=yes sequences=1,2 C@9:00 D@9:10
		trip shuttle line=S periodic=yes sequences=1,2 C@9:30 D@9:40
		trip night line=N days=0 sequences=1,2 E@23:50 F@23:55`).Write(tb))
	return network, network.Info().Start.Add(8 * time.Hour)
}

// runsFrom prints every run that leaves some stops on the two days, a line each.
func runsFrom(tb testing.TB, network *transit.Network, stops ...string) string {
	tb.Helper()
	var lines []string
	for _, stop := range stops {
		options := transit.Options{MaxDuration: 48 * time.Hour, Paths: true}
		departures, err := network.Departures(tb.Context(), transit.Query{From: transit.Place{ID: stop}, At: network.Info().Start, Options: &options}, 20)
		if err != nil {
			tb.Fatal(err)
		}
		for _, d := range departures {
			if d.Ride.Live == nil {
				continue
			}
			line := d.Ride.Trip + d.Ride.ServiceDate.Format(" Mon:")
			for _, c := range d.Ride.Calls {
				line += " " + c.Stop.ID + map[bool]string{true: "(skipped)"}[c.Skipped] + c.Arrival.Format("@15:04")
				if c.Departure != c.Arrival {
					line += c.Departure.Format("-15:04")
				}
			}
			// A run that passes the stop twice leaves it twice.
			if !slices.ContainsFunc(lines, func(other string) bool {
				return strings.Split(other, ":")[0] == strings.Split(line, ":")[0] && d.Ride.Trip != "shuttle"
			}) {
				lines = append(lines, line)
			}
		}
	}
	return strings.Join(lines, "\n")
}

func TestWhatAnUpdateMeans(t *testing.T) {
	network, eight := openRing(t)
	at := func(minutes int) int64 { return eight.Unix() + 60*int64(minutes) }
	ring := func(calls ...string) string {
		return `trip { trip_id: "ring" } stop_time_update { ` + strings.Join(calls, " } stop_time_update { ") + " }"
	}
	const late = "arrival { delay: 300 }"
	for update, want := range map[string]string{
		ring("stop_sequence: 20 " + late):                                                                        "ring Mon: A@08:00 B@08:15-08:16 A@08:25 C@08:35",
		ring("stop_id: 'B' departure { delay: 60 }", "stop_id: 'A' "+late):                                       "ring Mon: A@08:00 B@08:11-08:12 A@08:25 C@08:35",
		ring("stop_sequence: 30 stop_id: 'C' " + late):                                                           "ring Mon: A@08:00 B@08:10-08:11 A@08:20 C@08:35",
		ring("stop_sequence: 30 stop_id: 'unknown' " + late):                                                     "ring Mon: A@08:00 B@08:10-08:11 A@08:25 C@08:35",
		ring("stop_sequence: 40 "+late, "stop_sequence: 20 arrival { delay: 60 }"):                               "ring Mon: A@08:00 B@08:11-08:12 A@08:21 C@08:35",
		ring("stop_sequence: 10 "+late, "stop_sequence: 20 schedule_relationship: SKIPPED"):                      "ring Mon: A@08:05 B(skipped)@08:15-08:16 A@08:25 C@08:35",
		ring("stop_sequence: 10 "+late, "stop_sequence: 30 schedule_relationship: NO_DATA"):                      "ring Mon: A@08:05 B@08:15-08:16 A@08:20 C@08:30",
		ring(fmt.Sprintf("stop_sequence: 30 arrival { delay: 900 time: %d }", at(5))):                            "ring Mon: A@08:00 B@08:05 A@08:05 C@08:15",
		ring("stop_sequence: 30 arrival { delay: 60 time: 0 }"):                                                  "ring Mon: A@08:00 B@08:10-08:11 A@08:21 C@08:31",
		ring("stop_sequence: 20 schedule_relationship: NO_DATA stop_time_properties { assigned_stop_id: 'B2' }"): "ring Mon: A@08:00 B2@08:10-08:11 A@08:20 C@08:30",

		`trip { trip_id: "ring" start_date: "20240305" start_time: "8:00:00" } delay: 60`:                      "ring Tue: A@08:01 B@08:11-08:12 A@08:21 C@08:31",
		`trip { trip_id: "shuttle" start_time: "09:30:00" } delay: -2400`:                                      "shuttle Mon: C@08:50 D@09:00",
		`trip { trip_id: "shuttle" start_time: "09:22:00" schedule_relationship: UNSCHEDULED } delay: 60`:      "shuttle Mon: C@09:23 D@09:33",
		`trip { trip_id: "night" } delay: 1200`:                                                                "night Mon: E@00:10 F@00:15",
		`trip { trip_id: "night" start_date: "20240305" start_time: "12:00:00" schedule_relationship: ADDED }`: "night Tue: E@12:00 F@12:05",
		fmt.Sprintf(`trip { trip_id: "x" schedule_relationship: ADDED } stop_time_update { stop_id: "C" departure { time: %d } }
			stop_time_update { stop_id: "?" arrival { time: %[1]d } } stop_time_update { stop_id: "F" arrival { time: %d } }`, at(1), at(9)): "x Mon: C@08:01 F@08:09",

		`delay: 60`: "map[unreadable:1]",
		`trip { trip_id: "ring" start_date: "4 March" } delay: 60`:                                            "map[unreadable:1]",
		`trip { route_id: "R" start_date: "20240305" start_time: "08:00:00" } delay: 60`:                      "ring Tue: A@08:01 B@08:11-08:12 A@08:21 C@08:31",
		`trip { route_id: "R" start_date: "20240305" start_time: "08:01:00" } delay: 60`:                      "map[unknown_run:1]",
		`trip { route_id: "R" start_time: "08:00:00" } delay: 60`:                                             "map[unsupported:1]",
		`trip { trip_id: "ring" schedule_relationship: 99 } delay: 60`:                                        "map[unsupported:1]",
		`trip { trip_id: "gone" } delay: 60`:                                                                  "map[unknown_trip:1]",
		`trip { trip_id: "night" start_date: "20240305" } delay: 60`:                                          "map[unknown_run:1]",
		`trip { trip_id: "shuttle" start_time: "09:22:00" } delay: 60`:                                        "map[unknown_run:1]",
		ring("stop_sequence: 15 " + late):                                                                     "map[unknown_calls:1]",
		`trip { trip_id: "ring" schedule_relationship: REPLACEMENT }`:                                         "map[unknown_calls:1]",
		ring("stop_sequence: 20 arrival { time: 1709539200000 }"):                                             "map[implausible_time:1]",
		`trip { trip_id: "ring" } delay: -2147483648`:                                                         "map[implausible_time:1]",
		`trip { trip_id: "night" start_date: "99990101" start_time: "1:00:00" schedule_relationship: ADDED }`: "map[implausible_time:1]",
	} {
		report, err := network.Update("", livetest.Message(t, eight, update))
		got := runsFrom(t, network, "A", "C", "E")
		if len(report.Unmatched) > 0 {
			got += fmt.Sprint(report.Unmatched)
		}
		if got != want || err != nil {
			t.Errorf("%s:\ngot  %s\nwant %s; %v", update, got, want, err)
		}
	}
}

func TestAnUndatedUpdateIsForTheNearestRun(t *testing.T) {
	network, eight := openRing(t)
	for _, c := range []struct {
		hours      int
		trip, want string
	}{{-8, "night", ""}, {12, "ring", "ring Mon"}, {13, "ring", "ring Tue"}, {17, "night", "night Mon"}, {72, "ring", ""}} {
		update(t, network, "", livetest.Message(t, eight.Add(time.Duration(c.hours)*time.Hour), fmt.Sprintf("trip { trip_id: %q } delay: 60", c.trip)))
		if got, _, _ := strings.Cut(runsFrom(t, network, "A", "E"), ":"); got != c.want {
			t.Errorf("%d hours after eight, the update is for %q, want %q", c.hours, got, c.want)
		}
	}
}

func TestRepeatedUpdatesCountOnce(t *testing.T) {
	network, eight := openRing(t)
	const duplicate = `trip { trip_id: "night" schedule_relationship: DUPLICATED } trip_properties { trip_id: "extra" start_date: "20240304" start_time: "22:00:00" }`
	report := update(t, network, "", livetest.Message(t, eight,
		`trip { trip_id: "night" start_time: "22:00:00" schedule_relationship: ADDED }`, duplicate, duplicate,
		`trip { trip_id: "night" } delay: 60`, `trip { trip_id: "night" schedule_relationship: CANCELED }`))
	routecheck.Expect(t, "the runs", fmt.Sprint(runsFrom(t, network, "E"), "\n", report.Matched, report.Added, report.Unmatched), `
		extra Mon: E@22:00 F@22:05
		night Mon: E@23:51 F@23:56
		1 1 map[repeated:3]`)
}

// The bindings lack these fields, so the test writes their bytes.
func TestFieldsNewerThanTheBindings(t *testing.T) {
	network, eight := openRing(t)
	m := livetest.Parse(t, eight, `trip { trip_id: "x" route_id: "S" schedule_relationship: 8 } trip_properties {}
		stop_time_update { stop_id: "C" departure {} schedule_relationship: NO_DATA }
		stop_time_update { stop_id: "E" departure {} schedule_relationship: NO_DATA stop_time_properties {} }
		stop_time_update { stop_id: "F" departure {} schedule_relationship: NO_DATA }`)
	u := m.Entity[0].TripUpdate
	livetest.SetText(u.TripProperties, 5, "Depot")
	for i, call := range u.StopTimeUpdate {
		livetest.SetNumber(call.Departure, 4, eight.Unix()+600*int64(i))
	}
	livetest.SetNumber(u.StopTimeUpdate[1].StopTimeProperties, 3, 1) // no pickup
	update(t, network, "", livetest.Encode(t, m))
	routecheck.Expect(t, "from C", runsFrom(t, network, "C"), "x Mon: C@08:00 E@08:10 F@08:20")
	routecheck.Expect(t, "from E", runsFrom(t, network, "E"), "")
	journeys := search(t, network, transit.Query{From: transit.Place{ID: "C"}, To: transit.Place{ID: "E"}, At: eight})
	if len(journeys) != 1 || journeys[0].Legs[0].Headsign != "Depot" || journeys[0].Legs[0].Line.ID != "S" {
		t.Errorf("got %+v", journeys)
	}
}

func TestWithoutATripIDTheStopsTellTheDirection(t *testing.T) {
	network := open(t, networktest.Parse(t, `
		trip out line=L A@8:00 B@8:10 C@8:20
		trip back line=L C@8:00 B@8:10 A@8:20
		trip other line=M A@8:00 B@8:10 C@8:20`).Write(t))
	for stops, want := range map[string]string{
		"A B": "out Mon: A@08:01 B@08:11 C@08:21 map[]", "B A": "back Mon: C@08:00 B@08:11 A@08:21 map[]", "B": " map[ambiguous_run:1]",
	} {
		text := `trip { route_id: "L" direction_id: 0 start_date: "20240304" start_time: "08:00:00" }`
		for stop := range strings.FieldsSeq(stops) {
			text += fmt.Sprintf(" stop_time_update { stop_id: %q arrival { delay: 60 } }", stop)
		}
		report := update(t, network, "", livetest.Message(t, time.Time{}, text))
		if got := fmt.Sprint(runsFrom(t, network, "A", "C"), " ", report.Unmatched); got != want {
			t.Errorf("by %s: got %q, want %q", stops, got, want)
		}
	}
}

func TestAnUpdateChangesHeadsigns(t *testing.T) {
	network, eight := openRing(t)
	m := livetest.Parse(t, eight, `trip { trip_id: "ring" } trip_properties {} stop_time_update { stop_id: "B" arrival { delay: 0 } stop_time_properties {} }`)
	livetest.SetText(m.Entity[0].TripUpdate.TripProperties, 5, "Depot")
	livetest.SetText(m.Entity[0].TripUpdate.StopTimeUpdate[0].StopTimeProperties, 2, "Works")
	update(t, network, "", livetest.Encode(t, m))
	for from, want := range map[string]string{"A": "Depot", "B": "Works"} {
		if got := search(t, network, transit.Query{From: transit.Place{ID: from}, To: transit.Place{ID: "C"}, At: eight})[0].Legs[0].Headsign; got != want {
			t.Errorf("at %s it shows %q, want %q", from, got, want)
		}
	}
}

// A long message is decoded in pieces, side by side.
func TestTheFirstUpdateOfALongMessageWins(t *testing.T) {
	network, eight := openRing(t)
	var updates []string
	for i := range 10_000 {
		updates = append(updates, fmt.Sprintf(`trip { trip_id: "night" } delay: %d`, 60*(1+i%100)))
	}
	report := update(t, network, "", livetest.Message(t, eight, append(updates, `trip { trip_id: "ring" } delay: 60`)...))
	routecheck.Expect(t, "the runs", fmt.Sprint(runsFrom(t, network, "A", "E"), "\n", report.Matched, report.Unmatched), `
		ring Mon: A@08:01 B@08:11-08:12 A@08:21 C@08:31
		night Mon: E@23:51 F@23:56
		2 map[repeated:9999]`)
}

func TestABadMessageChangesNothing(t *testing.T) {
	network, eight := openRing(t)
	const late = `trip { trip_id: "night" } delay: 60`
	good := livetest.Message(t, eight, late)
	update(t, network, "", good)
	differential := livetest.Parse(t, eight)
	differential.Header.Incrementality = gtfs.FeedHeader_DIFFERENTIAL.Enum()
	for _, c := range []struct {
		message []byte
		want    string
	}{
		{nil, "no GTFS Realtime"}, {good[:len(good)-1], "cut short"}, {[]byte("<html>Too many requests</html>"), "no GTFS Realtime"},
		{[]byte("\n{\"header\":{}}"), "it is JSON"}, {[]byte("header { oops"), "text cannot be read"}, {make([]byte, transit.MaxMessage+1), "limit of 64 MiB"},
		{livetest.Encode(t, differential), "differential"}, {livetest.Message(t, eight.Add(-time.Second)), "older"},
	} {
		_, err := network.Update("", c.message)
		if routecheck.ExpectError(t, err, c.want); !errors.Is(err, transit.ErrBadMessage) || runsFrom(t, network, "E") != "night Mon: E@23:51 F@23:56" {
			t.Errorf("%s: after %v, the runs are %q", c.want, err, runsFrom(t, network, "E"))
		}
	}
	update(t, network, "", []byte("\ufeff# by hand\r\nheader { gtfs_realtime_version: '2.0' }\r\nentity { id: '1' trip_update { trip { trip_id: 'night' start_date: '20240304' } delay: 120 } }"))
	routecheck.Expect(t, "after a text", runsFrom(t, network, "E"), "night Mon: E@23:52 F@23:57")
	if err := network.DropUpdates(""); err != nil || runsFrom(t, network, "E") != "" || len(network.Updates()) > 0 {
		t.Errorf("the updates are still there: %v", err)
	}
}

func TestEachFeedHasItsOwnUpdates(t *testing.T) {
	network := open(t, networktest.Parse(t, `
		network feeds=bus,rail
		trip bus:1 bus:A@8:00 bus:B@8:10
		trip rail:1 rail:A@8:00 rail:B@8:10`).Write(t))
	message := func(call string, delay int) []byte {
		return livetest.Message(t, network.Info().Start, fmt.Sprintf(`trip { trip_id: "1" } stop_time_update { %s arrival { delay: %d } }`, call, delay))
	}
	if report := update(t, network, "bus", message("stop_sequence: 2", 60)); !report.NoSequences || report.Unmatched["needs_sequences"] != 1 {
		t.Errorf("without stop sequences, the report is %+v", report)
	}
	update(t, network, "bus", message("stop_id: 'B'", 60))
	update(t, network, "rail", message("stop_id: 'A'", 120))
	routecheck.Expect(t, "the runs", runsFrom(t, network, "bus:A", "rail:A"), `
		bus:1 Mon: bus:A@08:00 bus:B@08:11
		rail:1 Mon: rail:A@08:02 rail:B@08:12`)
	_, err := network.Update("", message("", 0))
	routecheck.ExpectError(t, err, "feeds (bus, rail)")
}

// Whatever a message holds, every search ends with journeys that run forward.
func FuzzUpdate(f *testing.F) {
	n := networktest.WithSteps(3)
	network := open(f, n.Write(f))
	for seed := range uint64(4) {
		o, err := oracle.New(n)
		if err != nil {
			f.Fatal(err)
		}
		for updates := range slices.Chunk(o.Disrupt(rand.New(rand.NewPCG(seed, 4))).Updates, 4) {
			f.Add(livetest.Message(f, o.Time(30000), updates...))
		}
	}
	f.Add([]byte(`header { gtfs_realtime_version: "2.0" } entity { id: "1" trip_update { trip { trip_id: "t0.0" } delay: 60 } }`))
	f.Add(livetest.Message(f, time.Time{}, `trip { route_id: "line0" start_date: "20240304" start_time: "8:00:00" } vehicle {} trip_properties {} delay: 60`))
	stops := n.Timetable.Places.Stops
	f.Fuzz(func(t *testing.T, message []byte) {
		if err := network.DropUpdates(""); err != nil {
			t.Fatal(err)
		}
		if _, err := network.Update("", message); err != nil {
			if !errors.Is(err, transit.ErrBadMessage) {
				t.Fatal(err)
			}
			return
		}
		for i, algorithm := range []transit.Algorithm{transit.Raptor, transit.McRaptor, transit.ProfileCSA} {
			from, to := stops[(len(message)+i)%len(stops)], stops[len(message)/7%len(stops)]
			q := transit.Query{From: transit.Place{ID: from.ID}, To: transit.Place{ID: to.ID}, At: network.Info().Start, Algorithm: algorithm, Range: transit.MaxRange}
			q.Options = &transit.Options{Traveller: network.Travellers()[len(message)%2], Paths: true}
			for _, j := range search(t, network, q) {
				now := q.At
				for _, leg := range j.Legs {
					if leg.Departure.Before(now) || leg.Arrival.Before(leg.Departure) {
						t.Fatalf("time runs backward in %s", text([]transit.Journey{j}))
					}
					now = leg.Arrival
				}
			}
		}
	})
}
