package transit_test

import (
	"testing"

	"github.com/hubwalk/hubwalk/internal/testkit/networktest"
	"github.com/hubwalk/hubwalk/transit"
)

// The landmarks, the pruned out-hubs, the slack of the rules and the transfers must not take a walk for its way back.
func TestUnevenWalksEqualBruteForce(t *testing.T) {
	towns := []func(uint64) *networktest.Network{
		networktest.Random, networktest.Ruled,
		func(seed uint64) *networktest.Network { return networktest.Grid(t, seed) },
		func(seed uint64) *networktest.Network { return networktest.Paired(t, seed) },
	}
	hilly := func(seed uint64) *networktest.Network {
		return towns[seed%uint64(len(towns))](seed / uint64(len(towns))).WithSlopes(seed)
	}
	eachSeed(t, hilly, 48, func(t *testing.T, w *world, met tally) {
		w.compareAll(t, w.options(), func(q transit.Query, journeys []transit.Journey) {
			met.note("a ride to a point", q.To.ID == "" && len(journeys) > 0 && journeys[0].Rides > 0)
		})
	})
}
