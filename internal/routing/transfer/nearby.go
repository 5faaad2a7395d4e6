package transfer

import (
	"cmp"
	"slices"

	"github.com/hubwalk/hubwalk/internal/artifact/hublist"
	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/scratch"
)

// NearbyRadius keeps the lists of nearby stops shorter than labels.
const NearbyRadius model.Seconds = 900

// Nearby is the speed-up nearby-stops. It remembers the other stops within NearbyRadius of those that it is asked about.
// Most labels of HLmcRaptor may walk only a few minutes more, and would meet the same few stops through many hubs.
// What it knows depends on the labeling alone, and so serves later searches too.
type Nearby struct {
	source *index.Labeling
	labels index.Labeling

	spans []span // per stop
	stops []hublist.Entry
	time  []model.Seconds // per stop; model.Never between calls
}

// span is a stop's part of Nearby.stops. It ends at unknown until the stop is first asked about.
type span struct{ start, end int32 }

const unknown = -1

// Nearbies holds one for each direction. The zero value is ready.
type Nearbies struct{ forward, backward Nearby }

// Going returns that for a labeling, in a direction.
func (both *Nearbies) Going(source *index.Labeling, backward bool) *Nearby {
	n, labels := &both.forward, *source
	if backward {
		n, labels = &both.backward, labels.Reversed()
	}
	if stops := hublist.Padded(labels.Out.Hubs.Len()); n.source != source {
		n.source, n.labels, n.stops = source, labels, n.stops[:0]
		n.spans, n.time = scratch.Fill(n.spans, stops, span{end: unknown}), scratch.Fill(n.time, stops, model.Never)
	}
	return n
}

// Of returns the stops near one, the nearest first.
func (n *Nearby) Of(stop model.StopID) []hublist.Entry {
	s := &n.spans[stop]
	if s.end == unknown {
		n.find(stop)
	}
	return n.stops[s.start:s.end]
}

// Relax lowers some times by the walks from a stop at a time that are shorter than reach.
func (n *Nearby) Relax(times []model.Seconds, from model.StopID, at, reach model.Seconds) {
	list := n.Of(from)
	for i := 0; i < len(list) && list[i].Time < reach; i++ {
		times[list[i].Stop] = min(times[list[i].Stop], at+list[i].Time)
	}
}

func (n *Nearby) find(from model.StopID) {
	start := len(n.stops)
	for _, hub := range Within(n.labels.Out.Hubs.At(int(from)), NearbyRadius) {
		list := n.labels.In.Stops.At(int(hub.ID))
		for i := 0; i < len(list) && hub.Time+list[i].Time < NearbyRadius; i++ {
			for e := range list[i].Within(NearbyRadius - hub.Time) {
				if n.time[e.Stop] == model.Never && e.Stop != from {
					n.stops = append(n.stops, e)
				}
				n.time[e.Stop] = min(n.time[e.Stop], hub.Time+e.Time)
			}
		}
	}
	found := n.stops[start:]
	for i, e := range found {
		found[i].Time, n.time[e.Stop] = n.time[e.Stop], model.Never
	}
	n.time[from], n.spans[from] = model.Never, span{int32(start), int32(len(n.stops))}
	slices.SortFunc(found, func(a, b hublist.Entry) int { return cmp.Compare(a.Time, b.Time) })
}
