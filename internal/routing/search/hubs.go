package search

import (
	"slices"

	"github.com/hubwalk/hubwalk/internal/artifact/hublist"
	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/artifact/landmark"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/lanes"
)

// Hubs does the paper's two-hop transfers: from a stop to its out-hubs, then from a hub to its stops.
type Hubs struct {
	Time []model.Seconds // τh
	by   []LabelID       // per hub: the ride after which it was reached at that time

	// The log has each second hop, in order, and the ride before it.
	log   []index.Hub
	logBy []LabelID

	spread []model.Seconds // per hub: the time of its last second hop
	fallen lanes.Set

	labels index.Labeling
	toGo   []landmark.Least
}

// Reset starts a search on a labeling.
func (h *Hubs) Reset(labels index.Labeling, toGo *ToGo) {
	hubs := hublist.Padded(labels.Hubs())
	h.labels, h.toGo = labels, toGo.Hub
	h.log, h.logBy, h.by, h.spread = Reserve(h.log, hubs), Reserve(h.logBy, hubs), Reserve(h.by, hubs)[:hubs], h.spread[:0]
	h.Time = Fill(h.Time, hubs, model.Never)
}

// Logged returns the number of second hops so far.
func (h *Hubs) Logged() int { return len(h.log) }

// Forget empties the log, after which no journey can be told.
func (h *Hubs) Forget() { h.log, h.logBy = h.log[:0], h.logBy[:0] }

// Leave is the first hop: it walks from a stop to some of its out-hubs, which are in order of time.
//
//go:noinline
func (h *Hubs) Leave(label []index.Hub, at, bound model.Seconds, by LabelID) {
	times, rides := h.Time, h.by[:len(h.Time)]
	for i := range label {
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
}

// Spread is the second hop, from each hub that has improved since its last to the stops that have it as an in-hub.
// It returns those hubs.
func (h *Hubs) Spread(arrival []model.Seconds, bound model.Seconds) []index.Hub {
	if len(h.spread) == 0 {
		h.spread = Fill(h.spread, len(h.Time), model.Never)
		h.fallen.Reset(len(h.Time))
	}
	log, logBy := h.extendLog(lanes.Lower(h.fallen, h.spread, h.Time, h.toGo, 0, bound))
	logFallen(log, logBy, h.fallen, h.Time, h.by)
	clear(h.fallen)
	hublist.Relax(arrival, &h.labels.In.Stops, log, bound)
	return log
}

//go:noinline
func logFallen(log []index.Hub, logBy []LabelID, fallen lanes.Set, times []model.Seconds, by []LabelID) {
	logBy, by = logBy[:len(log)], by[:len(times)]
	i := 0
	for hub := range fallen.All() {
		log[i], logBy[i] = index.Hub{ID: index.HubID(hub), Time: times[hub]}, by[hub]
		i++
	}
}

// Improve is Leave for a search that spreads the hubs one by one. It returns those that have improved, in the memory of old.
//
//go:noinline
func (h *Hubs) Improve(old, label []index.Hub, at, bound model.Seconds, by LabelID) []index.Hub {
	improved, n := Reserve(old, len(label))[:len(label)], 0
	times, rides := h.Time, h.by[:len(h.Time)]
	for i := range label {
		hub, time := uint32(label[i].ID), at+label[i].Time
		if time >= bound {
			break
		}
		old, ride := times[hub], rides[hub]
		improved[n] = index.Hub{ID: index.HubID(hub), Time: time} // and kept by a sign bit
		n += int(uint32(time-old) >> 31)
		if time < old {
			old, ride = time, by
		}
		times[hub], rides[hub] = old, ride
	}
	return improved[:n]
}

// Reach is Spread for some of those hubs, unless they have improved again or are too late.
func (h *Hubs) Reach(hubs []index.Hub, arrival []model.Seconds, bound model.Seconds) {
	since := len(h.log)
	log, logBy := h.extendLog(len(hubs))
	times, rides, toGo, n := h.Time, h.by[:len(h.Time)], h.toGo[:len(h.Time)], 0
	for i := range hubs {
		hub, time := uint32(hubs[i].ID), hubs[i].Time
		log[n], logBy[n] = hubs[i], rides[hub]
		n += int(uint32(^(times[hub]-time)&(time+toGo[hub].Seconds()-bound)) >> 31)
	}
	h.log, h.logBy = h.log[:since+n], h.logBy[:since+n]
	hublist.Relax(arrival, &h.labels.In.Stops, log[:n], bound)
}

// extendLog makes the log longer, and returns its new part.
func (h *Hubs) extendLog(n int) (log []index.Hub, logBy []LabelID) {
	since := len(h.log)
	h.log, h.logBy = slices.Grow(h.log, n)[:since+n], slices.Grow(h.logBy, n)[:since+n]
	return h.log[since:][:n], h.logBy[since:][:n]
}

// Note logs a restricted walk forward in time, in which a stop is its own and only out-hub. Transfer makes it.
func (h *Hubs) Note(stop model.StopID, at model.Seconds, by LabelID) {
	h.log = append(h.log, index.Hub{ID: index.HubID(stop), Time: at})
	h.logBy = append(h.logBy, by)
}

// Transfer is both hops of such a walk.
func Transfer(at model.Seconds, transfers []hublist.Entry, arrival []model.Seconds) {
	for _, to := range transfers {
		arrival[to.Stop] = min(arrival[to.Stop], at+to.Time)
	}
}
