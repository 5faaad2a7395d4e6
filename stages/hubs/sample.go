package hubs

import (
	"cmp"
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/model"
)

// A root is where a tree may grow.
type root struct {
	vertex model.VertexID
	side   side
	key    float64 // its weight over a random fraction; the highest is drawn first
}

// A tally sums what the sample says of one vertex.
type tally struct {
	paths   int64 // the weight of the uncovered paths through it
	entries int64 // the weight of the trees that hold it: the labels that it would enter
	changed bool
}

// A place is a node of a tree.
type place struct{ tree, node int32 }

// A sample is a set of shortest-path trees that holds only the paths that no hub covers yet.
type sample struct {
	*labeling
	roots   []root // those not drawn yet
	trees   []tree
	live    int                // the nodes left in the trees
	places  model.Lists[place] // by vertex
	tallies []tally
	changed []model.VertexID
	unit    int64 // the weight of the roots that a drawn one stands for; 0 once all are drawn
}

func newSample(l *labeling) *sample {
	s := &sample{labeling: l, tallies: make([]tally, len(l.vertices))}
	for v, weight := range l.weight {
		for _, side := range sides(l.symmetric) {
			fraction := (float64(scramble(uint32(len(s.roots)))) + 1) / (1 << 32)
			s.roots = append(s.roots, root{model.VertexID(v), side, float64(weight) / fraction})
		}
	}
	slices.SortStableFunc(s.roots, func(a, b root) int { return cmp.Compare(b.key, a.key) })
	return s
}

// budget is the number of nodes in a full sample. As hubs are chosen the trees get smaller, and more of them fit.
func (s *sample) budget() int { return nodesPerVertex * len(s.vertices) }

func (s *sample) depleted() bool { return len(s.roots) > 0 && s.live < s.budget()/2 }

// refill grows trees from new roots until the sample is back at its budget or no root is left.
func (s *sample) refill(j *job, searches []*prunedSearch) error {
	if err := j.each(len(s.trees), func(_, i int) { s.trees[i].compact() }); err != nil {
		return err
	}
	s.roots = slices.DeleteFunc(s.roots, func(r root) bool { return s.rank[r.vertex] != unranked })
	for len(s.roots) > 0 && s.live < s.budget() {
		roots := s.roots[:min(len(s.roots), batchSize(len(s.trees)))]
		slices.SortStableFunc(roots, func(a, b root) int { return cmp.Compare(a.vertex, b.vertex) }) // for the cache
		grown := make([]tree, len(roots))
		err := j.each(len(roots), func(t, i int) {
			grown[i] = newTree(searches[t].run(roots[i].vertex, roots[i].side, int32(len(s.order))), s.weight)
		})
		if err != nil {
			return err
		}
		s.roots, s.trees = s.roots[len(roots):], append(s.trees, grown...)
		for _, t := range grown {
			s.live += len(t.nodes)
		}
	}
	s.trees = slices.DeleteFunc(s.trees, func(t tree) bool { return len(t.nodes) == 0 })
	return j.all(s.locate, s.recount)
}

// recount rebuilds the tallies. It weighs the trees as priority sampling does: a root counts for its
// own weight or for the highest key not drawn, whichever is more.
func (s *sample) recount() {
	s.unit = 0
	if len(s.roots) > 0 {
		s.unit = int64(s.roots[0].key)
	}
	s.changed = s.changed[:0]
	for v := range s.tallies {
		s.tallies[v] = tally{changed: true}
		s.changed = append(s.changed, model.VertexID(v))
	}
	for i := range s.trees {
		t := &s.trees[i]
		t.weight = max(s.unit, int64(s.weight[t.nodes[0].vertex]))
		t.ceiling = t.nodes[0].below
		if s.unit > 0 {
			t.ceiling /= subtreeShare
		}
		for _, n := range t.nodes {
			s.add(n.vertex, t.paths(n.below), t.weight)
		}
	}
}

// locate rebuilds the places.
func (s *sample) locate() {
	s.places = model.Group(len(s.vertices), func(add func(int, place)) {
		for i := range s.trees {
			for at, n := range s.trees[i].nodes {
				add(int(n.vertex), place{int32(i), int32(at)})
			}
		}
	})
}

func (s *sample) add(v model.VertexID, paths, entries int64) {
	t := &s.tallies[v]
	t.paths += paths
	t.entries += entries
	if !t.changed {
		t.changed = true
		s.changed = append(s.changed, v)
	}
}

// cover removes the paths through a new hub: its subtree in every tree.
func (s *sample) cover(hub model.VertexID) {
	for _, p := range s.places.At(int(hub)) {
		t := &s.trees[p.tree]
		top := t.nodes[p.node]
		if top.below == 0 {
			continue
		}
		for i := top.parent; i >= 0; i = t.nodes[i].parent {
			n := &t.nodes[i]
			s.add(n.vertex, t.paths(n.below-top.below)-t.paths(n.below), 0)
			n.below -= top.below
		}
		for i := p.node; i < top.end; {
			n := &t.nodes[i]
			if n.below == 0 {
				i = n.end
				continue
			}
			s.add(n.vertex, -t.paths(n.below), -t.weight)
			n.below = 0
			s.live--
			i++
		}
	}
}

// drainChanged visits the vertices whose score may have changed since the last call.
func (s *sample) drainChanged(visit func(model.VertexID)) {
	for _, v := range s.changed {
		s.tallies[v].changed = false
		visit(v)
	}
	s.changed = s.changed[:0]
}

// score estimates the uncovered paths through v for each label entry that it would add.
func (s *sample) score(v model.VertexID) float32 {
	t := s.tallies[v]
	return float32(t.paths) / float32(t.entries+priorTrees*s.unit+1)
}
