package search

import (
	"slices"

	"github.com/hubwalk/hubwalk/internal/artifact/hublist"
	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/prefetch"
)

// Reach records that the walk after some ride improved the time at a hub.
type Reach struct {
	Hub  index.HubID
	Time model.Seconds
	By   LabelID
}

// Hubs does the paper's two-hop transfers: from a stop to its out-hubs, then from a hub to its stops.
type Hubs struct {
	Time []model.Seconds // τh
	Log  []Reach         // every improvement, in order

	labels index.Labeling
}

// logPerHub is room that a search seldom outgrows.
const logPerHub = 8

// Reset starts a search on a labeling.
func (h *Hubs) Reset(labels index.Labeling) {
	h.labels, h.Log = labels, Reserve(h.Log, logPerHub*labels.Hubs())
	h.Time = Fill(h.Time, labels.Hubs(), model.Never)
}

// Leave is the first hop: it walks from a stop to its out-hubs.
func (h *Hubs) Leave(stop model.StopID, at, bound model.Seconds, by LabelID) {
	hubs, times, n := h.labels.Out.Hubs.At(int(stop)), h.Time, len(h.Log)
	log := slices.Grow(h.Log, len(hubs))[:n+len(hubs)]
	for _, hub := range hubs {
		time := at + hub.Time
		if time >= bound { // target pruning
			break
		}
		// Whether a hub improves is unpredictable, so the entry is always written and kept by a sign bit.
		old := times[hub.ID]
		times[hub.ID], log[n] = min(old, time), Reach{hub.ID, time, by}
		n += int(uint32(time-old) >> 31)
	}
	h.Log = log[:n]
}

// Reach is the second hop: unless its hub has improved since, it walks on to the stops that have it as an in-hub.
func (h *Hubs) Reach(r Reach, arrival []model.Seconds, bound model.Seconds) {
	if h.Time[r.Hub] == r.Time {
		hublist.Relax(arrival, h.labels.In.Stops.At(int(r.Hub)), r.Time, bound)
	}
}

// Transfer is both hops of a restricted walk forward in time, in which a stop is its own and only out-hub.
func (h *Hubs) Transfer(stop model.StopID, at model.Seconds, transfers []hublist.Entry, arrival []model.Seconds, by LabelID) {
	h.Log = append(h.Log, Reach{index.HubID(stop), at, by})
	for _, to := range transfers {
		arrival[to.Stop] = min(arrival[to.Stop], at+to.Time)
	}
}

// Spread does the second hop for all hubs improved since the log had a given length.
func (h *Hubs) Spread(since int, arrival []model.Seconds, bound model.Seconds) {
	log, times, n := h.Log, h.Time, since
	for _, r := range log[since:] {
		log[n] = r
		n += int(uint32(r.Time-times[r.Hub]-1) >> 31) // as in Leave: keep it only if it still stands
	}
	h.Log = log[:n]
	for i := since; i < n; i++ {
		prefetch.List(&h.labels.In.Stops, int(log[min(i+prefetch.Ahead, n-1)].Hub))
		hublist.Relax(arrival, h.labels.In.Stops.At(int(log[i].Hub)), log[i].Time, bound)
	}
}
