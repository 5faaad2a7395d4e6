package transit_test

import (
	"fmt"
	"maps"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/build/city"
	"github.com/hubwalk/hubwalk/internal/input/srtm"
	"github.com/hubwalk/hubwalk/transit"
)

// drawnOrigin is the point 0,0 of a drawn town, whose positions are metres east and north of it.
var drawnOrigin = geo.Around(geo.FromDegrees(48.5, 2.5))

func drawnPoint(xy string) transit.Place {
	var x, y float64
	if _, err := fmt.Sscanf(xy, "%f,%f", &x, &y); err != nil {
		return transit.Place{ID: xy}
	}
	return transit.Point(drawnOrigin.Point(x, y).Degrees())
}

// drawnMap turns lines such as "0,0 300,0 highway=residential name=Mill_Lane" into OSM. A line with one point tags that node.
func drawnMap(text string) string {
	var ways strings.Builder
	var nodes []string
	ids, nodeTags := map[string]int{}, map[string]string{}
	for number, line := range strings.Split(strings.TrimSpace(text), "\n") {
		var refs, tags, last string
		for word := range strings.FieldsSeq(line) {
			if key, value, isTag := strings.Cut(word, "="); isTag {
				if key == "name" {
					value = strings.ReplaceAll(value, "_", " ")
				}
				tags += fmt.Sprintf(`<tag k=%q v=%q/>`, key, value)
				continue
			}
			if ids[word] == 0 {
				nodes = append(nodes, word)
				ids[word] = len(nodes)
			}
			refs, last = refs+fmt.Sprintf(`<nd ref="%d"/>`, ids[word]), word
		}
		if strings.Count(refs, "<") == 1 {
			nodeTags[last] = tags
		} else {
			fmt.Fprintf(&ways, `<way id="%d">%s%s</way>`, number+1, refs, tags)
		}
	}
	var all strings.Builder
	for _, xy := range nodes {
		p := drawnPoint(xy).Position
		fmt.Fprintf(&all, `<node id="%d" lat="%.7f" lon="%.7f">%s</node>`, ids[xy], p.Lat, p.Lon, nodeTags[xy])
	}
	return `<osm version="0.6">` + all.String() + ways.String() + "</osm>"
}

// drawnTown is a map, with a bus from the stop A at 0,0 to one that is off the map.
type drawnTown struct {
	streets string
	files   map[string]string          // that replace the feed's, or add to them
	height  func(x, y float64) float64 // nil for a build without heights
}

// open builds it for those on foot, and for some others.
func (d drawnTown) open(t *testing.T, others ...model.Traveller) *transit.Network {
	t.Helper()
	files := map[string]string{
		"agency.txt":         "agency_name,agency_url,agency_timezone\nBus,http://example.org,UTC\n",
		"routes.txt":         "route_id,route_short_name,route_type\nr,1,3\n",
		"calendar_dates.txt": "service_id,date,exception_type\ns,20240304,1\n",
		"stops.txt":          "stop_id,stop_name,stop_lat,stop_lon\nA,A,48.5,2.5\nZ,Z,48.7,2.5\n",
		"trips.txt":          "route_id,service_id,trip_id\nr,s,t\n",
		"stop_times.txt":     "trip_id,arrival_time,departure_time,stop_id,stop_sequence\nt,8:00:00,8:00:00,A,1\nt,8:30:00,8:30:00,Z,2\n",
		"streets.osm":        drawnMap(d.streets),
	}
	maps.Copy(files, d.files)
	c, dir := city.Default(), t.TempDir()
	if d.height != nil {
		name, tile := srtm.Generate(48, 2, func(lat, lon float64) float64 {
			if math.Abs(lat-48.5) > 0.03 || math.Abs(lon-2.5) > 0.05 {
				return math.NaN()
			}
			return d.height(drawnOrigin.XY(geo.FromDegrees(lat, lon)))
		})
		files[name], c.Elevation = string(tile), city.ExtractsAt(dir)
	}
	for name, text := range files {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	c.Name, c.Travellers = strings.ReplaceAll(t.Name(), "/", "-"), others
	c.Extracts, c.GTFS = city.ExtractsAt(filepath.Join(dir, "streets.osm")), city.FeedsAt([]string{dir})
	out, err := build(t.Context(), c, "2024-03-04")
	if err != nil {
		t.Fatal(err)
	}
	return open(t, out)
}

// legBetween returns the leg all the way, with its steps, or an empty one.
func legBetween(t testing.TB, network *transit.Network, traveller transit.Traveller, from, to transit.Place) transit.Leg {
	t.Helper()
	options := transit.DefaultOptions()
	options.Traveller, options.Steps = traveller, true
	journeys := search(t, network, transit.Query{From: from, To: to, Algorithm: transit.Walk, Options: &options})
	if len(journeys) == 0 || len(journeys[0].Legs) == 0 {
		return transit.Leg{}
	}
	return journeys[0].Legs[0]
}
