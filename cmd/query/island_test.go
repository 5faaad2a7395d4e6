package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/hubwalk/hubwalk/internal/build/city"
	"github.com/hubwalk/hubwalk/internal/build/pipeline"
)

// islands has a street from Abbey to Bridge, and a path behind each that meets nothing. Only Quay and Reef are off the map.
var islands = map[string]string{
	"agency.txt":         "agency_name,agency_url,agency_timezone\nBuses,http://example.org,UTC\n",
	"routes.txt":         "route_id,route_short_name,route_type\nr,1,3\n",
	"calendar_dates.txt": "service_id,date,exception_type\ns,20240304,1\n",
	"stops.txt":          "stop_id,stop_name,stop_lat,stop_lon\nA,Abbey,48,2\nB,Bridge,48,2.05\nQ,Quay,47.99,2\nR,Reef,47.9,2\n",
	"trips.txt":          "route_id,service_id,trip_id\nr,s,bus\nr,s,boat\n",
	"stop_times.txt": "trip_id,arrival_time,departure_time,stop_id,stop_sequence\n" +
		"bus,9:00:00,9:00:00,A,1\nbus,9:10:00,9:10:00,B,2\nboat,9:00:00,9:00:00,Q,1\nboat,9:30:00,9:30:00,R,2\n",
	"streets.osm": `<osm><node id="1" lat="48" lon="2"/><node id="2" lat="48" lon="2.05"/>
		<node id="3" lat="48.002" lon="2"/><node id="4" lat="48.003" lon="2"/><node id="5" lat="48.002" lon="2.05"/><node id="6" lat="48.003" lon="2.05"/>
		<way id="1"><nd ref="1"/><nd ref="2"/><tag k="highway" v="residential"/></way>
		<way id="2"><nd ref="3"/><nd ref="4"/><tag k="highway" v="path"/></way>
		<way id="3"><nd ref="5"/><nd ref="6"/><tag k="highway" v="path"/></way></osm>`,
}

func TestAnIslandIsGivenAsTheReason(t *testing.T) {
	dir := t.TempDir()
	for name, text := range islands {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	options := pipeline.Options{City: city.Default(), Out: t.TempDir()}
	options.City.Date, options.City.Days = "2024-03-04", 1
	options.City.Extracts, options.City.GTFS = city.ExtractsAt(filepath.Join(dir, "streets.osm")), city.FeedsAt([]string{dir})
	if _, err := pipeline.Build(t.Context(), options, unobserved{}); err != nil {
		t.Fatal(err)
	}
	const island = " is on an island of streets that leads nowhere; the nearest "
	for line, want := range map[string]string{
		"route --from 48.002,2 --to B":               "the origin" + island + `place with a journey is "Abbey" (id "A"), 222 m away`,
		"plan --from A --to 48.003,2.05 --arrive-by": "the destination" + island + `place with a journey is "Bridge" (id "B"), 334 m away`,
		"walk --from 48.002,2 --to 48.002,2.05":      "the origin" + island + `stop is "Abbey"`,
		"route --from 48.002,2 --to R":               "the origin" + island + `place with a journey is "Quay"`,
		"route --from 48,2.001 --to R":               "nothing in the artifact runs between them",
	} {
		if r := run(t, options.Out, "", line+" --at 08:00"); !strings.Contains(r.out, want) {
			t.Errorf("%s: got %+v, want %q", line, r, want)
		}
	}
}
