package transit_test

import (
	"testing"
	"time"

	"github.com/hubwalk/hubwalk/internal/testkit/networktest"
	"github.com/hubwalk/hubwalk/transit"
)

func TestStatedTimesNearTheWalksEqualBruteForce(t *testing.T) {
	eachGrid(t, networktest.Paired, 30, func(t *testing.T, w *world, met tally) {
		for range 8 {
			options := w.options()
			options.Walking = transit.Unrestricted
			w.compareEveryStop(t, options, met)
		}
	})
}

// In each town one can walk from A to U before a ride gets there, and yet only that ride makes the last trip.
func TestAnEarlierWalkerRulesOutNoRideWithinTheRuleSlack(t *testing.T) {
	const common = `
		trip direct O@7:50 A@8:00
		trip first O@7:50 X@7:55
		trip second X@7:56 U@8:02:50
		trip last V@8:03:50 Z@8:10
		walk A U 60
	`
	for name, c := range map[string]struct {
		town    string
		walking transit.Walking
	}{
		"a rule holds the walker up":    {"walk U V 60\nrule A V 240", transit.Unrestricted},
		"a station's rule saves time":   {"station S\nstop U station=S\nwalk U V 600\nrule S V 60", transit.Unrestricted},
		"only the streets are as quick": {"walk U V 60\nrule U V 60\ntransfer A U 60", transit.Restricted},
	} {
		t.Run(name, func(t *testing.T) {
			network := open(t, networktest.Parse(t, c.town+common).Write(t))
			at, options := network.Info().Start.Add(7*time.Hour), transit.Options{Walking: c.walking}
			got := search(t, network, transit.Query{From: transit.Place{ID: "O"}, To: transit.Place{ID: "Z"}, At: at, Algorithm: transit.Raptor, Options: &options})
			if len(got) != 1 || got[0].Rides != 3 {
				t.Errorf("want one journey of three rides, got\n%s", text(got))
			}
		})
	}
}
