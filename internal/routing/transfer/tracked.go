package transfer

import (
	"slices"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/base/tuning"
	"github.com/hubwalk/hubwalk/internal/routing/lanes"
	"github.com/hubwalk/hubwalk/internal/routing/prefetch"
)

// Tracked takes the two hops of some Hubs, and notes what they improve as it goes. So its work follows the walkers,
// and not the size of the network. It keeps no log, and uses no lower bounds.
type Tracked struct {
	Hubs *Hubs
	// Improved gains each hub whose time a walk lowers, with that time. Its user empties it.
	Improved []index.Hub
	// Extent is scratch for whoever reads what a walk has lowered.
	Extent lanes.Extent
}

// Walk is Hubs.Walk, which also adds to fallen each stop whose time it lowers.
func (t *Tracked) Walk(walkers []Walker, times []model.Seconds, bound model.Seconds, fallen lanes.Set) {
	h, improved, since := t.Hubs, t.Improved, len(t.Improved)
	ahead := h.switches.Use(tuning.Prefetch)
	for i := range walkers {
		w := &walkers[i]
		if ahead {
			prefetch.List(walkers[min(i+prefetch.Ahead, len(walkers)-1)].Hubs)
		}
		improved = lowerHubs(slices.Grow(improved, len(w.Hubs)), h.Time, w.Hubs, w.Time, bound)
		h.switches.Count(tuning.HubEntries, len(w.Hubs))
	}
	fresh := lastOfEach(improved[since:], h.Time)
	t.Improved = improved[:since+len(fresh)]
	lanes.Relax(fallen, times, &h.labels.In.Stops, fresh, bound)
	h.countSecondHops(fresh, bound)
}

// lowerHubs is the first hop. It appends the hubs that it improves to a list that has the room.
//
//go:noinline
func lowerHubs(list []index.Hub, times []model.Seconds, label []index.Hub, at, bound model.Seconds) []index.Hub {
	n, room := len(list), list[:cap(list)]
	for _, hub := range label {
		time, old := at+hub.Time, times[hub.ID]
		if time >= bound {
			break
		}
		times[hub.ID], room[n] = min(old, time), index.Hub{ID: hub.ID, Time: time}
		n += int(uint32(time-old) >> 31) // keeps it if time < old, without a branch
	}
	return room[:n]
}

// lastOfEach drops the hubs that have improved again.
//
//go:noinline
func lastOfEach(hubs []index.Hub, times []model.Seconds) []index.Hub {
	n := 0
	for _, hub := range hubs {
		hubs[n] = hub
		n += int(uint32(hub.Time-times[hub.ID]-1) >> 31)
	}
	return hubs[:n]
}

// SecondHops returns the hubs from which Walk has taken one since Reset or Forget, with their times.
func (h *Hubs) SecondHops() []index.Hub { return h.log }
