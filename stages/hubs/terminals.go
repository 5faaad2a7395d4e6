package hubs

import (
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/graph"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// removeTerminals contracts the terminals as the first batch. No path passes through them, so they need no
// shortcuts, and a symmetric graph stays symmetric. The arcs between two of them are left to joinTerminals.
func (c *contraction) removeTerminals(terminals []model.StopID) {
	if len(terminals) == 0 {
		return
	}
	batch := make([]model.VertexID, len(terminals))
	for i, stop := range terminals {
		batch[i] = c.local[stop]
		c.contracted[batch[i]] = true
	}
	isTerminal := func(k link) bool { return c.contracted[k.to] }
	for _, v := range batch {
		c.links[v] = slices.DeleteFunc(c.links[v], isTerminal)
		for _, k := range c.links[v] {
			for _, s := range sides(c.symmetric) {
				if k.time(s) < model.Never {
					c.up[s][v] = append(c.up[s][v], model.Arc{To: k.to, Time: k.time(s)})
				}
			}
		}
	}
	for _, u := range c.retire(batch) {
		c.links[u] = slices.DeleteFunc(c.links[u], isTerminal)
	}
}

// joinTerminals makes each arc between two terminals an in-hub of its head. Its tail is the out-hub of
// no other stop, so only a walk that starts there can use it.
func joinTerminals(labels *model.Labels, g *graph.Graph, terminals []model.StopID) {
	stops := labels.In.Len()
	isTerminal := make([]bool, g.Len())
	for _, stop := range terminals {
		isTerminal[stop] = true
	}
	labels.In = model.Group(stops, func(add func(int, model.Arc)) {
		for v := range stops {
			for _, hub := range labels.In.At(v) {
				add(v, hub)
			}
		}
		for _, from := range terminals {
			for _, arc := range g.At(int(from)) {
				if isTerminal[arc.To] && arc.To != model.VertexID(from) && arc.Time < model.Never {
					add(int(arc.To), model.Arc{To: model.VertexID(from), Time: arc.Time})
				}
			}
		}
	})
}
