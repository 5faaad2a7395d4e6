package indexer

import (
	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// AddTraveller gives the network of a timetable the graph of one who is not on foot, which comes from WalkingInOrder.
// The speed is theirs on the flat.
func AddTraveller(n *index.Network, traveller model.Traveller, graph *index.Walking, speed geo.Speed, t *model.Timetable) {
	*n.WalkingFor(traveller) = *graph
	switch traveller {
	case model.Bicycle:
		n.Meta.Bicycle = &index.ProfileMeta{Counts: graph.Counts, Speed: speed}
	case model.Wheelchair:
		addAccessibility(&n.Wheelchair, t)
		n.Meta.Wheelchair = &index.WheelchairMeta{Counts: graph.Counts, Speed: speed, Closed: n.Wheelchair.Closed()}
	}
}

func addAccessibility(w *index.Wheelchair, t *model.Timetable) {
	for _, v := range w.Walking.StopVertex {
		w.Stops = append(w.Stops, t.Places.Stops[v].Wheelchair)
	}
	l, _ := layOut(t) // it has succeeded for the network
	for _, route := range l.Routes {
		for i := range route.Trips {
			w.Trips = append(w.Trips, route.Trips[i].Wheelchair)
		}
	}
}
