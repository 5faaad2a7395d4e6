package transit_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/hubwalk/hubwalk/internal/testkit/livetest"
	"github.com/hubwalk/hubwalk/internal/testkit/networktest"
	"github.com/hubwalk/hubwalk/internal/testkit/routecheck"
	"github.com/hubwalk/hubwalk/transit"
)

// liveTown is a network for tables of updates.
type liveTown struct {
	*transit.Network
	t *testing.T
}

func openLiveTown(t *testing.T, text string) liveTown {
	t.Helper()
	return liveTown{open(t, networktest.Parse(t, text).Write(t)), t}
}

// at returns a time after the first date's midnight, such as "8h5m".
func (w liveTown) at(clock string) time.Time {
	since, err := time.ParseDuration(clock)
	if err != nil {
		w.t.Fatal(err)
	}
	return w.Info().Start.Add(since)
}

// leaves is a departure at an absolute time.
func (w liveTown) leaves(clock string) string {
	return fmt.Sprintf(" departure { time: %d }", w.at(clock).Unix())
}

// expect applies each message on its own, with " | " between its updates. It compares the changed runs from some stops,
// and the reasons of the updates that are unmatched.
func (w liveTown) expect(timestamp string, stops []string, cases map[string]string) {
	w.t.Helper()
	for message, want := range cases {
		report := update(w.t, w.Network, "", livetest.Message(w.t, w.at(timestamp), strings.Split(message, " | ")...))
		got := strings.ReplaceAll(runsFrom(w.t, w.Network, stops...), "\n", "; ")
		if len(report.Unmatched) > 0 {
			got += fmt.Sprint(report.Unmatched)
		}
		if got != want {
			w.t.Errorf("%s:\ngot  %s\nwant %s", message, got, want)
		}
		if err := w.DropUpdates(""); err != nil {
			w.t.Fatal(err)
		}
	}
}

// tripWith is the update of a trip, with some stop time updates.
func tripWith(id string, calls ...string) string {
	return fmt.Sprintf("trip { trip_id: %q } stop_time_update { %s }", id, strings.Join(calls, " } stop_time_update { "))
}

const (
	skipped = " schedule_relationship: SKIPPED"
	noData  = " schedule_relationship: NO_DATA"
)

func lateBy(minutes int) string { return fmt.Sprintf(" departure { delay: %d }", 60*minutes) }

func TestCallsWithoutDataMoveNoStatedTime(t *testing.T) {
	w := openLiveTown(t, "trip t sequences=1,2,3,4,5 A@8:00 B@8:04 C@8:08 D@8:12-8:20 E@8:30")
	w.expect("8h", []string{"A"}, map[string]string{
		tripWith("t", "stop_sequence: 2"+lateBy(10), "stop_sequence: 3"+noData):                                "t Mon: A@08:00 B@08:14 C@08:14 D@08:14-08:20 E@08:30",
		tripWith("t", "stop_sequence: 3"+noData) + " delay: 1500":                                              "t Mon: A@08:25 B@08:29 C@08:29 D@08:29 E@08:30",
		tripWith("t", "stop_sequence: 1"+lateBy(-2), "stop_sequence: 2"+noData):                                "t Mon: A@07:58 B@08:04 C@08:08 D@08:12-08:20 E@08:30",
		tripWith("t", "stop_sequence: 1"+lateBy(1), "stop_sequence: 2"+noData, "stop_sequence: 4"+lateBy(-10)): "t Mon: A@08:01 B@08:02 C@08:02 D@08:02-08:10 E@08:20",
	})

	update(t, w.Network, "", livetest.Message(t, w.at("8h"), tripWith("t", "stop_sequence: 2"+lateBy(0), "stop_sequence: 4"+noData)))
	for ride, want := range map[string]string{"AB": "true false", "BC": "false false", "CE": "false true", "DE": "true true"} {
		p := onlyRide(t, w.Network, ride[:1], ride[1:], 8, nil).Live
		routecheck.Expect(t, "the unknown times of "+ride, fmt.Sprint(p.DepartureUnknown, p.ArrivalUnknown), want)
	}
}

