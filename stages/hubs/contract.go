package hubs

import (
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/graph"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// A hierarchy is a graph contracted down to a core.
type hierarchy struct {
	numbering
	core    *core
	batches [][]model.VertexID // the other vertices, first contracted first; no arc joins two of a batch
	up      sidedLists         // their arcs to and from later batches and the core
}

// A contraction is a graph from which vertices are being removed, while the distances between the rest stay.
type contraction struct {
	hierarchy
	symmetric  bool
	links      [][]link
	remaining  []model.VertexID
	contracted []bool
	stale      []bool       // its links have changed since its priority was set
	priority   []uint64     // the lowest goes first; all differ
	level      []int32      // the longest chain of contracted vertices below it
	weight     []uint32     // the stops that it stands for, in units of 1/stopWeight
	shortcuts  [][]shortcut // of the vertices in the current batch
}

// contract removes the least important vertices of g, batch by batch, until about size are left.
func contract(j *job, g *graph.Graph, stops, size int, terminals ...model.StopID) (*hierarchy, error) {
	c := newContraction(g, stops)
	c.removeTerminals(terminals)
	n := g.Len()
	witnesses := perThread(j, func() *witness { return &witness{contraction: c, ball: newBall(n)} })
	estimators := perThread(j, func() *estimator { return &estimator{contraction: c, at: unreached(n)} })
	linkers := perThread(j, func() *linker { return &linker{slot: make([]int32, n)} })
	for changed := c.remaining; len(c.remaining) > size; {
		if err := j.each(len(changed), func(t, i int) { c.prioritize(changed[i], estimators[t]) }); err != nil {
			return nil, err
		}
		batch := c.nextBatch(len(c.remaining) - size)
		if len(batch) == 0 {
			break
		}
		for _, w := range witnesses {
			w.ball.avoid(batch)
		}
		if err := j.each(len(batch), func(t, i int) { c.bypass(batch[i], witnesses[t]) }); err != nil {
			return nil, err
		}
		changed = c.retire(batch)
		if err := j.each(len(changed), func(t, i int) { c.relink(changed[i], linkers[t]) }); err != nil {
			return nil, err
		}
		for _, v := range batch {
			c.links[v], c.shortcuts[v] = nil, nil
		}
		j.report(contracting, n-len(c.remaining), n)
	}
	k, err := newCore(j, c)
	return &hierarchy{numbering: c.numbering, core: k, batches: c.batches, up: c.up}, err
}

func newContraction(g *graph.Graph, stops int) *contraction {
	n := g.Len()
	c := &contraction{
		remaining:  make([]model.VertexID, n),
		contracted: make([]bool, n),
		stale:      make([]bool, n),
		priority:   make([]uint64, n),
		level:      make([]int32, n),
		weight:     make([]uint32, n),
		shortcuts:  make([][]shortcut, n),
	}
	c.numbering = newNumbering(g)
	c.links, c.symmetric = linksOf(c.apply(g))
	c.up = newSidedLists(n, c.symmetric)
	for v := range c.remaining {
		c.remaining[v] = model.VertexID(v)
	}
	for s := range stops {
		c.weight[c.local[s]] = stopWeight
	}
	return c
}

// bypass finds the shortcuts and the upward arcs of v.
func (c *contraction) bypass(v model.VertexID, w *witness) {
	c.shortcuts[v] = slices.Clone(w.simulate(v))
	for _, s := range sides(c.symmetric) {
		c.up[s][v] = w.upward(v, s)
	}
}

// retire takes a batch out of the remaining vertices and returns its neighbours, which inherit its weight.
func (c *contraction) retire(batch []model.VertexID) (neighbours []model.VertexID) {
	c.batches = append(c.batches, batch)
	c.remaining = slices.DeleteFunc(c.remaining, func(v model.VertexID) bool { return c.contracted[v] })
	for _, v := range batch {
		for _, arc := range c.up[out][v] {
			c.weight[arc.To] += c.weight[v] / uint32(len(c.up[out][v]))
		}
		for _, k := range c.links[v] {
			c.level[k.to] = max(c.level[k.to], c.level[v]+1)
			c.stale[k.to] = true
		}
	}
	for _, v := range c.remaining {
		if c.stale[v] {
			neighbours = append(neighbours, v)
		}
	}
	return neighbours
}

// relink replaces the links from u to contracted vertices by their shortcuts.
func (c *contraction) relink(u model.VertexID, l *linker) {
	l.links = l.links[:0]
	for _, k := range c.links[u] {
		if !c.contracted[k.to] {
			l.keep(k)
		}
	}
	for _, k := range c.links[u] {
		for _, cut := range c.shortcuts[k.to] {
			if cut.from == u {
				l.add(cut.to, out, cut.time)
				if c.symmetric {
					l.add(cut.to, in, cut.time)
				}
			} else if cut.to == u {
				l.add(cut.from, in, cut.time)
				if c.symmetric {
					l.add(cut.from, out, cut.time)
				}
			}
		}
	}
	c.links[u] = append(c.links[u][:0], l.links...)
}
