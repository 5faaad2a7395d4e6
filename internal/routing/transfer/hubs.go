// Package transfer walks between rides: the paper's two hops, from a stop to its out-hubs and from a hub to the stops
// that have it as an in-hub.
package transfer

import (
	"slices"
	"sort"

	"github.com/hubwalk/hubwalk/internal/artifact/hublist"
	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/artifact/landmark"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/base/tuning"
	"github.com/hubwalk/hubwalk/internal/routing/lanes"
	"github.com/hubwalk/hubwalk/internal/routing/prefetch"
	"github.com/hubwalk/hubwalk/internal/routing/route"
	"github.com/hubwalk/hubwalk/internal/routing/scratch"
)

// Walker is someone who has got off a vehicle, and walks on.
type Walker struct {
	Hubs []index.Hub // the out-hubs that are worth walking to, in order of time
	Time model.Seconds
	Stop model.StopID
	Ride route.RideID
}

// Hubs holds the times at the hubs, for a search that keeps one time per place.
//
// The second hop keeps no parents, so that it can be a plain minimum of vectors. Hubs logs each second hop instead,
// and Parent finds the ride before a boarding afterwards, for the few stops of an answer.
type Hubs struct {
	Time []model.Seconds // τh
	by   []route.RideID  // per hub: the ride after which it was reached at that time

	log   []index.Hub
	logBy []route.RideID

	relaxed []model.Seconds // per hub: the time of its last second hop
	fallen  lanes.Set

	labels   index.Labeling
	least    []landmark.Least
	switches *tuning.Switches
}

// Reset starts a search. No second hop leaves a hub that is too late with its lower bound on the time to the target.
func (h *Hubs) Reset(labels index.Labeling, least []landmark.Least, switches *tuning.Switches) {
	hubs := hublist.Padded(labels.Hubs())
	h.labels, h.least, h.switches = labels, least, switches
	h.log, h.logBy = scratch.Empty(h.log, hubs), scratch.Empty(h.logBy, hubs)
	h.Time, h.by, h.relaxed = scratch.Fill(h.Time, hubs, model.Never), scratch.Sized(h.by, hubs), h.relaxed[:0]
}

// Walk is the two sub-phases of section 3. It lowers the times of the stops by the walks that end before a bound,
// and returns the hubs that have improved.
func (h *Hubs) Walk(walkers []Walker, times []model.Seconds, bound model.Seconds) []index.Hub {
	if len(walkers) == 0 {
		return nil
	}
	ahead := h.switches.Use(tuning.Prefetch)
	for i := range walkers {
		if ahead {
			prefetch.List(walkers[min(i+prefetch.Ahead, len(walkers)-1)].Hubs)
		}
		h.RelaxToHubs(walkers[i].Hubs, walkers[i].Time, bound, walkers[i].Ride)
	}
	return h.RelaxFromHubs(times, bound)
}

// RelaxToHubs is the first hop: from a stop to some of its out-hubs, which are in order of time.
//
//go:noinline
func (h *Hubs) RelaxToHubs(label []index.Hub, at, bound model.Seconds, by route.RideID) {
	times, rides := h.Time, h.by[:len(h.Time)]
	i := 0
	for ; i < len(label); i++ {
		hub, time := uint32(label[i].ID), at+label[i].Time
		if time >= bound { // target pruning
			break
		}
		// Whether a hub improves is unpredictable, so both are written either way.
		old, ride := times[hub], rides[hub]
		if time < old {
			old, ride = time, by
		}
		times[hub], rides[hub] = old, ride
	}
	h.switches.Count(tuning.HubEntries, i)
}

// RelaxFromHubs is the second hop, from each hub that has improved since its last. It returns those hubs.
func (h *Hubs) RelaxFromHubs(times []model.Seconds, bound model.Seconds) []index.Hub {
	if len(h.relaxed) == 0 {
		h.relaxed = scratch.Fill(h.relaxed, len(h.Time), model.Never)
		h.fallen.Reset(len(h.Time))
	}
	improved := lanes.Lower(h.fallen, h.relaxed, h.Time, h.least, 0, bound)
	log, logBy := h.extendLog(improved)
	logFallen(log, logBy, h.fallen, h.Time, h.by)
	clear(h.fallen)
	h.relax(log, times, bound)
	return log
}

//go:noinline
func logFallen(log []index.Hub, logBy []route.RideID, fallen lanes.Set, times []model.Seconds, by []route.RideID) {
	logBy, by = logBy[:len(log)], by[:len(times)]
	i := 0
	for hub := range fallen.All() {
		log[i], logBy[i] = index.Hub{ID: index.HubID(hub), Time: times[hub]}, by[hub]
		i++
	}
}

func (h *Hubs) relax(hubs []index.Hub, times []model.Seconds, bound model.Seconds) {
	hublist.Relax(times, &h.labels.In.Stops, hubs, bound)
	h.countSecondHops(hubs, bound)
}

func (h *Hubs) countSecondHops(hubs []index.Hub, bound model.Seconds) {
	if h.switches.Counting() {
		for _, hub := range hubs {
			list := h.labels.In.Stops.At(int(hub.ID))
			read := sort.Search(len(list), func(i int) bool { return hub.Time+list[i].Time >= bound })
			h.switches.Count(tuning.HubEntries, read*hublist.Lanes)
		}
	}
}

// extendLog makes the log longer, and returns its new part.
func (h *Hubs) extendLog(n int) (log []index.Hub, logBy []route.RideID) {
	since := len(h.log)
	h.log, h.logBy = slices.Grow(h.log, n)[:since+n], slices.Grow(h.logBy, n)[:since+n]
	return h.log[since:][:n], h.logBy[since:][:n]
}

// Transfer is a restricted walk forward in time, along a plain list. There a stop is its own and only out-hub.
func (h *Hubs) Transfer(from model.StopID, list []hublist.Entry, at model.Seconds, by route.RideID, times []model.Seconds) {
	h.log = append(h.log, index.Hub{ID: index.HubID(from), Time: at})
	h.logBy = append(h.logBy, by)
	for _, to := range list {
		times[to.Stop] = min(times[to.Stop], at+to.Time)
	}
	h.switches.Count(tuning.HubEntries, len(list))
}

// Logged returns the number of second hops so far.
func (h *Hubs) Logged() int { return len(h.log) }

// Forget empties the log, after which Parent finds nothing.
func (h *Hubs) Forget() { h.log, h.logBy = h.log[:0], h.logBy[:0] }

// Parent returns a ride after which one of the first so many second hops reached a stop by a time.
func (h *Hubs) Parent(m *Meter, stop model.StopID, latest model.Seconds, logged int) (_ route.RideID, found bool) {
	m.Hold(h.labels.In.Hubs.At(int(stop)), len(h.Time))
	for i := logged - 1; i >= 0; i-- {
		if hub := h.log[i]; hub.Time+m.time[hub.ID] <= latest {
			return h.logBy[i], true
		}
	}
	return route.NoRide, false
}
