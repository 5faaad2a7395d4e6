package transit_test

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/build/city"
	"github.com/hubwalk/hubwalk/internal/testkit/networktest"
	"github.com/hubwalk/hubwalk/internal/testkit/shareddata"
	"github.com/hubwalk/hubwalk/transit"
)

func stepsText(steps []transit.Step) string {
	var parts []string
	for _, s := range steps {
		parts = append(parts, strings.Join(strings.Fields(fmt.Sprintf("%s %s %s %.0f %s", s.Turn, s.Way, s.Street, s.Distance, s.Entrance)), " "))
	}
	return strings.Join(parts, "; ")
}

// checkSteps holds the steps of a leg to its path.
func checkSteps(leg transit.Leg) error {
	if len(leg.Path) > 1 && (len(leg.Steps) == 0 || leg.Steps[0].Start != 0) {
		return errors.New("no step starts where the leg does")
	}
	total := 0.0
	for i, s := range leg.Steps {
		end, metres := len(leg.Path)-1, 0.0
		if i+1 < len(leg.Steps) {
			end = leg.Steps[i+1].Start
		}
		for k := s.Start; k < end; k++ {
			metres += leg.Path[k].Distance(leg.Path[k+1])
		}
		total += s.Distance
		if math.Abs(metres-s.Distance) > 0.01 || end < s.Start || end == s.Start && s.Way != transit.WayLift || (s.Turn == transit.TurnDepart) != (i == 0) {
			return fmt.Errorf("step %d is %+v, and its path has %.2f m", i, s, metres)
		}
	}
	if math.Abs(total-leg.Distance) > 0.01 {
		return fmt.Errorf("the steps add up to %.2f m, and the leg has %.2f m", total, leg.Distance)
	}
	return nil
}

