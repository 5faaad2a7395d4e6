package pipeline

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/hubwalk/hubwalk/internal/build/city"
	"github.com/hubwalk/hubwalk/transit"
)

func (t *town) info() transit.Info {
	t.tb.Helper()
	network, err := transit.Open(t.Out)
	t.must(err)
	defer func() { t.must(network.Close()) }()
	return network.Info()
}

func TestASecondExtractJoinsTheFirst(t *testing.T) {
	town := newTown(t)
	town.write("lane.osm", `<osm><node id="1" lat="41" lon="-8"/><node id="100" lat="42" lon="-8"/>
		<way id="100"><nd ref="1"/><nd ref="100"/><tag k="highway" v="path"/></way></osm>`)
	if r := town.build(); len(r.Isolated) != 1 {
		t.Fatalf("without the lane, %v are isolated", r.Isolated)
	}
	town.City.Extracts = append(town.City.Extracts, city.ExtractsAt(filepath.Join(town.dir, "lane.osm"))...)
	if r := town.build(); len(r.Isolated) > 0 || len(r.Sources) != 3 || r.Sources[1].Name != "osm-2" {
		t.Errorf("isolated %v, sources %v", r.Isolated, r.Sources)
	}
}

func TestAnAreaCutsStreetsAndStops(t *testing.T) {
	town := newTown(t)
	town.Force = true
	town.build()
	town.City.Area = "-8.1,40.9,-7.9985,41.0015"
	if r := town.build(); computed(r) != allStages || r.Stages[0].Result != "28 nodes, 4 ways" || town.info().Stops != 2 {
		t.Errorf("computed %+v, with %d stops", r.Stages, town.info().Stops)
	}
	// The cache goes by what a file holds.
	town.City.Area = city.Area(filepath.Join(town.dir, "area.json"))
	for east, stops := range map[string]int{"-7.9985": 2, "-7.9": 3} {
		town.write("area.json", strings.ReplaceAll(`{"type": "Polygon", "coordinates": [[[-8.1, 40.9], [E, 40.9], [E, 41.1], [-8.1, 41.1]]]}`, "E", east))
		town.build()
		if got := town.info().Stops; got != stops {
			t.Errorf("up to %s: %d stops, want %d", east, got, stops)
		}
	}
	for area, want := range map[city.Area]string{
		"10,10,11,11":       "holds no stop",
		"-9,41.003,-7,41.5": "holds no stop",
		"40,-9,42,-7":       "with latitude and longitude swapped",
	} {
		town.City.Area = area
		town.fails(want)
	}
	town.City.Area = "-9,40,-7,41.5"
	town.write("streets.osm", strings.ReplaceAll(grid(), `lat="41`, `lat="51`))
	town.fails("holds no walkable way")
}

func TestAgenciesReachTheFeedAndItsCache(t *testing.T) {
	town := newTown(t)
	town.City.GTFS[0].Agencies = []string{"Town buses"}
	town.build()
	town.City.GTFS[0].Agencies = []string{"Town busses"}
	town.fails("Town buses")
}
