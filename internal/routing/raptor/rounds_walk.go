package raptor

import (
	"context"
	"iter"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// This is the second phase of a round of HLmcRaptor.

// walker is a label that has just got off at a stop.
type walker struct {
	mcLabel
	stop model.StopID
}

// walkFromOrigin is round 0.
func (r *rounds) walkFromOrigin() {
	start, _ := r.q.Ends()
	for stop := range below(start[:len(r.q.Timetable.Change)], r.reach-r.prepaid) {
		r.setOut(stop, start[stop])
	}
}

// below yields the stops whose walk is shorter than reach. They are few, so the others get a loop of their own.
func below(walks []model.Seconds, reach model.Seconds) iter.Seq[model.StopID] {
	return func(yield func(model.StopID) bool) {
		for stop := firstBelow(walks, 0, reach); stop < len(walks) && yield(model.StopID(stop)); {
			stop = firstBelow(walks, stop+1, reach)
		}
	}
}

//go:noinline
func firstBelow(walks []model.Seconds, stop int, reach model.Seconds) int {
	for uint(stop) < uint(len(walks)) && walks[stop] >= reach {
		stop++
	}
	return stop
}

// setOut ends a first walk.
func (r *rounds) setOut(stop model.StopID, time model.Seconds) {
	if walk := time + r.prepaid; time < r.corridor.on[stop] && r.hopeful(r.soonest(stop, time), walk, r.toCome.on[stop]) {
		r.stops.add(int32(stop), mcLabel{time, walk, noRide})
	}
}

// walk takes new labels to their stops' out-hubs, and then those new at a hub to its stops.
func (r *rounds) walk(ctx context.Context) error {
	for stop, l := range r.stops.since(r.first) {
		r.walkers = append(r.walkers, walker{l, model.StopID(stop)})
	}
	for _, w := range r.walkers {
		if !r.hopeful(r.soonest(w.stop, w.time), w.walk, r.toCome.off[w.stop]) {
			continue
		}
		if r.promising(w.time+nearbyRadius, w.walk+nearbyRadius) {
			r.toHubs(w)
		} else {
			r.toNearbyStops(w)
		}
	}
	r.walkers = r.walkers[:0]
	if err := ctx.Err(); err != nil {
		return err
	}
	for hub, l := range r.hubs.since(r.first) {
		r.fromHub(index.HubID(hub), l)
	}
	clear(r.hubs.changed)
	return ctx.Err()
}

func (r *rounds) toHubs(w walker) {
	toGo := r.q.ToGo().Hub
	for _, hub := range r.labels.Out.Hubs.At(int(w.stop)) {
		l := w.after(hub.Time)
		if l.walk >= r.reach {
			return
		}
		if l.time < r.corridor.hub[hub.ID] && r.hopeful(l.time+toGo[hub.ID].Seconds(), l.walk, r.toCome.hub[hub.ID]) {
			r.hubs.add(int32(hub.ID), l)
		}
	}
}

func (r *rounds) fromHub(hub index.HubID, at mcLabel) {
	list := r.labels.In.Stops.At(int(hub))
	for i := 0; i < len(list) && r.promising(at.time+list[i].Time, at.walk+list[i].Time); i++ {
		for e := range list[i].Within(r.reach - at.walk) {
			if l := at.after(e.Time); l.time < r.corridor.on[e.Stop] && r.hopeful(r.soonest(e.Stop, l.time), l.walk, r.toCome.on[e.Stop]) {
				r.stops.add(int32(e.Stop), l)
			}
		}
	}
}

// toNearbyStops takes both hops at once, for a label that cannot walk far.
func (r *rounds) toNearbyStops(w walker) {
	for _, e := range r.nearby.of(w.stop) {
		l := w.after(e.Time)
		if !r.promising(l.time, l.walk) {
			return
		}
		if l.time < r.corridor.on[e.Stop] && r.hopeful(r.soonest(e.Stop, l.time), l.walk, r.toCome.on[e.Stop]) {
			r.stops.add(int32(e.Stop), l)
		}
	}
}
