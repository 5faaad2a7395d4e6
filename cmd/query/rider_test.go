package main

import (
	"strings"
	"testing"

	"github.com/hubwalk/hubwalk/internal/base/cli"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/testkit/networktest"
)

// disrupted returns the flags for two sources: one delays t1 and cancels t2, and the other has an alert.
func disrupted(t *testing.T) string {
	const header = `header { gtfs_realtime_version: "2.0" }`
	return " --live " + write(t, header+`
		entity { id: "1" trip_update { trip { trip_id: "t1" start_date: "20240304" } stop_time_update { stop_id: "B" arrival { delay: 120 } } } }
		entity { id: "2" trip_update { trip { trip_id: "t2" start_date: "20240304" schedule_relationship: CANCELED } } }`) +
		" --live " + write(t, header+`
		entity { id: "1" alert { informed_entity { route_id: "7" } url { translation { text: "https://example.org/w" } }
			header_text { translation { text: "Works\x1b[2J" } translation { text: "Travaux" language: "fr" } }
			description_text { translation { text: "All\nweek" } } } }`)
}

func TestRunsBoardsAndAlertsAsText(t *testing.T) {
	path, live := networktest.Parse(t, `
		stop C name=Gamma
		trip t1 line=7 headsign=201 short=IC5 A@8:00 B@8:10/noboarding C@8:20
		trip t2 line=7 headsign=North A@23:50 B@24:00 C@24:10`).Write(t), disrupted(t)
	equal(t, "a trip", run(t, path, "", "trip t1 --date 2024-03-04"+live).out, `bus 7 (IC5) towards Gamma (201), 2 stops, 22 min
trip t1 of Mon 2024-03-04
live: no data for the departure, arrives 2 min late
alert: Works\x1b[2J - All week https://example.org/w

ARRIVES   LEAVES    STOP   ID  REMARKS
          08:00:00  A      A   no data
08:12:00  08:12:00  B      B   2 min late, no boarding
08:22:00            Gamma  C   2 min late
`)
	equal(t, "arrivals", run(t, path, "", "departures --from C --at 08:00 --arrivals --cancelled --language fr"+live).out, `Gamma, arriving from Mon 2024-03-04 08:00:00 UTC

TIME                      LINE   FROM  AT
08:22:00 (2 min late)     bus 7  A     Gamma
00:10:00 Tue (cancelled)  bus 7  A     Gamma

Alert for bus 7: Travaux - All week https://example.org/w
`)
	equal(t, "lines", run(t, path, "", "lines --format json").out,
		`{"lines":[{"id":"7","name":"7","short_name":"7","route_type":3,"vehicle":"bus"}],"vehicles":["bus"]}`+"\n")
	for line, status := range map[string]int{"trip t9": cli.Failure, "trip t1 --date soon": cli.WrongCall, "trip t1 --language ?": cli.WrongCall} {
		equal(t, line, run(t, path, "", line).status, status)
	}
}

func TestAWheelchairIsToldWhatIsKnown(t *testing.T) {
	const yes, unknown = model.Accessible, model.UnknownAccessibility
	for parts, want := range map[[3]model.Accessibility]string{
		{yes, yes, yes}:             "accessible by wheelchair",
		{unknown, unknown, unknown}: "not known to be accessible by wheelchair",
		{yes, unknown, unknown}:     "accessible by wheelchair: the vehicle; not known: both stops",
		{unknown, yes, unknown}:     "accessible by wheelchair: the stop to get on; not known: the vehicle and the stop to get off",
	} {
		n := networktest.Parse(t, "stop A\nstop B\nstop C\nwalk B C 60\nwalk B C 60 steps=yes\ntrip t1 A@8:00 B@8:10")
		stops := n.Timetable.Places.Stops
		n.Timetable.Routes[0].Trips[0].Wheelchair, stops[0].Wheelchair, stops[1].Wheelchair = parts[0], parts[1], parts[2]
		out := run(t, n.Write(t), "", "route --from A --to C --at 07:00 --traveller wheelchair").out
		if !strings.Contains(out, "|      "+want+"\n") || !strings.Contains(out, "not checked for a wheelchair: slopes, widths, surfaces, kerbs\n") {
			t.Errorf("%v: got\n%s\nwant %s", parts, out, want)
		}
	}
}

func TestStepsAsText(t *testing.T) {
	_, got, _ := strings.Cut(ask(t, "", "walk --from Passerelle --to Tanneurs --at 08:00 --steps"), "  08:00:00  Passerelle\n")
	equal(t, "steps", got, `     |      walk 4 min 49 s, 321 m
     |        head south along Passerelle des Amoureux, 146 m
     |        go on along Rue des Peupliers, 175 m
  08:04:49  Tanneurs
`)
}

func TestPagesOfAPlan(t *testing.T) {
	type page struct {
		Journeys       []struct{ Departure string }
		Earlier, Later string
	}
	const line = "plan --from Observatoire --to Stade --format json "
	first := decode[page](t, ask(t, "", line+"--at 12:00"))
	for cursor, wantLater := range map[string]bool{first.Later: true, first.Earlier: false} {
		for _, j := range decode[page](t, ask(t, "", line+"--cursor "+cursor)).Journeys[:1] {
			for _, shown := range first.Journeys {
				equal(t, j.Departure+" is after "+shown.Departure, j.Departure > shown.Departure, wantLater)
			}
		}
	}
	equal(t, "the text has both", strings.HasSuffix(ask(t, "", "plan --from Observatoire --to Stade --at 12:00"),
		"\nEarlier: --cursor "+first.Earlier+"   Later: --cursor "+first.Later+"\n"), true)
	equal(t, "a cursor that no plan gave", run(t, town, "", line+"--cursor abc").status, cli.Failure)
}

func TestFlagsOfTheLegsOnTheStreets(t *testing.T) {
	path := networktest.Parse(t, `
		stop H at=0,0
		stop A at=0.018,0
		stop B at=1,0
		walk H A
		trip early A@8:15 B@8:45
		trip middle A@8:25 B@8:55
		trip late bikes=yes A@8:40 B@9:10`).WithEvenBicycle().Write(t)
	for flags, want := range map[string]string{
		"":                                    "late",
		"--walk-speed 6":                      "middle",
		"--first-leg bicycle":                 "early",
		"--first-leg bicycle --park-time 10m": "middle",
		"--last-leg bicycle":                  "late",
		"--traveller bicycle":                 "by bicycle  bus late",
		"--max-first-leg 10m":                 "without the limit on the first leg (10 min)",
		"--max-last-leg 0":                    "late",
		"--walk-speed 0":                      "from 2 to 7",
	} {
		if r := run(t, path, "", "route --from H --to B --at 08:00 --format brief "+flags); !strings.Contains(r.out+r.err, want) {
			t.Errorf("%s: got %+v, want %s", flags, r, want)
		}
	}
}
