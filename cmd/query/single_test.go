package main

import (
	"fmt"
	"strings"
	"testing"

	"github.com/hubwalk/hubwalk/internal/testkit/networktest"
)

const doorToDoor = " --from 48.1905,1.5990 --to Stade "

type answer struct {
	Journeys []struct {
		Departure, Arrival string
		Rides              int
		Walk               int `json:"walk_seconds"`
	}
	Reason string
}

// summary has a line for each journey, of its clocks, its rides and its seconds on foot.
func summary(t *testing.T, line string) string {
	t.Helper()
	var lines []string
	for _, j := range decode[answer](t, ask(t, "", line+" --format json")).Journeys {
		lines = append(lines, fmt.Sprint(j.Departure[11:19], " ", j.Arrival[11:19], " ", j.Rides, " ", j.Walk))
	}
	return strings.Join(lines, "\n")
}

func TestRouteAsText(t *testing.T) {
	equal(t, "text", ask(t, "", "route"+doorToDoor+"--at 2023-09-11T08:00 --algo csa"),
		`48.1905,1.599 (Boulevard des Remparts) to Stade, leaving from Mon 2023-09-11 08:00:00 CEST

Journey 1: 30 min 33 s, 2 rides, 6 min 22 s on foot
  leaves Mon 2023-09-11 08:02:27 CEST, arrives Mon 2023-09-11 08:33:00 CEST
  08:02:27  48.1905,1.599 (Boulevard des Remparts)
     |      walk 1 min 33 s, 103 m
     |      via Boulevard des Remparts
  08:04:00  Observatoire
     |      bus 1 towards Bellevue, 7 stops, 12 min 30 s
  08:16:30  Passerelle
     |      walk 4 min 49 s, 321 m
     |      via Passerelle des Amoureux, Rue des Peupliers
  08:21:19  Tanneurs
     |      wait 4 min 41 s
  08:26:00  Tanneurs
     |      bus 2 towards Stade, 5 stops, 7 min
  08:33:00  Stade
`)
}

func TestJourneys(t *testing.T) {
	const best, next = "08:02:27 08:33:00 2 382", "08:12:27 08:43:00 2 382"
	for line, want := range map[string]string{
		"route --at 08:00":                                   "08:00:00 09:16:35 0 4595\n08:02:27 08:45:50 1 1763\n" + best,
		"route --at 2023-09-11T06:00Z --algo csa":            best,
		"route --at 08:33 --algo csa --arrive-by":            best,
		"route --at 08:00 --algo csa --change-time 281s":     best,
		"route --at 08:00 --algo csa --board-slack 30s":      "08:01:57 08:33:00 2 382",
		"route --at 08:00 --max-duration 33m":                best,
		"route --at 08:00 --max-duration 32m59s":             "",
		"route --at 08:00 --max-duration 0":                  "",
		"profile --at 08:02:27 --range 0":                    best,
		"profile --at 08:02:27 --range 0 --algo profile-csa": best,
		"profile --at 08:12 --range 1m":                      next,
		"walk --at 2001-01-01T12:00":                         "12:00:00 13:16:35 0 4595",
	} {
		equal(t, line, summary(t, line+doorToDoor), want)
	}
	if mc := summary(t, "route --at 08:00 --algo mc"+doorToDoor); !strings.Contains(mc, best) || strings.Count(mc, "\n") < 3 {
		t.Errorf("mc should add journeys with less walking to those of raptor, and gives\n%s", mc)
	}
}

// village has what the town lacks: awkward names, negative coordinates, an island, and a night when the clocks change.
func village(t *testing.T) string {
	t.Helper()
	return networktest.Parse(t, `
		network zone=Europe/Paris date=2024-10-26 days=2
		stop +A name=`+"@SUM(1)\x1b[2J"+` platform=2 at=-23.55,-46.63
		stop B name=Twin at=-23.55,-46.62
		stop C name=Twin at=-23.55,-46.61
		stop D name=Island at=-23.6,-46.6
		node x at=-23.551,-46.615
		walk B x 60
		walk x C 60
		trip t1 line=7 headsign=`+"Far\u009b\u202e"+` days=0 +A@23:50 B@24:10`).Write(t)
}

