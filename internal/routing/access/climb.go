package access

import (
	"slices"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/artifact/streets"
	"github.com/hubwalk/hubwalk/internal/base/graph"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/prefetch"
	"github.com/hubwalk/hubwalk/internal/routing/scratch"
)

// climber gives a point its label at query time, by Dijkstra's algorithm on the upward graph. The climb
// ends at the core, whose vertices have their labels stored.
type climber struct {
	time      []model.Seconds // per vertex; model.Never between calls
	reached   []model.VertexID
	to, times []uint32 // the list being read
	ends      []model.Arc
	queue     graph.Queue
}

// inCore reports whether the list that starts at start and ends at end is a whole label.
func inCore(up *index.Upward, v model.VertexID, start, end int) bool {
	return start < end && model.VertexID(up.To.At(start)) == v
}

// anchorArcs lists an anchor's walks to the vertices beside it, or those from them. On a slope the two differ.
type anchorArcs func(streets.Anchor, []model.Arc) []model.Arc

// label returns the label of an anchor, in the memory of old.
func (c *climber) label(old []model.Arc, up *index.Upward, arcs anchorArcs, anchor streets.Anchor) []model.Arc {
	if c.time == nil {
		c.time = scratch.Fill(c.time, up.Ends.Len(), model.Never)
	}
	c.reached, c.ends = c.reached[:0], arcs(anchor, c.ends[:0])
	for _, end := range c.ends {
		c.climbTo(up, end.To, end.Time)
	}
	for len(c.queue) > 0 {
		v, time := c.queue.Pop()
		if time > c.time[v] {
			continue
		}
		start, end := up.Ends.Span(int(v))
		c.to, c.times = up.To.Read(c.to, start, end), up.Time.Read(c.times, start, end)
		if inCore(up, v, start, end) {
			c.reached = merge(slices.Grow(c.reached, end-start), c.time, c.to, c.times, time)
			continue
		}
		for i, to := range c.to {
			if arrival := time + model.Seconds(c.times[i]); arrival < c.time[to] {
				c.climbTo(up, model.VertexID(to), arrival)
			}
		}
	}
	label := scratch.Sized(old, len(c.reached))
	for i, v := range c.reached {
		label[i], c.time[v] = model.Arc{To: v, Time: c.time[v]}, model.Never
	}
	return label
}

// climbTo queues a vertex, if this is the earliest time at it.
func (c *climber) climbTo(up *index.Upward, v model.VertexID, time model.Seconds) {
	if time >= c.time[v] {
		return
	}
	if c.time[v] == model.Never {
		c.reached = append(c.reached, v)
		// Its list is seldom in the cache, and there is time to fetch it while v waits in the queue.
		start := int(up.Ends.At(max(int(v)-1, 0)))
		prefetch.Pair(up.To.Address(start), up.Time.Address(start))
	}
	c.time[v] = time
	c.queue.Push(v, time)
}

// merge lowers the best times by a label that is entered at some time, and lists the vertices that are new in reached,
// which has the room. No processor could predict which these are, so it has no branch.
//
//go:noinline
func merge(reached []model.VertexID, best []model.Seconds, hubs, times []uint32, entry model.Seconds) []model.VertexID {
	n, room := len(reached), reached[:cap(reached)]
	times = times[:len(hubs)]
	for i, hub := range hubs {
		old := best[hub]
		now := min(old, entry+model.Seconds(times[i]))
		best[hub], room[n] = now, model.VertexID(hub)
		n += int(uint32(old)/uint32(model.Never) - uint32(now)/uint32(model.Never))
	}
	return room[:n]
}

// hold puts a label that this climber has made into its array, until release.
func (c *climber) hold(label []model.Arc) {
	for _, hub := range label {
		c.time[hub.To] = hub.Time
	}
}

func (c *climber) release(label []model.Arc) {
	for _, hub := range label {
		c.time[hub.To] = model.Never
	}
}

// meet returns the shortest walk through a vertex common to two labels.
func (c *climber) meet(out, in []model.Arc) model.Seconds {
	c.hold(out)
	defer c.release(out)
	best := model.Never
	for _, hub := range in {
		best = min(best, hub.Time+c.time[hub.To])
	}
	return best
}
