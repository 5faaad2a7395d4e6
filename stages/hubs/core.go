package hubs

import (
	"github.com/hubwalk/hubwalk/internal/graph"
	"github.com/hubwalk/hubwalk/internal/model"
)

// A core is the graph that contraction leaves, with its vertices numbered from 0.
type core struct {
	symmetric bool
	vertices  []model.VertexID // their ids in the whole graph
	weight    []uint32         // how much the paths that start or end at each one count
	arcs      [2]graph.Graph   // by side
}

func newCore(c *contraction) *core {
	k := &core{symmetric: c.symmetric, vertices: c.remaining}
	local := make([]model.VertexID, len(c.links))
	for i, v := range k.vertices {
		local[v] = model.VertexID(i)
		k.weight = append(k.weight, c.weight[v]+uint32(floorWeight))
	}
	for s := range k.arcs {
		k.arcs[s] = model.Group(len(k.vertices), func(add func(int, model.Arc)) {
			for i, v := range k.vertices {
				for _, l := range c.links[v] {
					if l.time[s] < model.Never {
						add(i, model.Arc{To: local[l.to], Time: l.time[s]})
					}
				}
			}
		})
	}
	return k
}
