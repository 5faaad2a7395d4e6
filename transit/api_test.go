package transit_test

import (
	"errors"
	"fmt"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/hubwalk/hubwalk/internal/testkit/networktest"
	"github.com/hubwalk/hubwalk/transit"
)

// village has two feeds, a station, and names that are shared or nearly so.
const village = `
	network zone=Europe/Paris date=2024-03-04 days=2 feeds=bus,rail
	station rail:central name=Central at=48,2
	stop rail:1 name=Central platform=1 station=rail:central at=48,2
	stop rail:2 name=Central platform=2 station=rail:central at=48.0001,2
	stop rail:9 name="Église Saint-Jean" at=48.05,2
	stop bus:1 name=Market at=48.051,2
	stop bus:2 name=Market at=48.0512,2
	stop bus:7 name=Harbour at=48.09,2
	walk rail:1 rail:2
	walk rail:2 rail:9
	walk rail:9 bus:1
	walk bus:1 bus:2
	walk bus:2 bus:7
	trip train line=R headsign=North days=0,1 rail:2@8:00 rail:9@8:05
	trip bus line=7 headsign=Harbour days=0,1 bus:1@8:10 bus:2@8:11 bus:7@8:20`

func openVillage(t *testing.T) (*transit.Network, transit.Query) {
	t.Helper()
	network := open(t, networktest.Parse(t, village).Write(t))
	return network, villageQuery(network)
}

func villageQuery(network *transit.Network) transit.Query {
	at := network.Info().Start.Add(7*time.Hour + 30*time.Minute)
	return transit.Query{From: transit.Place{ID: "rail:central"}, To: transit.Place{ID: "bus:7"}, At: at, Range: time.Hour}
}

func search(t testing.TB, network *transit.Network, q transit.Query) []transit.Journey {
	t.Helper()
	journeys, err := network.Search(t.Context(), q)
	if err != nil {
		t.Fatal(err)
	}
	return journeys
}

func text(journeys []transit.Journey) string {
	var lines []string
	for _, j := range journeys {
		line := j.Departure.Format("15:04:05 MST")
		for _, leg := range j.Legs {
			line += fmt.Sprintf(", %s %s%s %s %s", leg.From.ID, leg.Mode, leg.Line.ShortName, leg.To.ID, leg.Arrival.Format(time.TimeOnly))
		}
		lines = append(lines, line)
	}
	return strings.Join(lines, "\n")
}

func TestSearchWithDefaults(t *testing.T) {
	network, q := openVillage(t)
	journeys := search(t, network, q)
	want := "07:30:00 CET, rail:2 walk bus:7 09:59:57\n" +
		"08:00:00 CET, rail:2 rideR rail:9 08:05:00, rail:9 walk bus:7 09:11:43\n" +
		"08:00:00 CET, rail:2 rideR rail:9 08:05:00, rail:9 walk bus:1 08:06:40, bus:1 ride7 bus:7 08:20:00"
	if got := text(journeys); got != want {
		t.Fatalf("got\n%s\nwant\n%s", got, want)
	}
	platform := transit.Place{ID: "rail:2", Name: "Central", Platform: "2", Station: "rail:central", Position: transit.Position{Lat: 48.0001, Lon: 2}, HasPosition: true}
	if legs := journeys[2].Legs; legs[0].From != platform || math.Round(legs[1].Distance) != 111 {
		t.Errorf("got the legs %+v", legs)
	}
}