func TestSteps(t *testing.T) {
	const mill, high = " highway=residential name=Mill\n", " highway=residential name=High\n"
	for name, c := range map[string]struct{ streets, from, to, want string }{
		"two ways and a side street are one step": {
			"0,0 100,0" + mill + "100,0 200,0 300,0" + mill + "200,0 200,-90 highway=service\n300,-50 300,0 300,200" + high + "300,200 400,200 highway=steps",
			"0,0", "400,200", "depart street Mill 300; left street High 200; right steps 100",
		},
		"the way back, from the middle of a block": {
			"0,0 300,0" + mill + "300,0 300,200" + high, "305,150", "100,-8", "depart street High 155; right street Mill 208",
		},
		"a name changes without a junction":        {"0,0 100,0" + mill + "100,0 200,0" + high, "20,0", "150,0", "depart street Mill 80; straight street High 50"},
		"a bend without a junction":                {"0,0 100,0 100,100" + mill, "0,0", "100,100", "depart street Mill 200"},
		"a street turns off at a junction":         {"0,0 100,0 100,100" + mill + "100,0 200,0" + high, "0,0", "100,100", "depart street Mill 100; left street Mill 100"},
		"a fork of two paths":                      {"0,0 100,0 200,-25 highway=path\n100,0 200,25 highway=path", "0,0", "200,-25", "depart path 100; slight_right path 103"},
		"a path that forks off is passed by":       {"0,0 100,0 200,0 highway=path\n100,0 200,70 highway=path", "0,0", "200,0", "depart path 200"},
		"a street bears off where another goes on": {"0,0 100,0 180,60" + mill + "100,0 200,0" + high, "0,0", "180,60", "depart street Mill 100; slight_left street Mill 100"},
		"a rounded corner":                         {"0,0 100,0" + mill + "100,0 106,3 110,10 110,100" + high, "0,0", "110,100", "depart street Mill 100; left street High 105"},
		"a jog beside a path that goes on":         {"0,0 100,0 200,0 highway=path\n100,0 100,8 200,8 highway=path", "0,0", "200,8", "depart path 100; slight_left path 108"},
		"a short piece straight on":                {"0,0 100,0" + mill + "100,0 115,0 highway=path\n115,0 200,0" + high, "0,0", "200,0", "depart street Mill 115; straight street High 85"},
		"a turn after a lift":                      {"0,0 50,0 50,50 highway=footway\n50,0 highway=elevator", "0,0", "50,50", "depart path 50; straight lift 0; left path 50"},
		"off a path, to a point in a field":        {"0,0 100,0 highway=path", "0,0", "60,50", "depart path 60; left path 50"},
		"a sharp turn":                             {"0,0 100,0" + mill + "100,0 20,-60" + high, "0,0", "20,-60", "depart street Mill 100; sharp_right street High 100"},
		"a few metres are merged away": {
			"0,0 100,0" + mill + "100,-50 100,0 100,5 100,50" + high + "100,5 200,5" + mill, "0,0", "200,5", "depart street Mill 205",
		},
		"a few stairs are not":                   {"0,0 100,0" + mill + "100,0 103,0 highway=steps\n103,0 200,0" + mill, "0,0", "200,0", "depart street Mill 100; straight steps 3; straight street Mill 97"},
		"a long way from the door to the street": {"0,0 100,0" + mill, "50,40", "100,0", "depart path 40; left street Mill 50"},
		"a lift and an escalator": {
			"0,0 50,0 100,0 highway=footway\n50,0 highway=elevator\n100,0 120,0 highway=steps conveying=yes", "0,0", "120,0",
			"depart path 50; straight lift 0; straight path 50; straight escalator 20",
		},
		"a sidewalk has its street's name, round the corner too": {
			"0,0 200,0 200,200 highway=footway\n0,-8 208,-8 highway=primary foot=use_sidepath name=Mill\n208,-8 208,200 highway=primary foot=no name=High",
			"0,0", "200,200", "depart street Mill 200; left street High 200",
		},
		"a path that only passes a street has not": {"0,0 50,0 50,300 highway=footway\n0,-8 200,-8" + mill, "0,0", "50,300", "depart path 350"},
		"a side street is crossed without a word, the street itself is not": {
			"0,0 90,0 highway=footway\n90,0 105,0 highway=footway footway=crossing\n105,0 200,0 highway=footway\n" +
				"200,0 200,-16 highway=footway footway=crossing\n200,-16 300,-16 highway=footway\n0,-8 300,-8 highway=primary foot=no name=Mill",
			"0,0", "300,-16", "depart street Mill 200; right crossing 16; left street Mill 100",
		},
		"across a square": {
			"0,0 100,0" + mill + "100,0 180,0 180,60 100,60 100,0 highway=pedestrian area=yes name=Market\n180,60 180,160" + high,
			"0,0", "180,160", "depart street Mill 100; slight_left square Market 100; left street High 100",
		},
		"an entrance on the map is taken": {
			"0,0 100,0 200,0" + mill + "100,0 railway=subway_entrance name=Park ref=B\n100,0 100,20 highway=steps\n100,20 100,80 railway=platform subway=yes level=-1",
			"0,0", "100,20", "depart street Mill 100; left steps 20 Park B",
		},
		"or passed by": {"0,0 100,0 200,0" + mill + "100,0 railway=subway_entrance name=Park", "0,0", "200,0", "depart street Mill 200"},
	} {
		t.Run(name, func(t *testing.T) {
			leg := legBetween(t, drawnTown{streets: c.streets}.open(t), transit.OnFoot, drawnPoint(c.from), drawnPoint(c.to))
			if got := stepsText(leg.Steps); got != c.want {
				t.Errorf("got  %s\nwant %s", got, c.want)
			}
			if err := checkSteps(leg); err != nil {
				t.Error(err)
			}
		})
	}
}

func TestStepsNameTheFeedsEntrances(t *testing.T) {
	at := func(xy string) string { return drawnPoint(xy).Position.String() }
	stops := "stop_id,stop_name,stop_lat,stop_lon,location_type,parent_station\nZ,Z,48.7,2.5,0,\nS,Central," + at("100,50") + ",1,\nA,Central," + at("100,50") +
		",0,S\nN,North Gate," + at("100,100") + ",2,S\nM,South Gate," + at("100,0") + ",2,S\n"
	for name, mode := range map[string]string{"open": "1", "behind gates": "6"} {
		t.Run(name, func(t *testing.T) {
			network := drawnTown{
				streets: "0,0 100,0 highway=residential name=Mill\n100,100 200,100 highway=residential name=High",
				files: map[string]string{
					"stops.txt":    stops,
					"pathways.txt": "pathway_id,from_stop_id,to_stop_id,pathway_mode,is_bidirectional\n1,N,A," + mode + ",1\n2,M,A," + mode + ",1\n",
				},
			}.open(t)
			want := map[[2]string]string{
				{"0,0", "A"}: "depart street Mill 100; left station 50 South Gate", {"A", "200,100"}: "depart station 50 North Gate; right street High 100",
			}
			if name == "open" {
				want[[2]string{"0,0", "200,100"}] = "depart street Mill 100; left station 50 South Gate; straight station 50 North Gate; right street High 100"
			}
			for ends, want := range want {
				if got := stepsText(legBetween(t, network, transit.OnFoot, drawnPoint(ends[0]), drawnPoint(ends[1])).Steps); got != want {
					t.Errorf("got  %s\nwant %s", got, want)
				}
			}
		})
	}
}

