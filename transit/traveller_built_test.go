package transit_test

import (
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/build/city"
	"github.com/hubwalk/hubwalk/transit"
)

// The station's platforms Up and Down are joined by stairs alone. Those of Far are off the map, and nothing is known of them.
var townWithStairs = map[string]string{
	"agency.txt":         "agency_name,agency_url,agency_timezone\nRail,http://example.org,UTC\n",
	"routes.txt":         "route_id,route_short_name,route_type\nr,1,2\n",
	"calendar_dates.txt": "service_id,date,exception_type\ns,20240304,1\n",
	"stops.txt": "stop_id,stop_name,stop_lat,stop_lon,location_type,parent_station\nS,S,48,2,1,\nUp,Up,48,2,0,S\nDown,Down,48,2.0005,0,S\nE,E,48,2,2,S\n" +
		"A,A,48.1,2,0,\nB,B,48.2,2,0,\nFar1,Far,49,2,0,\nFar2,Far,49,2.002,0,\nC,C,49.1,2,0,\n",
	"pathways.txt":  "pathway_id,from_stop_id,to_stop_id,pathway_mode,is_bidirectional,traversal_time\n1,E,Up,1,1,10\n2,Up,Down,2,1,30\n",
	"transfers.txt": "from_stop_id,to_stop_id,transfer_type,min_transfer_time\nUp,Down,2,60\nFar1,Far2,2,200\n",
	"trips.txt":     "route_id,service_id,trip_id,wheelchair_accessible\nr,s,high,2\nr,s,low,1\nr,s,down,\nr,s,far,0\n",
	"stop_times.txt": "trip_id,arrival_time,departure_time,stop_id,stop_sequence\n" +
		"high,8:00:00,8:00:00,A,1\nhigh,8:10:00,8:10:00,Up,2\nlow,8:20:00,8:20:00,A,1\nlow,8:30:00,8:30:00,Up,2\nlow,8:40:00,8:40:00,Far1,3\n" +
		"down,9:00:00,9:00:00,Down,1\ndown,9:10:00,9:10:00,B,2\nfar,9:00:00,9:00:00,Far2,1\nfar,9:20:00,9:20:00,C,2\n",
	"streets.osm": `<osm version="0.6"><node id="1" lat="48" lon="2"/><node id="2" lat="48.001" lon="2"/>` +
		`<way id="1"><nd ref="1"/><nd ref="2"/><tag k="highway" v="residential"/></way></osm>`,
}

func TestAWheelchairFromTheFeedOn(t *testing.T) {
	dir := t.TempDir()
	for name, text := range townWithStairs {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	c := city.Default()
	c.Name, c.Travellers = "stairs", []model.Traveller{model.Wheelchair}
	c.Extracts, c.GTFS = city.ExtractsAt(filepath.Join(dir, "streets.osm")), city.FeedsAt([]string{dir})
	out, err := build(t.Context(), c, "2024-03-04")
	if err != nil {
		t.Fatal(err)
	}
	network := open(t, out)
	for to, want := range map[string][2]string{"Up": {"08:10:00", "08:30:00"}, "B": {"09:10:00", "none"}, "C": {"09:20:00", "09:20:00"}} {
		got := [2]string{"none", "none"}
		for i, traveller := range network.Travellers() {
			for _, j := range search(t, network, transit.Query{
				From: transit.Place{ID: "A"}, To: transit.Place{ID: to}, At: network.Info().Start, Options: &transit.Options{Traveller: traveller},
			}) {
				got[i] = j.Arrival.Format(time.TimeOnly)
			}
		}
		if got != want {
			t.Errorf("on foot and by wheelchair, one gets to %s at %v, want %v", to, got, want)
		}
	}
}