func TestFractionsAreRoundedToTheSafeSide(t *testing.T) {
	network, q := openVillage(t)
	start, tick := network.Info().Start, time.Millisecond
	leaves, arrives := start.Add(8*time.Hour), start.Add(8*time.Hour+20*time.Minute)
	for name, c := range map[string]struct {
		at, late       time.Time
		arriveBy       bool
		options, stiff transit.Options
	}{
		"departure":    {at: leaves, late: leaves.Add(tick)},
		"arrival":      {at: arrives, late: arrives.Add(-tick), arriveBy: true},
		"slack":        {at: leaves, late: leaves, stiff: transit.Options{BoardSlack: tick}},
		"change time":  {at: leaves, late: leaves, options: transit.Options{ChangeTime: 200 * time.Second}, stiff: transit.Options{ChangeTime: 242*time.Second + tick}},
		"max duration": {at: leaves, late: leaves, options: transit.Options{MaxDuration: 20 * time.Minute}, stiff: transit.Options{MaxDuration: 20*time.Minute - tick}},
	} {
		makesIt := func(at time.Time, options transit.Options) bool {
			q.At, q.ArriveBy, q.Options = at, c.arriveBy, &options
			return slices.ContainsFunc(search(t, network, q), func(j transit.Journey) bool { return j.Arrival.Equal(arrives) })
		}
		if !makesIt(c.at, c.options) || makesIt(c.late, c.stiff) {
			t.Errorf("%s: a millisecond must decide", name)
		}
	}
}

func TestInvalidQueries(t *testing.T) {
	network, valid := openVillage(t)
	info := network.Info()
	for want, spoil := range map[string]func(*transit.Query){
		`unknown algorithm "fast"`:     func(q *transit.Query) { q.Algorithm = "fast" },
		`unknown walking "brisk"`:      func(q *transit.Query) { q.Options = &transit.Options{Walking: "brisk"} },
		"board slack is -1s":           func(q *transit.Query) { q.Options = &transit.Options{BoardSlack: -time.Second} },
		"change time is 2562047h":      func(q *transit.Query) { q.Options = &transit.Options{ChangeTime: math.MaxInt64} },
		"maximum duration is 169h":     func(q *transit.Query) { q.Options = &transit.Options{MaxDuration: 169 * time.Hour} },
		"range is 25h":                 func(q *transit.Query) { q.Algorithm, q.Range = transit.ProfileCSA, 25*time.Hour },
		"range is -1s":                 func(q *transit.Query) { q.Algorithm, q.Range = transit.ProfileRaptor, -time.Second },
		"cannot arrive by":             func(q *transit.Query) { q.Algorithm, q.ArriveBy = transit.ProfileRaptor, true },
		"needs an id or a position":    func(q *transit.Query) { q.To = transit.Place{} },
		"NaN,2 is not a latitude":      func(q *transit.Query) { q.From = transit.Point(math.NaN(), 2) },
		"91,2 is not a latitude":       func(q *transit.Query) { q.To = transit.Point(91, 2) },
		"is 1112 m from the nearest":   func(q *transit.Query) { q.To = transit.Point(47.99, 2) },
		`"Harbour" (id "bus:7")`:       func(q *transit.Query) { q.To.ID = "Harbor" },
		"2024-03-03T23:59:59+01:00 is": func(q *transit.Query) { q.At = info.Start.Add(-time.Second) },
		"2024-03-04 to 2024-03-05":     func(q *transit.Query) { q.At = info.End },
		"outside the artifact's dates": func(q *transit.Query) { q.At = time.Time{} },
	} {
		q := valid
		spoil(&q)
		if _, err := network.Search(t.Context(), q); !errors.Is(err, transit.ErrInvalidQuery) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an invalid query: %s", err, want)
		}
	}
}

func TestErrorsCarryTheirFacts(t *testing.T) {
	network, q := openVillage(t)
	info := network.Info()
	q.At = info.End
	var date *transit.DateError
	if _, err := network.Search(t.Context(), q); !errors.As(err, &date) || !date.Start.Equal(info.Start) || !date.End.Equal(info.End) {
		t.Errorf("got %v, want the dates", err)
	}
	if q.Algorithm = transit.Walk; !search(t, network, q)[0].Departure.Equal(q.At) {
		t.Error("a walk must accept any time")
	}
	var far *transit.FarError
	if _, err := network.Targets([]transit.Place{q.To, transit.Point(47.99, 2)}); !errors.As(err, &far) || math.Round(far.Distance) != 1112 {
		t.Errorf("got %v, want the distance", err)
	}
}

