package indexer

import (
	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/geo"
)

// AddBicycle gives a network its graph for cycling at a speed, which comes from WalkingInOrder.
func AddBicycle(n *index.Network, cycling *index.Walking, speed geo.Speed) {
	n.Bicycle, n.Meta.Bicycle = *cycling, &index.ProfileMeta{Counts: cycling.Counts, Speed: speed}
}
