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
	since := len(h.log)
	end := since + lanes.Lower(h.fallen, h.spread, h.Time, h.toGo, 0, bound)
	h.log, h.logBy = slices.Grow(h.log, end-since)[:end], slices.Grow(h.logBy, end-since)[:end]
	logFallen(h.log[since:], h.logBy[since:], h.fallen, h.Time, h.by)
	clear(h.fallen)
	hublist.Relax(arrival, &h.labels.In.Stops, h.log[since:], bound)
	return h.log[since:]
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
func (h *Hubs) Improve(old, label []index.Hub, at, bound model.Seconds, by LabelID) []index.Hub {
	improved := gains(old, label, h.Time, h.toGo, at, bound)
	times, rides := h.Time, h.by[:len(h.Time)]
	for _, hub := range improved {
		times[hub.ID], rides[hub.ID] = hub.Time, by
	}
	return improved
}

// gains returns the hubs of a label that a walk from a time improves, and from which a bound may be beaten.
//
//go:noinline
func gains(old, label []index.Hub, times []model.Seconds, toGo []landmark.Least, at, bound model.Seconds) []index.Hub {
	gained, toGo, n := Reserve(old, len(label))[:len(label)], toGo[:len(times)], 0
	for _, hub := range label {
		if hub.Time += at; hub.Time >= bound {
			break
		}
		gained[n] = hub // and kept by a sign bit
		n += int(uint32((hub.Time-times[hub.ID])&(hub.Time+toGo[hub.ID].Seconds()-bound)) >> 31)
	}
	return gained[:n]
}

// Reach is Spread for some of those hubs, unless they have improved again.
func (h *Hubs) Reach(hubs []index.Hub, arrival []model.Seconds, bound model.Seconds) {
	since := len(h.log)
	for _, hub := range hubs {
		if hub.Time == h.Time[hub.ID] && hub.Time+h.toGo[hub.ID].Seconds() < bound {
			h.log, h.logBy = append(h.log, hub), append(h.logBy, h.by[hub.ID])
		}
	}
	hublist.Relax(arrival, &h.labels.In.Stops, h.log[since:], bound)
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
