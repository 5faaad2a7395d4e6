package access

import (
	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/artifact/streets"
	"github.com/hubwalk/hubwalk/internal/base/graph"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/search"
)

// climber gives a point its label at query time, by Dijkstra's algorithm on the upward graph. The climb
// ends at the core, whose vertices have their labels stored.
type climber struct {
	time  []model.Seconds // per vertex; model.Never between calls
	ends  []model.Arc
	queue graph.Queue
}

// inCore reports whether the list that starts at start and ends at end is a whole label.
func inCore(up *index.Upward, v model.VertexID, start, end int) bool {
	return start < end && model.VertexID(up.To.At(start)) == v
}

// label appends the label of an anchor to an empty list.
func (c *climber) label(label []model.Arc, up *index.Upward, anchor streets.Anchor) []model.Arc {
	if c.time == nil {
		c.time = search.Fill(c.time, up.Ends.Len(), model.Never)
	}
	reach := func(v model.VertexID, time model.Seconds, climbOn bool) {
		if time >= c.time[v] {
			return
		}
		if c.time[v] == model.Never {
			label = append(label, model.Arc{To: v})
		}
		if c.time[v] = time; climbOn {
			c.queue.Push(v, time)
		}
	}
	c.ends = anchor.AppendEnds(c.ends[:0])
	for _, end := range c.ends {
		reach(end.To, end.Time, true)
	}
	for len(c.queue) > 0 {
		v, time := c.queue.Pop()
		if time > c.time[v] {
			continue
		}
		start, end := up.Ends.Span(int(v))
		climbOn := !inCore(up, v, start, end)
		for i := start; i < end; i++ {
			reach(model.VertexID(up.To.At(i)), time+model.Seconds(up.Time.At(i)), climbOn)
		}
	}
	for i, hub := range label {
		label[i].Time, c.time[hub.To] = c.time[hub.To], model.Never
	}
	return label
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
