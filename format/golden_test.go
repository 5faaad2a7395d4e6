package format_test

import (
	"fmt"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/hubwalk/hubwalk/internal/build/verify"
	"github.com/hubwalk/hubwalk/transit"
)

// goldenPath was written from goldenTown by the first release of its format version, and never changes:
// every later release has to open it and give the answers below.
const goldenPath = "testdata/v1.hw"

// goldenTown leaves no section empty.
const goldenTown = `
	network zone=Europe/Paris date=2024-03-04 days=2 radius=60
	station G name=Gare at=48.0000,2.0000
	stop A name=Gare platform=1 at=48.0000,2.0000 station=G change=30
	stop B name=Gare platform=2 at=48.0003,2.0000 station=G
	stop C name=Château at=48.0200,2.0000
	stop D name=Moulin at=48.0200,2.0060
	stop E name=Plage at=48.0500,2.0060
	stop F name=Île at=49.0000,2.0000
	node x at=48.0210,2.0030
	walk A B
	walk B C
	walk C x
	walk x D
	walk D E
	transfer D C 200
	trip bus line=7 headsign=Château days=0,1 A@8:00 B@8:01-8:02/noboarding C@8:08
	trip tram line=T headsign=Plage days=1 D@8:20 E@8:26
	trip ferry line=F headsign=Île days=0 E@23:00 F@43:00`

func golden(tb testing.TB) []byte { return readFile(tb, goldenPath) }

func readFile(tb testing.TB, path string) []byte {
	tb.Helper()
	file, err := os.ReadFile(path)
	if err != nil {
		tb.Fatal(err)
	}
	return file
}

func TestTheGoldenArtifactOpensWhole(t *testing.T) {
	if _, err := verify.Artifact(t.Context(), goldenPath, 1); err != nil {
		t.Fatal(err)
	}
	network, err := transit.Open(goldenPath)
	if err != nil {
		t.Fatal(err)
	}
	defer network.Close() //nolint:errcheck // it is only read
	const toThePlage = "Gare 08:00:00 [bus 7 Château] Château 08:08:00 [walk 499 m] Moulin 08:15:28 [tram T Plage] Plage 08:26:00"
	for _, c := range []struct {
		from, to transit.Place
		at       time.Duration
		want     string
	}{
		{transit.Place{ID: "G"}, transit.Place{ID: "E"}, 32 * time.Hour, toThePlage},
		{transit.Place{ID: "E"}, transit.Place{ID: "F"}, 23 * time.Hour, "Plage 23:00:00 [ferry F Île] Île 19:00:00"},
		{transit.Place{ID: "A"}, transit.Point(48.021, 2.003), 8 * time.Hour, "Gare 08:00:00 [bus 7 Château] Château 08:08:00 [walk 249 m]  08:11:44"},
	} {
		for _, algorithm := range []transit.Algorithm{transit.Raptor, transit.CSA, transit.ProfileCSA} {
			journeys, err := network.Search(t.Context(), transit.Query{From: c.from, To: c.to, At: network.Info().Start.Add(c.at), Algorithm: algorithm})
			if err != nil || len(journeys) == 0 {
				t.Fatalf("%s from %s: %d journeys, %v", algorithm, c.from.ID, len(journeys), err)
			}
			if got := describe(journeys[len(journeys)-1]); got != c.want {
				t.Errorf("%s:\n got %s\nwant %s", algorithm, got, c.want)
			}
		}
	}
}

func describe(j transit.Journey) string {
	words := []string{j.Legs[0].From.Name, j.Departure.Format(time.TimeOnly)}
	for _, leg := range j.Legs {
		how := fmt.Sprintf("[walk %.0f m]", leg.Distance)
		if leg.Mode == transit.ModeRide {
			how = fmt.Sprintf("[%s %s %s]", leg.Trip, leg.Line.ShortName, leg.Headsign)
		}
		words = append(words, how, leg.To.Name, leg.Arrival.Format(time.TimeOnly))
	}
	return strings.Join(words, " ")
}
