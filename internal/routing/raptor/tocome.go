package raptor

import (
	"github.com/hubwalk/hubwalk/internal/artifact/hublist"
	"github.com/hubwalk/hubwalk/internal/artifact/landmark"
	"github.com/hubwalk/hubwalk/internal/routing/search"
)

// toCome holds lower bounds on the walk that is still to come, beyond the shortest last walk,
// for those who take no more than some number of rides.
type toCome struct {
	aboard  []landmark.Least // per call: for whoever leaves it in a vehicle, which counts as a ride
	on, off []landmark.Least // per stop: for whoever boards there, and whoever gets off there to ride again
	hub     []landmark.Least

	all []landmark.Least // their memory
}

// resize makes room for the network of a query. What it holds stays if that is as large as the last.
func (t *toCome) resize(q *search.Query) {
	calls, stops, hubs := len(q.Timetable.Calls.Items), len(q.Access), hublist.Padded(q.Labels.Hubs())
	n := calls + 2*stops + hubs
	t.all = search.Reserve(t.all, n)[:n]
	t.on, t.off, t.hub, t.aboard = t.all[:stops], t.all[stops:2*stops], t.all[2*stops:][:hubs], t.all[2*stops+hubs:]
}
