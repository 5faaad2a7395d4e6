package transit_test

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/hubwalk/hubwalk/internal/build/city"
	"github.com/hubwalk/hubwalk/internal/testkit/networktest"
	"github.com/hubwalk/hubwalk/transit"
)

// junction is a feed in which the trips early and late go from A to the platform U, and four go on from V to Z.
// The platforms are of the station S, and 100 s apart.
var junction = map[string]string{
	"agency":   "agency_name,agency_timezone\nJunction,UTC",
	"calendar": "service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,start_date,end_date\nd,1,0,0,0,0,0,0,20240101,20241231",
	"routes":   "route_id,route_type\nin,3\nfast,3\nslow,3",
	"stops":    "stop_id,stop_lat,stop_lon,location_type,parent_station\nA,10,5\nS,11,5,1\nU,11,5,0,S\nV,11.001,5,0,S\nZ,12,5",
	"stop_times": `trip_id,departure_time,stop_id,stop_sequence
early,8:50,A,1
early,8:59,U,2
late,8:55,A,1
late,9:00,U,2
first,9:00,V,1
first,9:30,Z,2
second,9:02,V,1
second,9:32,Z,2
third,9:05,V,1
third,9:35,Z,2
fourth,9:20,V,1
fourth,9:50,Z,2`,
}

