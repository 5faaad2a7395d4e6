package raptor

import (
	"cmp"
	"slices"

	"github.com/hubwalk/hubwalk/internal/artifact/hublist"
	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/search"
)

// nearbyRadius keeps the lists of nearby stops shorter than labels.
const nearbyRadius model.Seconds = 900

// nearby remembers the other stops within nearbyRadius of those that it is asked about. Most labels of
// HLmcRaptor may walk only a few minutes more, and would meet the same few stops through many hubs.
type nearby struct {
	source *index.Labeling
	labels index.Labeling

	spans []span // per stop; its room is 1 once it is known
	stops []hublist.Entry
	time  []model.Seconds // per stop; model.Never between calls
}

// nearbies holds one for each direction.
type nearbies struct{ forward, backward nearby }

// going returns that for the walks of a query, in a direction. What it knows stays if they are those of the last one.
func (both *nearbies) going(q *search.Query, backward bool) *nearby {
	n, labels := &both.forward, *q.Labels
	if backward {
		n, labels = &both.backward, labels.Reversed()
	}
	if n.source != q.Labels {
		n.source, n.labels, n.stops = q.Labels, labels, n.stops[:0]
		n.spans, n.time = search.Fill(n.spans, len(q.Access), span{}), search.Fill(n.time, len(q.Access), model.Never)
	}
	return n
}

// spread lowers times by the walks from some stops that are shorter than reach and end before a bound.
func (n *nearby) spread(times []model.Seconds, from []hublist.Entry, reach, bound model.Seconds) {
	for i := range from {
		if n.spans[from[i].Stop].room == 0 {
			n.find(from[i].Stop)
		}
	}
	for i := range from {
		stop, time := from[i].Stop, from[i].Time
		times[stop] = min(times[stop], time)
		list, room := n.known(stop), min(reach, bound-time)
		for j := 0; j < len(list) && list[j].Time < room; j++ {
			times[list[j].Stop] = min(times[list[j].Stop], time+list[j].Time)
		}
	}
}

// of returns the stops near one, the nearest first.
func (n *nearby) of(stop model.StopID) []hublist.Entry {
	if n.spans[stop].room == 0 {
		n.find(stop)
	}
	return n.known(stop)
}

func (n *nearby) known(stop model.StopID) []hublist.Entry {
	s := &n.spans[stop]
	return n.stops[s.start : s.start+s.size]
}

func (n *nearby) find(from model.StopID) {
	start := len(n.stops)
	for _, hub := range n.labels.Out.Hubs.At(int(from)) {
		if hub.Time >= nearbyRadius {
			break
		}
		list := n.labels.In.Stops.At(int(hub.ID))
		for i := 0; i < len(list) && hub.Time+list[i].Time < nearbyRadius; i++ {
			for e := range list[i].Within(nearbyRadius - hub.Time) {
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
	n.time[from], n.spans[from] = model.Never, span{start: int32(start), size: int32(len(found)), room: 1}
	slices.SortFunc(found, func(a, b hublist.Entry) int { return cmp.Compare(a.Time, b.Time) })
}
