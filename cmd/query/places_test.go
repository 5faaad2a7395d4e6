package main

import (
	"fmt"
	"strings"
	"testing"

	"github.com/hubwalk/hubwalk/internal/base/cli"
	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/testkit/networktest"
)

func TestStops(t *testing.T) {
	equal(t, "text", ask(t, "", "stops GARE --limit 2"), `ID         NAME                       POSITION            KIND          LINES
gare       Gare Centrale              48.193505,1.619265  station       R, T
gare-tram  Gare Centrale, platform T  48.193351,1.619009  stop of gare  T
`)
	equal(t, "json", run(t, village(t), "", "stops twin --format json").out,
		`{"stops":[{"kind":"stop","id":"B","name":"Twin","lat":-23.55,"lon":-46.62,`+
			`"lines":[{"id":"7","name":"7","short_name":"7","route_type":3,"vehicle":"bus"}]},`+
			`{"kind":"stop","id":"C","name":"Twin","lat":-23.55,"lon":-46.61,"lines":[]}]}`+"\n")
	equal(t, "two words", ask(t, "", "stops vieux MOULIN --format csv"), ask(t, "", "stops moulin --format csv"))
	equal(t, "a street too", ask(t, "", "stops moulin"), `ID      NAME           POSITION              KIND    LINES
moulin  Vieux Moulin   48.181739,1.601882    stop    5
        Rue du Moulin  48.1804765,1.6013245  street
`)
	equal(t, "none", ask(t, "", "stops zzzzzz --format json"), `{"stops":[]}`+"\n")
	equal(t, "rows for 50 stops and a station", strings.Count(ask(t, "", "stops --format csv"), "\n"), 52)
}

func TestStopsNear(t *testing.T) {
	equal(t, "text", ask(t, "", "stops --near 48.1905,1.5990 --limit 2"), `DISTANCE  ID            NAME          POSITION            KIND  LINES
79 m      observatoire  Observatoire  48.19089,1.598104   stop  1
376 m     vignes        Les Vignes    48.190513,1.604065  stop  1
`)
	equal(t, "with words", ask(t, "", "stops gare --near stade --limit 1 --format csv"),
		"stop_id,name,lat,lon,kind,platform,station,distance_metres\nroutiere,Gare Routière,48.193179,1.619974,stop,,,3003.1\n")
	equal(t, "by default, far from any street", len(rows(ask(t, "", "stops --near 48.3,1.6 --format csv"))), 10)
	equal(t, "without a limit", len(rows(ask(t, "", "stops --near stade --limit 0 --format csv"))), 51)
}

func TestSwappedCoordinatesAreOfferedTheRightWayRound(t *testing.T) {
	tokyo := networktest.Parse(t, "stop A at=35.68,139.76\nstop B at=35.681,139.76\nwalk A B\ntrip t A@8:00 B@8:01").Write(t)
	for _, c := range []struct{ artifact, stdin, line, offer string }{
		{town, "", "walk --from 1.599,48.1905 --to stade", "48.1905,1.599"},
		{town, "", "stops --near 1.599,48.1905", "48.1905,1.599"},
		{town, "lat,lon\n1.599,48.1905", "matrix - --at 08:00", "48.1905,1.599"},
		{tokyo, "", "walk --from 139.76,35.68 --to B", "35.68,139.76"},
		{town, "", "walk --from 2.599,48.1905 --to stade", ""},
		{town, "", "walk --from 139.76,35.68 --to stade", ""},
	} {
		r := run(t, c.artifact, c.stdin, c.line)
		if r.status != cli.Failure || strings.Contains(r.err, "the latitude goes first: did you mean "+c.offer) != (c.offer != "") {
			t.Errorf("query %s: got %+v, want the offer %q", c.line, r, c.offer)
		}
	}
}

func TestIsochrone(t *testing.T) {
	equal(t, "near", ask(t, "", "isochrone --from gare-tram --at 08:00 --within 100s,1m --walking restricted"), `stop_id,name,lat,lon,arrival,seconds
gare-1,Gare Centrale,48.193687,1.619389,28890,90
gare-tram,Gare Centrale,48.193351,1.619009,28800,0
remparts,Remparts,48.189175,1.620772,28890,90
`)
	all := ask(t, "", "isochrone --from 48.1905,1.5990 --at 08:00 --max-duration 33m")
	if strings.Count(all, "\n") != 51 || !strings.Contains(all, "\nstade,Stade,48.170522,1.642019,30780,1980\n") ||
		!strings.Contains(all, "\nboisrond,Boisrond,48.193594,1.573537,,\n") {
		t.Errorf("want every stop, Stade at 08:33 and Boisrond out of reach; got\n%s", all)
	}

	areas := decode[struct {
		Type     string
		Features []struct {
			Geometry   struct{ Coordinates [][][][2]float64 }
			Properties map[string]any
		}
	}](t, ask(t, "", "isochrone --from stade --at 08:00 --format geojson --within 5m,15m --algo walk"))
	equal(t, "areas", fmt.Sprintln(areas.Type, len(areas.Features)), "FeatureCollection 2\n")
	for i, seconds := range []float64{900, 300} {
		equal(t, "time", areas.Features[i].Properties["within_seconds"], any(seconds))
		ring, reach := areas.Features[i].Geometry.Coordinates[0][0], 0.0
		equal(t, "the ring's end", ring[len(ring)-1], ring[0])
		for _, p := range ring {
			reach = max(reach, geo.Distance(geo.FromDegrees(p[1], p[0]), geo.FromDegrees(48.170522, 1.642019)))
		}
		if walked := seconds / 0.9; reach < walked/2 || reach > walked+150 {
			t.Errorf("a walk of %.0f m draws an area out to %.0f m", walked, reach)
		}
	}
}