func openJunction(t *testing.T, rows, block string) *transit.Network {
	t.Helper()
	dir, c := t.TempDir(), city.Default()
	write := func(name, text string) {
		if err := os.WriteFile(filepath.Join(dir, name+".txt"), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	for name, text := range junction {
		write(name, text)
	}
	write("trips", fmt.Sprintf("route_id,service_id,trip_id,block_id\nin,d,early\nin,d,late,%s\nfast,d,first,%[1]s\nfast,d,second\nfast,d,third\nslow,d,fourth", block))
	write("transfers", "from_stop_id,to_stop_id,transfer_type,min_transfer_time,from_trip_id,to_trip_id,from_route_id,to_route_id\n"+rows)
	c.Name, c.GTFS, c.NoStreets = t.Name(), city.FeedsAt([]string{dir}), true
	c.Transfers.Radius = 150
	out, err := build(t.Context(), c, "2024-03-04")
	if err != nil {
		t.Fatal(err)
	}
	return open(t, out)
}

// These answers are worked out from the rules, and take the whole way from a feed to a journey.
// Each is the earliest arrival, with the last departure for it.
func TestEachRuleFromTheFeedToTheJourney(t *testing.T) {
	for name, c := range map[string]struct {
		rows, block    string
		leave, arrive  string
		rides, walking int
	}{
		"no rule":                           {leave: "08:50", arrive: "09:32", walking: 100},
		"a minimum above the walk":          {rows: "U,V,2,301", leave: "08:50", arrive: "09:35", walking: 100},
		"a minimum is the whole gap":        {rows: "U,V,2,120", leave: "08:55", arrive: "09:32", walking: 100},
		"a minimum below the walk":          {rows: "U,V,2,60", leave: "08:50", arrive: "09:30", walking: 60},
		"a station's row counts once":       {rows: "S,S,2,300", leave: "08:55", arrive: "09:35", walking: 100},
		"a stop's row beats its station's":  {rows: "S,S,2,900\nU,V,2,120", leave: "08:55", arrive: "09:32", walking: 100},
		"a row to itself binds no walker":   {rows: "V,V,3\nU,U,2,900", leave: "08:50", arrive: "09:32", walking: 100},
		"a timed change":                    {rows: "U,V,1", leave: "08:55", arrive: "09:30"},
		"a ban":                             {rows: "U,V,3"},
		"a ban with an exception":           {rows: "U,V,3\nU,V,0,,,third", leave: "08:55", arrive: "09:35", walking: 100},
		"a rule for one line":               {rows: "U,V,2,1500,,,in,fast", leave: "08:55", arrive: "09:50", walking: 100},
		"a rule for the later trip alone":   {rows: "U,V,2,900\nU,V,1,,late,first", leave: "08:55", arrive: "09:30"},
		"staying seated in a block":         {rows: "U,V,3", block: "b", leave: "08:55", arrive: "09:30", rides: 1},
		"staying seated by a link":          {rows: "S,S,2,900\n,,4,,late,second", leave: "08:55", arrive: "09:32", rides: 1},
		"a block that a row of type 5 ends": {rows: ",,5,,late,first", block: "b", leave: "08:50", arrive: "09:32", walking: 100},
	} {
		t.Run(name, func(t *testing.T) {
			network, want := openJunction(t, c.rows, c.block), "none"
			if c.arrive != "" {
				want = fmt.Sprintf("%s to %s, %d rides, %d s on foot", c.leave, c.arrive, cmp.Or(c.rides, 2), c.walking)
			}
			for _, walking := range []transit.Walking{transit.Unrestricted, transit.Restricted} {
				options := transit.Options{Walking: walking, ChangeTime: time.Minute}
				for _, algorithm := range []transit.Algorithm{transit.Raptor, transit.CSA, transit.McRaptor, transit.ProfileRaptor, transit.ProfileCSA} {
					if got := fastestThrough(t, network, algorithm, &options); got != want {
						t.Errorf("%s, %s: got %s, want %s", algorithm, walking, got, want)
					}
				}
			}
		})
	}
}

// fastestThrough describes the journey from A to Z that arrives first. Unless the algorithm is a profile, which
// leaves last by itself, it asks again for that arrival.
func fastestThrough(t *testing.T, network *transit.Network, algorithm transit.Algorithm, options *transit.Options) string {
	t.Helper()
	q := transit.Query{From: transit.Place{ID: "A"}, To: transit.Place{ID: "Z"}, At: network.Info().Start.Add(8 * time.Hour), Algorithm: algorithm, Options: options}
	if slices.Contains(profiles, algorithm) {
		q.Range = time.Hour
	}
	journeys := search(t, network, q)
	if len(journeys) == 0 {
		return "none"
	}
	j := slices.MinFunc(journeys, func(a, b transit.Journey) int { return a.Arrival.Compare(b.Arrival) })
	if q.Range == 0 {
		q.At, q.ArriveBy = j.Arrival, true
		if journeys = search(t, network, q); len(journeys) == 0 {
			return "none that arrives by " + j.Arrival.Format("15:04")
		}
		j = slices.MaxFunc(journeys, func(a, b transit.Journey) int { return a.Departure.Compare(b.Departure) })
	}
	return fmt.Sprintf("%s to %s, %d rides, %.0f s on foot", j.Departure.Format("15:04"), j.Arrival.Format("15:04"), j.Rides, j.Walk.Seconds())
}

// The second trip runs only on the day after. Whether that is an overnight stay-seated transfer depends on their times of day alone.
func TestStayingSeatedAcrossAChangeOfTheClocks(t *testing.T) {
	for _, date := range []string{"2024-03-04", "2024-03-30", "2024-10-26"} {
		for leaves, joined := range map[string]bool{"8:20": false, "8:00": true} {
			network := open(t, networktest.Parse(t, `
				network zone=Europe/Paris days=2 date=`+date+`
				trip first days=0 A@7:50 B@8:10
				trip second days=1 C@`+leaves+` D@8:30
				link first second`).Write(t))
			q := transit.Query{
				From: transit.Place{ID: "A"}, To: transit.Place{ID: "D"}, At: network.Info().Start, Options: &transit.Options{MaxDuration: 48 * time.Hour},
			}
			if journeys := search(t, network, q); (len(journeys) > 0) != joined {
				t.Errorf("from %s, on to a trip at %s: got %q, want one: %t", date, leaves, text(journeys), joined)
			}
		}
	}
}
