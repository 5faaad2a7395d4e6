package transit_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/hubwalk/hubwalk/internal/testkit/networktest"
	"github.com/hubwalk/hubwalk/transit"
)

// parish has a chain of stops 289 m apart, two churches 311 m apart, a long station, and a station with a stop outside.
const parish = `
	stop m1 name="St John's Sq." at=48.0000,2
	stop m2 name="ST JOHNS  SQ" at=48.0026,2
	stop m3 name="St. John's sq" at=48.0052,2
	stop c1 name=Church at=48.1000,2
	stop c2 name=Church at=48.1000,2.0001
	stop c3 name=Church at=48.1028,2
	stop school name=School at=48.099,2
	station hall name=Hall at=48.2,2
	stop h1 name=Hall station=hall at=48.21,2
	station port name=Port at=48.1040,2
	stop quay name=Quay station=port at=48.1040,2
	stop p1 name=Port at=48.1041,2
	stop g12 name="Gate 12" at=48.3,2
	stop g1-2 name="Gate 1-2" at=48.3,2.0001
	trip north line=1 m3@8:00 school@8:05 c1@8:10 quay@8:20
	trip south line=2 p1@9:00 c3@9:10 m1@9:20`

func TestNamesakesAreOnePlace(t *testing.T) {
	network := open(t, networktest.Parse(t, parish).Write(t))
	for text, want := range map[string]string{
		"st johns sq": "@m1", "St. John’s Sq": "@m1", "@m3": "@m1", "m3": "m3", "@c2": "@c1", "@c3": "c3",
		"HALL": "hall", "@h1": "hall", "PORT": "@p1", "Quay": "quay", "gate 12": "g12", "gate 1 2": "g1-2",
	} {
		if place, err := network.Resolve(text); err != nil || place.ID != want {
			t.Errorf("%q: got %q, %v, want %q", text, place.ID, err, want)
		}
	}
	square := transit.Place{ID: "@m1", Name: "St John's Sq.", IsStation: true, Position: transit.Position{Lat: 48.0026, Lon: 2}, HasPosition: true}
	if place, err := network.Resolve("@m2"); err != nil || place != square {
		t.Errorf("got %+v, %v, want the square", place, err)
	}
	port, at := transit.Place{ID: "@p1"}, network.Info().Start.Add(7*time.Hour)
	got := text(search(t, network, transit.Query{From: square, To: port, At: at})) + "\n" + text(search(t, network, transit.Query{From: port, To: square, At: at}))
	if want := "08:00:00 UTC, m3 ride1 quay 08:20:00\n09:00:00 UTC, p1 ride2 m1 09:20:00"; got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestCandidatesDiffer(t *testing.T) {
	network := open(t, networktest.Parse(t, parish).Write(t))
	const churches = `"Church" (id "@c1") [near "School", served by 1], "Church" (id "c3") [near "Quay", served by 2]`
	for text, want := range map[string]string{
		"church": `"church" is ambiguous; give the id of one of ` + churches,
		"chruch": `no stop or station is called "chruch"; did you mean ` + churches,
		"@x9x9":  `no stop or station is called "@x9x9"`,
	} {
		if _, err := network.Resolve(text); err == nil || err.Error() != want {
			t.Errorf("got %v, want %s", err, want)
		}
	}

	var halts strings.Builder
	for i := range 23 {
		fmt.Fprintf(&halts, "stop h%02d name=Halt at=48.%02d,2\n", i, i)
	}
	_, err := open(t, networktest.Parse(t, halts.String()+"trip t h21@8:00 h22@9:00").Write(t)).Resolve("halt")
	if got := fmt.Sprint(err); !strings.Contains(got, `(id "h19") [at 48.19,2], or one of 3 more`) {
		t.Errorf("got %s", got)
	}
}

// checkNames asks for every stop by its name. It must be in the place found, or in a candidate that can be typed back.
func checkNames(t *testing.T, network *transit.Network) {
	stops, err := network.Stops("")
	if err != nil {
		t.Fatal(err)
	}
	named := 0
	for _, stop := range stops {
		own, err := network.Resolve("@" + stop.ID)
		if err != nil {
			t.Fatal(err)
		}
		place, err := network.Resolve(stop.Name)
		unclear, ok := errors.AsType[*transit.PlaceError](err)
		if place == own {
			named++
		}
		if !ok {
			continue
		}
		hints, offered := map[string]bool{}, false
		for i, candidate := range unclear.Suggestions {
			typed, _ := network.Resolve(candidate.ID)
			offered, hints[unclear.Hints[i]] = offered || typed == own, true
		}
		if !offered || len(hints) < len(unclear.Suggestions) {
			t.Errorf("%s: %v", stop.ID, err)
		}
	}
	if t.Logf("%d of %d stops can be asked for by name", named, len(stops)); 100*named < 85*len(stops) {
		t.Error("that is under 85%")
	}
}
