package indexer

import (
	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// AddWheelchair gives the network of a timetable its step-free graph, which comes from WalkingInOrder.
func AddWheelchair(n *index.Network, stepFree *index.Walking, t *model.Timetable) {
	w := index.Wheelchair{Walking: *stepFree}
	for _, v := range stepFree.StopVertex {
		w.Stops = append(w.Stops, t.Places.Stops[v].Wheelchair)
	}
	l, _ := layOut(t) // it has succeeded for the network
	for _, route := range l.Routes {
		for i := range route.Trips {
			w.Trips = append(w.Trips, route.Trips[i].Wheelchair)
		}
	}
	n.Wheelchair = w
	n.Meta.Wheelchair = &index.WheelchairMeta{Counts: stepFree.Counts, Speed: stepFree.Streets.Speed, Closed: w.Closed()}
}
