package verify

import (
	"fmt"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
)

// copies checks that the runs of each group know their group, and keep the times of its principal.
func copies(n *index.Network) error {
	t := &n.Timetable
	for i := range n.Copies.Groups.Len() {
		group := n.Copies.Groups.At(i)
		for _, run := range group {
			trip, _ := t.Trip(run.Route, int(run.Run))
			if n.Principal(run) != group[0] || !keepsTimes(t, run, group[0], n.Copies.First(trip)) {
				return fmt.Errorf("run %d of route %d differs from the run that it is a copy of", run.Run, run.Route)
			}
		}
	}
	return nil
}

// keepsTimes reports whether the rides of a run are those of a whole one, from a position on.
func keepsTimes(t *index.Timetable, run, whole index.RunID, first int) bool {
	own, other := t.Route(run.Route), t.Route(whole.Route)
	for i := range len(own.Calls) - 1 {
		if own.Departure(int(run.Run), i) != other.Departure(int(whole.Run), first+i) ||
			own.Arrival(int(run.Run), i+1) != other.Arrival(int(whole.Run), first+i+1) {
			return false
		}
	}
	return true
}
