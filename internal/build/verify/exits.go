package verify

import (
	"fmt"
	"slices"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
)

// sampledRoutes is about how many routes have their exits found again.
const sampledRoutes = 300

// exits checks that a call has the exits that its label and its route give, if it has any.
func exits(n *index.Network) error {
	t, finder := &n.Timetable, index.NewExitFinder(&n.Walking.Unrestricted)
	for id := 0; id < t.Calls.Len() && t.Exits.Len() > 0; id += t.Calls.Len()/sampledRoutes + 1 {
		want := finder.Find(t.Route(index.RouteID(id)))
		for position := range want.Len() {
			if got := t.Exits.At(t.Calls.Start(id) + position); len(got) > 0 && !slices.Equal(got, want.At(position)) {
				return fmt.Errorf("call %d of route %d has the wrong exits", position, id)
			}
		}
	}
	return nil
}
