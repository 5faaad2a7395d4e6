package transit_test

import (
	"testing"
	"time"

	"github.com/hubwalk/hubwalk/internal/testkit/networktest"
	"github.com/hubwalk/hubwalk/transit"
)

func TestChangesWithinASecondEqualBruteForce(t *testing.T) {
	eachGrid(t, networktest.Instant, 20, func(t *testing.T, w *world, met tally) {
		for range 6 {
			options := w.options()
			options.BoardSlack, options.ChangeTime = 0, 0
			w.compareEveryStop(t, options, met)
		}
	})
}

// From X, a banned change leads to Z sooner than the second ride of 0 s does. That ride is news even so.
func TestABannedChangeHidesNoRideOfTheSameSecond(t *testing.T) {
	const first, second, rest = "trip a O@8:00 X@8:00\n", "trip b X@8:00 W@8:00\n", `
		trip banned Y@8:05 Z@8:10
		trip last W@8:01 Z@8:11
		trip idle X@6:00 X1@6:01 X2@6:02
		walk X Y 60
		walk X X1 60
		walk X X2 60
		rule X Y ban`
	for _, town := range []string{first + second + rest, second + first + rest} {
		w := newWorld(t, networktest.Parse(t, town), 0)
		for _, walking := range []transit.Walking{transit.Unrestricted, transit.Restricted} {
			options := transit.Options{Walking: walking}
			q := transit.Query{From: transit.Place{ID: "O"}, To: transit.Place{ID: "Z"}, At: w.Time(7 * 3600), Options: &options}
			for _, q.Algorithm = range []transit.Algorithm{transit.ProfileRaptor, transit.ProfileCSA} {
				q.Range = 2 * time.Hour
				if got := search(t, w.network, q); len(got) != 1 || got[0].Rides != 3 {
					t.Errorf("%s: want one journey of three rides, got\n%s", w.describe(q), text(got))
				}
			}
		}
	}
}