func TestOneJourneyInEveryFormat(t *testing.T) {
	path, line := village(t), "route --from +A --to B --at 23:00 --format "
	equal(t, "text", run(t, path, "", line+"text").out, `@SUM(1)\x1b[2J, platform 2 to Twin, leaving from Sat 2024-10-26 23:00:00 CEST

Journey 1: 20 min, 1 ride, no walk
  leaves Sat 2024-10-26 23:50:00 CEST, arrives Sun 2024-10-27 00:10:00 CEST
  23:50:00  @SUM(1)\x1b[2J, platform 2
     |      bus 7 towards Far\u009b\u202e, 1 stop, 20 min
  00:10:00  Twin  (Sun 2024-10-27 CEST)
`)
	const (
		times = `"departure":"2024-10-26T23:50:00+02:00","arrival":"2024-10-27T00:10:00+02:00","duration_seconds":1200`
		first = `{"kind":"stop","id":"+A","name":"@SUM(1)\u001b[2J","platform":"2","lat":-23.55,"lon":-46.63}`
		last  = `{"kind":"stop","id":"B","name":"Twin","lat":-23.55,"lon":-46.62}`
		shape = `[[-46.63,-23.55],[-46.62,-23.55]]`
	)
	equal(t, "json", run(t, path, "", line+"json").out, `{"journeys":[{`+times+`,"rides":1,"walk_seconds":0,"legs":[{"mode":"ride",`+
		`"from":`+first+`,"to":`+last+`,`+times+
		`,"line":{"id":"7","name":"7","short_name":"7","route_type":3,"vehicle":"bus"},"headsign":"Far\u009b\u202e",`+
		`"trip":"t1","service_date":"2024-10-26","stops":1,`+
		`"towards":"Far\u009b\u202e","terminus":`+last+`,"trip_start":"2024-10-26T23:50:00+02:00","calls":[`+
		`{"stop":`+first+`,"arrival":"2024-10-26T23:50:00+02:00","departure":"2024-10-26T23:50:00+02:00"},`+
		`{"stop":`+last+`,"arrival":"2024-10-27T00:10:00+02:00","departure":"2024-10-27T00:10:00+02:00"}`+
		`],"distance_metres":1019.3,"path":`+shape+`}]}]}`+"\n")
	equal(t, "geojson", run(t, path, "", line+"geojson").out, `{"type":"FeatureCollection","features":[{"type":"Feature",`+
		`"geometry":{"type":"LineString","coordinates":`+shape+`},"properties":{"journey":0,"leg":0,"mode":"ride",`+
		`"from":"@SUM(1)\u001b[2J, platform 2","to":"Twin",`+times+
		`,"distance_metres":1019.3,"line":"7","headsign":"Far\u009b\u202e","stroke":"#1f5fbf"}}]}`+"\n")
}

func TestNoJourneyHasAReason(t *testing.T) {
	path := village(t)
	for line, want := range map[string]string{
		"route --from +A --to C --at 23:00 --walking restricted": "joined only with unrestricted walking",
		"route --from +A --to C --at 23:00 --max-duration 1h":    "needs 1 h 12 min from the time asked for, and the maximum duration is 1 h",
		"route --from +A --to C --at 23:00 --arrive-by":          "after the artifact's start, Sat 2024-10-26 00:00:00 CEST",
		"route --from +A --to D --at 23:00":                      "nothing in the artifact runs",
		"profile --from +A --to C --at 08:00":                    "after the range, at Sat 2024-10-26 23:50:00 CEST",
		"profile --from B --to C --at 08:00":                     "faster than walking, which takes 2 min",
		"profile --from B --to B --at 08:00":                     "the origin is the destination",
		"walk --from -23.551,-46.615 --to D":                     "no street or transfer",
	} {
		for format, start := range map[string]string{"text": "No journey: ", "json": `{"journeys":[],"reason":`, "geojson": `"features":[],"reason":`} {
			if r := run(t, path, "", line+" --format "+format); r.status != 0 || !strings.Contains(r.out, start) || !strings.Contains(r.out, want) {
				t.Errorf("query %s as %s: got %+v, want %q", line, format, r, want)
			}
		}
	}
}

func TestAmbiguity(t *testing.T) {
	path := village(t)
	equal(t, "name", run(t, path, "", "walk --from twin --to B"), result{1, "",
		`query: from: "twin" is ambiguous; give the id of one of "Twin" (id "B") [near "@SUM(1)\x1b[2J", served by 7], ` +
			`"Twin" (id "C") [near "@SUM(1)\x1b[2J"]` + "\n"})
	equal(t, "time", run(t, path, "", "walk --from B --to C --at 2024-10-27T02:30").err,
		"query: warning: the clocks show 2024-10-27 02:30:00 twice; taking the first, 2024-10-27T02:30:00+02:00\n")
}