func TestStreetsByNameAndByPosition(t *testing.T) {
	network := drawnTown{streets: `0,0 100,0 200,0 300,0 highway=primary name=Rue_de_l'Église
		0,0 0,50 highway=footway
		5000,0 5100,0 highway=residential name=Rue_de_l'Église
		300,0 300,200 highway=residential name=High
		300,200 railway=subway_entrance name=High_Gate`}.open(t)
	near := func(s transit.Street, name, xy string) bool {
		return s.Name == name && s.Position.Distance(drawnPoint(xy).Position) < 1
	}
	found, err := network.FindStreets("eglise", 5)
	if err != nil || len(found) != 2 || !near(found[0], "Rue de l'Église", "150,0") || !near(found[1], "Rue de l'Église", "5050,0") {
		t.Errorf("found %v, %v", found, err)
	}
	for text, want := range map[string]int{"high": 1, "eglise": 1, " ": 0, "zzzzzz": 0} {
		if found, err := network.FindStreets(text, 1); err != nil || len(found) != want {
			t.Errorf("%q finds %v, %v", text, found, err)
		}
	}
	if street, ok, err := network.StreetAt(drawnPoint("5,40").Position); err != nil || !ok || !near(street, "Rue de l'Église", "5,0") {
		t.Errorf("a point beside a path is at %v, %v", street, err)
	}
	if street, ok, err := network.StreetAt(drawnPoint("150,120").Position); err != nil || ok {
		t.Errorf("a point in a field is at %v, %v", street, err)
	}
	main := map[string]bool{}
	box := transit.Box{SouthWest: drawnPoint("-10,-10").Position, NorthEast: drawnPoint("400,300").Position}
	err = network.NamedStreets(t.Context(), box, func(name string, isMain bool, _ []transit.Position) { main[name] = main[name] || isMain })
	if err != nil || fmt.Sprint(main) != "map[High:false Rue de l'Église:true]" {
		t.Errorf("the named streets are %v, %v", main, err)
	}
}

func TestStepsAddUpOnRandomNetworks(t *testing.T) {
	legs := 0
	for seed := range uint64(40) {
		town := networktest.Random(seed)
		if len(town.Footpaths.Points) == 0 || len(town.Footpaths.Edges) < 2 {
			continue
		}
		network := open(t, town.WithSlopes(seed).WithNames().Write(t))
		options := transit.DefaultOptions()
		options.Steps, options.Walking = true, []transit.Walking{transit.Restricted, transit.Unrestricted}[seed%2]
		r := rand.New(rand.NewPCG(seed, 24))
		place := func() transit.Place {
			lat, lon := networktest.Pick(r, town.Footpaths.Points...).Degrees()
			return networktest.Pick(r, transit.Point(lat+0.0001, lon), transit.Place{ID: networktest.Pick(r, town.Timetable.Places.Stops...).ID})
		}
		for range 20 {
			q := transit.Query{From: place(), To: place(), At: network.Info().Start.Add(8 * time.Hour), Options: &options}
			if _, err := network.Search(t.Context(), q); errors.Is(err, transit.ErrInvalidQuery) {
				continue // a point is off the map
			}
			legs += checkStepsOf(t, search(t, network, q))
		}
	}
	if legs < 100 {
		t.Errorf("only %d legs had steps", legs)
	}
}

