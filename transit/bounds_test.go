package transit_test

import (
	"slices"
	"testing"

	"github.com/hubwalk/hubwalk/internal/testkit/networktest"
	"github.com/hubwalk/hubwalk/transit"
)

// A wrong bound loses few journeys, so this asks for every destination.
func TestShortCutsEqualBruteForce(t *testing.T) {
	town := func(seed uint64) *networktest.Network { return networktest.Grid(t, seed) }
	eachSeed(t, town, 40, func(t *testing.T, onFoot *world, met tally) {
		for _, w := range []*world{onFoot, onFoot, onFoot.byWheelchair(t), onFoot, onFoot} {
			from, options := w.place(), w.options()
			reach := w.Reach(from, options)
			for _, stop := range w.Timetable.Places.Stops {
				to := transit.Place{ID: stop.ID}
				for _, algorithm := range slices.Concat(algorithms, []transit.Algorithm{transit.Raptor}) {
					q := w.query(from, to, options, reach.Rides(to), algorithm)
					journeys, err := w.network.Search(t.Context(), q)
					if err == nil {
						err = reach.Compare(q, journeys)
					}
					if err != nil {
						t.Fatalf("%s:\n%v", w.describe(q), err)
					}
					met.note("three rides", len(journeys) > 0 && journeys[len(journeys)-1].Rides >= 3)
				}
			}
		}
	})
}