func TestACallMovesToAnotherPlatform(t *testing.T) {
	w := openLiveTown(t, `
		station S
		stop P1 station=S
		stop P2 station=S
		stop P3 station=S
		stop X
		trip t sequences=1,2,3 A@8:00 P1@8:10 C@8:30
		trip ring sequences=1,2,3,4 B@9:00 P1@9:10 C@9:20 P2@9:30`)
	const moved = "t Mon: A@08:00 P3@08:15 C@08:35"
	late := lateBy(5)
	w.expect("8h", []string{"A", "B"}, map[string]string{
		tripWith("t", "stop_sequence: 2 stop_id: 'P3'"+late):                                                       moved,
		tripWith("t", "stop_id: 'P3'"+late):                                                                        moved,
		tripWith("t", "stop_sequence: 3 stop_id: 'P3'"+late):                                                       moved,
		tripWith("t", "stop_sequence: 2 stop_time_properties { assigned_stop_id: 'P3' }"+late):                     moved,
		tripWith("t", "stop_id: 'P3' stop_time_properties { assigned_stop_id: 'P3' }"+late):                        moved,
		tripWith("t", "stop_id: 'P1'"+skipped, "stop_id: 'P3'"+late):                                               moved,
		tripWith("t", "stop_id: 'P3'"+late, "stop_id: 'P1'"+skipped):                                               moved,
		tripWith("t", "stop_sequence: 2"+skipped, "stop_sequence: 2 stop_id: 'P3'"+late):                           moved,
		tripWith("t", "stop_sequence: 2 stop_id: 'P3'"+late, "stop_sequence: 2"+skipped):                           moved,
		tripWith("t", "stop_sequence: 2"+skipped, "stop_sequence: 3 stop_id: 'P3'"+late, "stop_id: 'C'"+lateBy(5)): moved,

		tripWith("t", "stop_sequence: 2 stop_id: 'X'"+late):                                 "t Mon: A@08:00 P1@08:15 C@08:35",
		tripWith("t", "stop_id: 'X'"+late):                                                  "map[unknown_calls:1]",
		tripWith("ring", "stop_sequence: 2 stop_id: 'P2'"+late):                             "ring Mon: B@09:00 P2@09:15 C@09:25 P2@09:35",
		tripWith("ring", "stop_id: 'P3'"+w.leaves("9h31m")):                                 "ring Mon: B@09:00 P1@09:10 C@09:20 P3@09:31",
		tripWith("ring", "stop_id: 'P1'"+skipped, "stop_id: 'P2'"+late):                     "ring Mon: B@09:00 P1(skipped)@09:10 C@09:20 P2@09:35",
		tripWith("ring", "stop_sequence: 2"+skipped, "stop_sequence: 4 stop_id: 'P3'"+late): "ring Mon: B@09:00 P1(skipped)@09:10 C@09:20 P3@09:35",
	})
}

func TestAbsoluteTimesTellTheVisitsOfALoopApart(t *testing.T) {
	w := openLiveTown(t, "trip ring sequences=1,2,3,4,5 Z@7:50 A@8:00 B@8:10 A@8:20 C@8:30")
	w.expect("8h", []string{"Z"}, map[string]string{
		tripWith("ring", "stop_id: 'A'"+w.leaves("8h21m")):                                   "ring Mon: Z@07:50 A@08:00 B@08:10 A@08:21 C@08:31",
		tripWith("ring", "stop_id: 'A'"+w.leaves("8h12m")):                                   "ring Mon: Z@07:50 A@08:12 B@08:22 A@08:32 C@08:42",
		tripWith("ring", "stop_id: 'A'"+w.leaves("8h21m"), "stop_id: 'B'"+w.leaves("8h30m")): "ring Mon: Z@07:50 A@08:21 B@08:30 A@08:40 C@08:50",
		tripWith("ring", "stop_id: 'Z'"+w.leaves("8h11m"), "stop_id: 'A'"+w.leaves("8h21m")): "ring Mon: Z@08:11 A@08:21 B@08:31 A@08:41 C@08:51",
		tripWith("ring", "stop_sequence: 2 stop_id: 'A'"+w.leaves("8h21m")):                  "ring Mon: Z@07:50 A@08:21 B@08:31 A@08:41 C@08:51",
	})
}

func TestADelayOutsideTheAreaCarriesIntoIt(t *testing.T) {
	w := openLiveTown(t, "trip t line=L lead=3600 sequences=5,6,9 A@8:00 B@8:10 C@8:40")
	const whole = "t Mon: A@08:05 B@08:15 C@08:45"
	w.expect("7h", []string{"A"}, map[string]string{
		tripWith("t", "stop_sequence: 2 stop_id: 'far'"+lateBy(9), "stop_sequence: 3"+lateBy(5)): whole,
		tripWith("t", "stop_sequence: 7"+lateBy(5)):                                              "t Mon: A@08:00 B@08:10 C@08:45",
		tripWith("t", "stop_sequence: 10"+lateBy(5)):                                             "map[unknown_calls:1]",
		`trip { trip_id: "t" start_time: "07:00:00" } delay: 300`:                                whole,
		`trip { route_id: "L" start_date: "20240304" start_time: "07:00:00" } delay: 300`:        whole,
	})
}