// checkStepsOf returns the number of legs that have steps.
func checkStepsOf(t *testing.T, journeys []transit.Journey) (legs int) {
	t.Helper()
	for _, j := range journeys {
		for _, leg := range j.Legs {
			if leg.Mode == transit.ModeRide {
				continue
			}
			if err := checkSteps(leg); err != nil {
				t.Fatalf("from %s to %s: %v", leg.From.Position, leg.To.Position, err)
			}
			legs += min(len(leg.Steps), 1)
		}
	}
	return legs
}

func TestOnlyThoseWhoAskGetSteps(t *testing.T) {
	q := transit.Query{From: drawnPoint("0,0"), To: drawnPoint("90,0"), Algorithm: transit.Walk}
	if leg := search(t, drawnTown{streets: "0,0 100,0 highway=path"}.open(t), q)[0].Legs[0]; leg.Steps != nil || len(leg.Path) != 2 {
		t.Errorf("the default options give %+v", leg)
	}
	old := open(t, "../format/testdata/v2.hw")
	if leg := legBetween(t, old, transit.OnFoot, transit.Place{ID: "A"}, transit.Place{ID: "B"}); leg.Steps != nil || len(leg.Path) < 2 {
		t.Errorf("an artifact without names gives %+v", leg)
	}
	if found, err := old.FindStreets("rue", 1); found != nil || err != nil {
		t.Errorf("it finds %v, %v", found, err)
	}
}

func TestStepsAddUpInPorto(t *testing.T) {
	network := openCityAs(t, model.Rider, "porto", "2023-09-11")
	options := transit.DefaultOptions()
	options.Steps = true
	legs := 0
	for _, q := range doorToDoor(t, network, 400) {
		q.Algorithm, q.Options = transit.Raptor, &options
		legs += checkStepsOf(t, search(t, network, q))
	}
	if t.Logf("%d walks", legs); legs < 1000 {
		t.Error("that is too few")
	}
}

func TestJourneysNameTheirEntrancesInWashington(t *testing.T) {
	if testing.Short() {
		t.Skip("builds a real city")
	}
	c := city.Default()
	c.Name, c.NoStreets, c.GTFS = "wmata-steps", true, city.FeedsAt([]string{shareddata.Path(t, "odd/wmata-pathways.zip")})
	out, err := build(t.Context(), c, "2026-05-01")
	if err != nil {
		t.Fatal(err)
	}
	network, r, options := open(t, out), rand.New(rand.NewPCG(2, 24)), transit.DefaultOptions()
	options.Steps = true
	stops, err := network.Stops("")
	if err != nil {
		t.Fatal(err)
	}
	door := func() transit.Place {
		p := networktest.Pick(r, stops...).Position
		return transit.Point(p.Lat+0.001*r.Float64(), p.Lon+0.001*r.Float64())
	}
	walks := 0
	for range 200 {
		journeys := search(t, network, transit.Query{From: door(), To: door(), At: network.Info().Start.Add(9 * time.Hour), Algorithm: transit.CSA, Options: &options})
		if checkStepsOf(t, journeys); len(journeys) == 0 || journeys[0].Rides == 0 {
			continue
		}
		legs := journeys[0].Legs
		for _, leg := range []transit.Leg{legs[0], legs[len(legs)-1]} {
			if walks++; !slices.ContainsFunc(leg.Steps, func(s transit.Step) bool { return s.Entrance != "" }) {
				t.Errorf("no entrance from %s%s to %s%s: %s", leg.From.ID, leg.From.Position, leg.To.ID, leg.To.Position, stepsText(leg.Steps))
			}
		}
	}
	if t.Logf("%d first and last walks", walks); walks < 300 {
		t.Error("that is too few")
	}
}

// BenchmarkSteps compares plans in Porto without steps and with them.
func BenchmarkSteps(b *testing.B) {
	network := openCityAs(b, model.Rider, "porto", "2023-09-11")
	queries, options := doorToDoor(b, network, 200), transit.DefaultOptions()
	for _, options.Steps = range []bool{false, true} {
		b.Run(fmt.Sprint("steps=", options.Steps), func(b *testing.B) {
			for i := 0; b.Loop(); i++ {
				q := queries[i%len(queries)]
				q.Algorithm, q.Options = transit.Plan, &options
				search(b, network, q)
			}
		})
	}
}
