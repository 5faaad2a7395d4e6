package transit_test

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/hubwalk/hubwalk/internal/build/city"
	"github.com/hubwalk/hubwalk/transit"
)

// valley is a feed whose shape is out of order, passes B at 11 m and makes a corner before C. D is off it.
var valley = map[string]string{
	"agency":   "agency_name,agency_url,agency_timezone\nValley,https://valley.example,UTC",
	"calendar": "service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,start_date,end_date\nall,1,1,1,1,1,1,1,20240101,20241231",
	"routes":   "route_id,route_short_name,route_type\n1,1,3",
	"stops":    "stop_id,stop_name,stop_lat,stop_lon\nA,Abbey,48.0001,2\nB,Bridge,48.0001,2.02\nC,Castle,48.02,2.0401\nD,Dam,48.04,2.08",
	"trips":    "route_id,service_id,trip_id,trip_headsign,shape_id\n1,all,shaped,,s\n1,all,often,Uphill,lost\n1,all,exact,Uphill,",
	"frequencies": "trip_id,start_time,end_time,headway_secs,exact_times\n" +
		"often,10:00:00,11:00:00,600,\noften,11:00:00,12:00:00,1200,0\nexact,14:00:00,15:00:00,600,1",
	"shapes": "shape_id,shape_pt_lat,shape_pt_lon,shape_pt_sequence\n" +
		"s,48,2.04,20\ns,48,1.99,3\ns,north,2,21\ns,48.03,2.04,100\nunused,48,2,1",
	"stop_times": `trip_id,arrival_time,departure_time,stop_id,stop_sequence,pickup_type,drop_off_type,stop_headsign
shaped,8:00:00,8:00:00,A,1,2,,
shaped,8:05:00,8:06:00,B,2,3,2,Castle first
shaped,8:10:00,8:10:00,C,3,,3,
shaped,8:20:00,8:20:00,D,4,,,
often,0:00:00,0:00:00,A,1,,,
often,0:10:00,0:10:00,C,2,,,
exact,0:00:00,0:00:00,A,1,,,
exact,0:10:00,0:10:00,C,2,,,`,
}

// lane is the valley's only street, at A.
const lane = `<osm version="0.6"><node id="1" lat="48" lon="2"/><node id="2" lat="48" lon="2.001"/>
<way id="1"><nd ref="1"/><nd ref="2"/><tag k="highway" v="footway"/></way></osm>`

// openValley builds the feed, with some shapes.txt.
func openValley(t *testing.T, shapes string) *transit.Network {
	t.Helper()
	dir, c := t.TempDir(), city.Default()
	for name, text := range valley {
		if name == "shapes" {
			text = shapes
		}
		if err := os.WriteFile(filepath.Join(dir, name+".txt"), []byte(text+"\n"), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	c.Name, c.GTFS, c.Extracts = t.Name(), city.FeedsAt([]string{dir}), city.ExtractsAt(filepath.Join(dir, "lane.osm"))
	if err := os.WriteFile(c.Extracts[0].Path, []byte(lane), 0o600); err != nil {
		t.Fatal(err)
	}
	out, err := build(t.Context(), c, "2024-03-04")
	if err != nil {
		t.Fatal(err)
	}
	return open(t, out)
}

func onlyRide(t *testing.T, network *transit.Network, from, to string, hour int, options *transit.Options) transit.Leg {
	t.Helper()
	journeys := search(t, network, transit.Query{
		From: transit.Place{ID: from}, To: transit.Place{ID: to}, At: network.Info().Start.Add(time.Duration(hour) * time.Hour), Options: options,
	})
	if len(journeys) != 1 || len(journeys[0].Legs) != 1 {
		t.Fatalf("from %s to %s: got %s", from, to, text(journeys))
	}
	return journeys[0].Legs[0]
}

func TestRidesAreComplete(t *testing.T) {
	network := openValley(t, valley["shapes"])
	for _, c := range []struct {
		from, to   string
		hour       int
		want, path string
	}{
		{"A", "C", 8, "Dam 0s 1 2: A 08:00-08:00 B 08:05-08:06 C 08:10-08:10", "[48.0001,2 48,2 48,2.02 48,2.04 48.02,2.04 48.02,2.0401]"},
		{"A", "B", 8, "Dam 0s 1 1: A 08:00-08:00 B 08:05-08:06", "[48.0001,2 48,2 48,2.02 48.0001,2.02]"},
		{"B", "D", 8, "Castle first 0s 2 0: B 08:05-08:06 C 08:10-08:10 D 08:20-08:20", "[48.0001,2.02 48,2.02 48,2.04 48.02,2.04 48.02,2.0401 48.04,2.08]"},
		{"A", "C", 10, "Uphill 10m0s 0 0: A 10:00-10:00 C 10:10-10:10", "[48.0001,2 48.02,2.0401]"},
		{"A", "C", 11, "Uphill 20m0s 0 0: A 11:00-11:00 C 11:10-11:10", "[48.0001,2 48.02,2.0401]"},
		{"A", "C", 14, "Uphill 0s 0 0: A 14:00-14:00 C 14:10-14:10", "[48.0001,2 48.02,2.0401]"},
	} {
		ride := onlyRide(t, network, c.from, c.to, c.hour, nil)
		got := fmt.Sprintf("%s %v %d %d:", ride.Headsign, ride.Headway, ride.Boarding, ride.Alighting)
		for _, call := range ride.Calls {
			got += " " + call.Stop.ID + call.Arrival.Format(" 15:04-") + call.Departure.Format("15:04")
		}
		if path := fmt.Sprint(ride.Path); got != c.want || path != c.path {
			t.Errorf("got\n%s\n%s\nwant\n%s\n%s", got, path, c.want, c.path)
		}
	}
	if bare := onlyRide(t, network, "A", "C", 8, &transit.Options{}); bare.Calls != nil || bare.Path != nil || bare.Boarding != transit.PhoneAhead {
		t.Errorf("without paths, got %+v", bare)
	}
}

func TestUnreadableShapesLeaveRidesStraight(t *testing.T) {
	ride := onlyRide(t, openValley(t, "id,x,y\ns,1,2"), "A", "C", 8, nil)
	if got := fmt.Sprint(ride.Path); got != "[48.0001,2 48.0001,2.02 48.02,2.0401]" {
		t.Errorf("got the path %s", got)
	}
}

func TestLegsKeepTheirReleasedJSON(t *testing.T) {
	network, q := openVillage(t)
	legs := search(t, network, q)[2].Legs
	if walk := legs[1]; walk.Mode != transit.ModeWalk || walk.Line != (transit.Line{Type: -1}) {
		t.Errorf("a walk has the line %+v", walk.Line)
	}
	encoded, err := json.Marshal(legs[0])
	if got := string(encoded); err != nil || !strings.HasSuffix(got, `"Headsign":"North","Stops":1}`) {
		t.Errorf("got %s, %v", got, err)
	}
}
