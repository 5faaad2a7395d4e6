package verify

import (
	"fmt"
	"slices"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
)

// sampledRoutes is about how many routes have their pruned out-hubs found again.
const sampledRoutes = 300

// prunedHubs checks that a call has the pruned out-hubs that its label and its route give, if it has any.
func prunedHubs(n *index.Network) error {
	t, finder := &n.Timetable, index.NewHubPruner(&n.Walking.Unrestricted)
	for id := 0; id < t.Calls.Len() && t.PrunedHubs.Len() > 0; id += t.Calls.Len()/sampledRoutes + 1 {
		want := finder.Find(t.Route(index.RouteID(id)))
		for position := range want.Len() {
			if got := t.PrunedHubs.At(t.Calls.Start(id) + position); len(got) > 0 && !slices.Equal(got, want.At(position)) {
				return fmt.Errorf("call %d of route %d has the wrong pruned out-hubs", position, id)
			}
		}
	}
	return nil
}
