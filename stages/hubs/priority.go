package hubs

import (
	"math"
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/model"
)

// tooDense is the priority of a vertex that stays in the core because of its degree.
const tooDense = math.MaxUint64

// prioritize says how soon v should go. It waits if it needs many shortcuts, if much was contracted below it, or if
// it stands for stops: whatever is contracted above a stop is a hub of little use to any other.
func (c *contraction) prioritize(v model.VertexID, e *estimator) {
	c.stale[v] = false
	degree := len(c.links[v])
	if degree > maxDegree {
		c.priority[v] = tooDense
		return
	}
	forStops := int(stopCost * math.Sqrt(float64(c.weight[v])/stopWeight))
	cost := shortcutCost*e.shortcuts(v)/max(degree, 1) + levelCost*int(c.level[v]) + forStops
	c.priority[v] = uint64(cost)<<32 | uint64(scramble(uint32(v)))
}

// nextBatch marks and returns up to room vertices of low priority, no two of them neighbours.
func (c *contraction) nextBatch(room int) []model.VertexID {
	limit := c.quantile(min(room, len(c.remaining)/batchShare))
	var batch []model.VertexID
	for _, v := range c.remaining {
		p := c.priority[v]
		if p > limit || p == tooDense || slices.ContainsFunc(c.links[v], func(k link) bool { return c.priority[k.to] < p }) {
			continue
		}
		c.contracted[v] = true
		if batch = append(batch, v); len(batch) == room {
			break
		}
	}
	return batch
}

// quantile returns a priority that about count of the remaining vertices are under.
func (c *contraction) quantile(count int) uint64 {
	const maxProbes = 1024
	var probes []uint64
	for i := 0; i < len(c.remaining); i += 1 + len(c.remaining)/maxProbes {
		probes = append(probes, c.priority[c.remaining[i]])
	}
	slices.Sort(probes)
	return probes[len(probes)*count/len(c.remaining)]
}
