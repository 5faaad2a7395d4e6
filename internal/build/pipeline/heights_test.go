package pipeline

import (
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/build/city"
	"github.com/hubwalk/hubwalk/internal/build/publish"
	"github.com/hubwalk/hubwalk/internal/input/srtm"
)

// slope returns the tile of the town, which rises to the north. The streets of its west side lie on the tile's edge.
func slope(metresPerDegree float64) string {
	_, tile := srtm.Generate(41, -8, func(lat, _ float64) float64 { return metresPerDegree * (lat - 41) })
	return string(tile)
}

func TestTheCacheKnowsTheHeights(t *testing.T) {
	town := newTown(t)
	town.City.Gate.MaxDrop = 1
	town.build()
	flat := town.artifact()
	const walking = "snap closure hubs"
	town.write("heights/N41W008.hgt", slope(2000))
	town.City.Elevation = city.ExtractsAt(filepath.Join(town.dir, "heights"))
	r := town.build()
	if computed(r) != walking || r.Profiles[0].Heights != 1 || town.artifact() == flat || town.artifact() != town.cold() {
		t.Errorf("heights run %q, and give %+v", computed(r), r.Profiles)
	}
	if len(r.Diff.Settings) != 1 || r.Diff.Settings[0].Key != "elevation" {
		t.Errorf("the settings that have changed are %v", r.Diff.Settings)
	}
	if town.write("heights/notes.txt", "from NASA"); computed(town.build()) != "" {
		t.Error("a file that is no tile runs a stage")
	}
	if town.write("heights/N41W008.hgt", slope(4000)); computed(town.build()) != walking {
		t.Error("another tile does not run the stages of walking")
	}
	town.write("heights/N50W008.hgt", "short")
	town.fails("N50W008.hgt has 5 bytes")

	town.write("other/N42W008.hgt", slope(2000))
	town.City.Elevation = city.ExtractsAt(filepath.Join(town.dir, "other", "N42W008.hgt"))
	if r := town.build(); r.Profiles[0].Heights != 0 {
		t.Errorf("a tile of another place gives %+v", r.Profiles)
	}
	town.warned("N41W008")
}

func TestHeightsFromAnAddress(t *testing.T) {
	town := newTown(t)
	town.goOnline()
	town.write("N41W008.hgt", slope(2000))
	town.City.Elevation = city.ExtractsAt(strings.Replace(town.City.Extracts[0].URL, "streets.osm", "N41W008.hgt?key=1", 1))
	if r := town.build(); r.Profiles[0].Heights != 1 {
		t.Fatalf("the profiles are %+v", r.Profiles)
	}
	town.write("N41W008.hgt", "<html>")
	town.fails("N41W008.hgt has 6 bytes")
	town.City.Elevation[0].MaxStale = city.Duration(time.Hour)
	if r := town.build(); computed(r) != "" {
		t.Errorf("the stale copy runs %q", computed(r))
	}
	town.warned("using a stale copy")
}

func TestTheReportHasEachTraveller(t *testing.T) {
	town := newTown(t)
	town.City.Model = model.Rider
	town.write("feed/trips.txt", "route_id,service_id,trip_id,bikes_allowed\nr,all,t,\nr,all,u,2\n")
	town.write("feed/stop_times.txt", feed["stop_times.txt"]+"u,7:00:00,7:00:00,A,1\nu,7:02:00,7:02:00,B,2\n")
	town.build()
	town.City.Travellers = []model.Traveller{model.Bicycle, model.OnFoot, model.Bicycle}
	r := town.build()
	if p := r.Profiles[1]; computed(r) != "snap closure hubs" || len(r.Profiles) != 2 || p.Traveller != model.Bicycle || p.Speed != 15 || p.Trips != 0 || p.Counts.Snapped != 3 {
		t.Errorf("a bicycle runs %q, and gives %+v", computed(r), r.Profiles)
	}
	town.City.GTFS[0].Bikes = city.BikesAllowed
	r = town.build()
	if computed(r) != "timetable" || r.Profiles[1].Trips != r.Counts.Trips-1 || town.artifact() != town.cold() {
		t.Errorf("bikes = allowed runs %q, and opens %d of %d trips", computed(r), r.Profiles[1].Trips, r.Counts.Trips)
	}
	if !strings.Contains(town.read("out/"+publish.ReportHTML), "<td>bicycle</td>") {
		t.Error("the page lacks the bicycle")
	}
}
