package format_test

import (
	"cmp"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/hubwalk/hubwalk/internal/build/verify"
	"github.com/hubwalk/hubwalk/internal/testkit/livetest"
	"github.com/hubwalk/hubwalk/internal/testkit/routecheck"
	"github.com/hubwalk/hubwalk/transit"
)

// golden2Path was written by release 2, from the part of riderTown that it knew. It never changes.
const golden2Path = "testdata/v2.hw"

func TestTheGoldenArtifactOfFormat2OpensWhole(t *testing.T) {
	f, err := open(t, readFile(t, golden2Path))
	if err != nil {
		t.Fatal(err)
	}
	if _, err := verify.Artifact(t.Context(), golden2Path, 1); err != nil || f.Version() != 2 {
		t.Errorf("it is of version %d; %v", f.Version(), err)
	}
}

func TestTheGoldenArtifactOfFormat2Answers(t *testing.T) {
	network, err := transit.Open(golden2Path)
	if err != nil {
		t.Fatal(err)
	}
	defer network.Close() //nolint:errcheck // it is only read
	ask := func(traveller transit.Traveller, change time.Duration) string {
		t.Helper()
		options := transit.Options{Traveller: traveller, ChangeTime: change, Paths: true}
		journeys, err := network.Search(t.Context(), transit.Query{
			From: transit.Place{ID: "G"}, To: transit.Place{ID: "K"}, At: network.Info().Start.Add(32 * time.Hour), Algorithm: transit.CSA, Options: &options,
		})
		if err != nil || len(journeys) != 1 {
			t.Fatalf("%s: %d journeys, %v", traveller, len(journeys), err)
		}
		var legs []string
		for _, l := range journeys[0].Legs {
			line := fmt.Sprintf("%s %s %s %.0f m %s", cmp.Or(l.Trip, "walk"), l.To.ID, l.Arrival.Format(time.TimeOnly), l.Distance, l.Wheelchair)
			if l.StaySeated {
				line += fmt.Sprintf(", seated, every %v, tell the driver: %t", l.Headway, l.Alighting == transit.TellDriver)
			}
			legs = append(legs, strings.TrimSpace(line))
		}
		return strings.Join(legs, "\n")
	}
	routecheck.Expect(t, "on foot, where a rule beats the change time", ask(transit.OnFoot, 4*time.Minute), `
		bus C 08:08:00 2224 m
		walk D 08:14:42 446 m
		tram E 08:26:00 3336 m
		high K 08:33:00 5501 m`)
	const late = `trip { trip_id: "low" start_date: "20240305" } stop_time_update { stop_sequence: 9 arrival { delay: 30 } }`
	if _, err := network.Update("", livetest.Message(t, time.Time{}, late)); err != nil {
		t.Fatal(err)
	}
	routecheck.Expect(t, "by wheelchair, under a live update", ask(transit.Wheelchair, 0), `
		bus C 08:08:00 2224 m unknown
		walk D 08:15:28 499 m
		tram E 08:26:00 3336 m unknown
		low H 08:34:30 1041 m accessible
		onward K 08:40:00 4983 m unknown, seated, every 10m0s, tell the driver: true`)
}