func TestInvalidSearchesToAll(t *testing.T) {
	network, q := openVillage(t)
	bare := open(t, networktest.Parse(t, "trip t A@8:00 B@8:10").Write(t))
	areas := func(n *transit.Network, q transit.Query, within ...time.Duration) error {
		_, err := n.Areas(t.Context(), q, within)
		return err
	}
	_, noStreets := bare.Resolve("48,2")
	for want, err := range map[string]error{
		"from 1 to 32 times for areas, not 0":  areas(network, q),
		"from 1 to 32 times for areas, not 33": areas(network, q, make([]time.Duration, 33)...),
		"time of an area is -1s":               areas(network, q, time.Hour, -time.Second),
		"needs an id or a position":            areas(network, transit.Query{From: q.From, At: q.At, ArriveBy: true}, time.Hour),
		"takes no profile":                     areas(network, transit.Query{From: q.From, At: q.At, Algorithm: transit.ProfileCSA}, time.Hour),
		"it has no areas":                      areas(bare, q, time.Hour),
		"48,2 cannot be placed":                noStreets,
	} {
		if !errors.Is(err, transit.ErrInvalidQuery) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an invalid query: %s", err, want)
		}
	}
}

func TestOpen(t *testing.T) {
	path := networktest.Parse(t, village).Write(t)
	info := open(t, filepath.Dir(path)).Info()
	if got := fmt.Sprintln(info.Start, info.End, info.Stops, info.Routes, info.Trips, info.HasStreets); got !=
		"2024-03-04 00:00:00 +0100 CET 2024-03-06 00:00:00 +0100 CET 6 2 2 true\n" {
		t.Errorf("got %s", got)
	}
	whole, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	other := filepath.Join(t.TempDir(), "other.hw")
	if _, err := transit.Open(other); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("got %v for a missing file", err)
	}
	for want, content := range map[error][]byte{transit.ErrNotArtifact: []byte(village), transit.ErrCorrupt: whole[:len(whole)-1]} {
		if err := os.WriteFile(other, content, 0o600); err != nil {
			t.Fatal(err)
		}
		if _, err := transit.Open(other); !errors.Is(err, want) {
			t.Errorf("got %v, want %v", err, want)
		}
	}
}

func ids(places []transit.Place) string {
	var all []string
	for _, p := range places {
		all = append(all, p.ID)
	}
	return strings.Join(all, " ")
}

func TestResolve(t *testing.T) {
	network, _ := openVillage(t)
	for text, want := range map[string]string{
		"bus:1":             "bus:1",
		" bus:1 ":           "bus:1",
		"7":                 "bus:7",
		"central":           "rail:central",
		"Central":           "rail:central",
		"HARBOUR":           "bus:7",
		"eglise saint-jean": "rail:9",
		"48.02, 2.001":      "point 48.02,2.001",
		"1":                 "ambiguous: bus:1 rail:1",
		"market":            "@bus:1",
		"Harbor":            "unknown: bus:7",
		"Saint":             "unknown: rail:9",
		"zzzzzzzz":          "unknown: ",
		"":                  "unknown: ",
		"0,0":               "far",
	} {
		place, err := network.Resolve(text)
		got := place.ID
		var unclear *transit.PlaceError
		switch {
		case errors.As(err, &unclear) && unclear.Ambiguous:
			got = "ambiguous: " + ids(unclear.Suggestions)
		case unclear != nil:
			got = "unknown: " + ids(unclear.Suggestions)
		case errors.As(err, new(*transit.FarError)):
			got = "far"
		case place.ID == "":
			got = "point " + place.Position.String()
		}
		if got != want {
			t.Errorf("%q: got %s (%v), want %s", text, got, err, want)
		}
	}
}

func TestStops(t *testing.T) {
	network, _ := openVillage(t)
	for text, want := range map[string]string{
		"":            "bus:1 bus:2 bus:7 rail:1 rail:2 rail:9 rail:central",
		"jean eglise": "rail:9",
		"mark":        "bus:1 bus:2",
		"harbor":      "bus:7",
		"zzzzzzzz":    "",
	} {
		if places, err := network.Stops(text); err != nil || ids(places) != want {
			t.Errorf("%q: got %s (%v), want %s", text, ids(places), err, want)
		}
	}
}
