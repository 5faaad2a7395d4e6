package format

import (
	"slices"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
)

// travellerFields lists what version 3 adds to the travellers' graphs, and the bicycle's whole.
func travellerFields(n *index.Network) []field {
	return slices.Concat(
		walkingSinceVersion3(&n.Walking),
		prefixed("wheel.", walkingSinceVersion3(&n.Wheelchair.Walking)),
		prefixed("bike.", walkingInVersion2(&n.Bicycle), walkingSinceVersion3(&n.Bicycle)),
	)
}

func walkingSinceVersion3(w *index.Walking) []field {
	g, z := &w.Streets, &w.Streets.Gazetteer
	return slices.Concat(
		ints("edge.times.back", &g.BackTimes), ints("arc.climbs", &g.Climbs), text("edge.stretches", &z.Stretches),
		text("street.names", &z.Names), array("street.places", &z.Places), ints("street.places.ends", &z.PlaceEnds), array("street.spots", &z.Spots),
	)
}

// walkingInVersion2 lists the sections that a further traveller's graph had then.
func walkingInVersion2(w *index.Walking) []field {
	return slices.Concat(labelFields(w), pointFields(w), walkingSinceVersion2(w))
}

func wheelchairFields(w *index.Wheelchair) []field {
	return prefixed("wheel.", array("stops", &w.Stops), array("trips", &w.Trips), walkingInVersion2(&w.Walking))
}

func prefixed(prefix string, parts ...[]field) []field {
	all := slices.Concat(parts...)
	for i := range all {
		all[i].tag = prefix + all[i].tag
	}
	return all
}
