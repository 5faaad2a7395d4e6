package indexer

import (
	"slices"
	"sync"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/artifact/landmark"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// landmarks chooses each landmark as far as can be from those before it, among the stops that have journeys
// to the busiest stop and back.
func landmarks(walks *index.Labeling, t *index.Timetable) (l index.Landmarks) {
	stops := len(t.Change)
	if stops == 0 {
		return l
	}
	steps, nodes := idealSteps(t)
	from := newIdealNetwork(*walks, nodes, steps, false)
	to := newIdealNetwork(walks.Reversed(), nodes, steps, true)
	l.Stops, l.Hubs = make(landmark.Table, landmark.Blocks(stops)), make(landmark.Table, landmark.Blocks(walks.Hubs()))
	next, apart := busiestStop(t), slices.Repeat([]model.Seconds{model.Never}, stops)
	for i := -1; i < landmark.Potentials/2; i++ {
		var both sync.WaitGroup
		both.Go(func() { from.measure(next) })
		to.measure(next)
		both.Wait()
		if i >= 0 {
			to.store(&l, 2*i, 0)
			from.store(&l, 2*i+1, landmark.Most)
		}
		for stop := range apart {
			if roundTrip := from.nodes.time[stop] + to.nodes.time[stop]; roundTrip >= model.Never {
				apart[stop] = 0
			} else {
				apart[stop] = min(apart[stop], roundTrip)
			}
		}
		next = model.StopID(slices.Index(apart, slices.Max(apart)))
	}
	return l
}

func busiestStop(t *index.Timetable) (busiest model.StopID) {
	for stop := range t.Visits.Len() {
		if len(t.Visits.At(stop)) > len(t.Visits.At(int(busiest))) {
			busiest = model.StopID(stop)
		}
	}
	return busiest
}

// store makes a potential of the last measure.
func (n *idealNetwork) store(l *index.Landmarks, potential int, flip landmark.Least) {
	for stop, time := range n.nodes.time[:n.walks.Out.Hubs.Len()] {
		*l.Stops.At(stop, potential) = landmark.Cap(time) ^ flip
	}
	for hub, time := range n.hubs.time {
		*l.Hubs.At(hub, potential) = landmark.Cap(time) ^ flip
	}
}
