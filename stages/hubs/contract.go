package hubs

import (
	"math"
	"slices"

	"github.com/hubwalk/hubwalk/internal/graph"
	"github.com/hubwalk/hubwalk/internal/model"
)

// A hierarchy is a graph contracted down to a core.
type hierarchy struct {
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
	stale      []bool   // its links have changed since its priority was set
	priority   []uint64 // the lowest goes first; all differ
	level      []int32  // the longest chain of contracted vertices below it
	weight     []uint32 // the stops that it stands for, in units of 1/stopWeight
	shortcuts  [][]shortcut
}

// contract removes the least important vertices of g, batch by batch, until about coreSize are left.
func contract(j *job, g *graph.Graph, stops, coreSize int) (*hierarchy, error) {
	c := newContraction(g, stops)
	n := g.Len()
	witnesses := perThread(j, func() *witness { return &witness{contraction: c, time: unreached(n)} })
	linkers := perThread(j, func() *linker { return &linker{slot: make([]int32, n)} })
	for len(c.remaining) > coreSize {
		if err := j.each(len(c.remaining), func(t, i int) { c.prioritize(c.remaining[i], witnesses[t]) }); err != nil {
			return nil, err
		}
		batch := c.nextBatch(len(c.remaining) - coreSize)
		if len(batch) == 0 {
			break
		}
		if err := j.each(len(batch), func(t, i int) { c.bypass(batch[i], witnesses[t]) }); err != nil {
			return nil, err
		}
		neighbours := c.retire(batch)
		if err := j.each(len(neighbours), func(t, i int) { c.relink(neighbours[i], linkers[t]) }); err != nil {
			return nil, err
		}
		for _, v := range batch {
			c.links[v], c.shortcuts[v] = nil, nil
		}
		j.report(contracting, n-len(c.remaining), n)
	}
	return &hierarchy{core: newCore(c), batches: c.batches, up: c.up}, j.ctx.Err()
}

func newContraction(g *graph.Graph, stops int) *contraction {
	n := g.Len()
	c := &contraction{
		remaining:  make([]model.VertexID, n),
		contracted: make([]bool, n),
		stale:      slices.Repeat([]bool{true}, n),
		priority:   make([]uint64, n),
		level:      make([]int32, n),
		weight:     make([]uint32, n),
		shortcuts:  make([][]shortcut, n),
	}
	c.links, c.symmetric = linksOf(g)
	c.up = newSidedLists(n, c.symmetric)
	for v := range c.remaining {
		c.remaining[v] = model.VertexID(v)
	}
	for s := range stops {
		c.weight[s] = uint32(stopWeight)
	}
	return c
}

const tooDense = math.MaxUint64

func (c *contraction) prioritize(v model.VertexID, w *witness) {
	if !c.stale[v] {
		return
	}
	c.stale[v] = false
	degree := len(c.links[v])
	if degree > maxDegree {
		c.priority[v] = tooDense
		return
	}
	added := float64(len(w.simulate(v, estimateArcs)))
	if !c.symmetric {
		added /= 2
	}
	cost := pEdge*added/float64(max(degree, 1)) + pDeg*float64(degree) + pLevel*float64(c.level[v]) + pStop*math.Sqrt(float64(c.weight[v])/float64(stopWeight))
	c.priority[v] = uint64(cost*64)<<32 | uint64(scramble(uint32(v)))
}

// nextBatch marks and returns up to room vertices of low priority, no two of them neighbours.
func (c *contraction) nextBatch(room int) []model.VertexID {
	var probes []uint64
	for i := 0; i < len(c.remaining); i += 1 + len(c.remaining)/1024 {
		probes = append(probes, c.priority[c.remaining[i]])
	}
	slices.Sort(probes)
	limit := min(probes[min(len(probes)/batchShare, len(probes)*room/len(c.remaining))], tooDense-1)
	var batch []model.VertexID
	for _, v := range c.remaining {
		p := c.priority[v]
		if p <= limit && len(batch) < room && !slices.ContainsFunc(c.links[v], func(k link) bool { return c.priority[k.to] < p }) {
			batch = append(batch, v)
			c.contracted[v] = true
		}
	}
	return batch
}

// bypass finds the shortcuts and the upward arcs of v.
func (c *contraction) bypass(v model.VertexID, w *witness) {
	c.shortcuts[v] = slices.Clone(w.simulate(v, witnessArcs))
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
			if !c.stale[k.to] {
				c.stale[k.to] = true
				neighbours = append(neighbours, k.to)
			}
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
