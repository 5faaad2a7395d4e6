package hubs

import (
	"cmp"
	"slices"

	"github.com/hubwalk/hubwalk/internal/model"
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
	live    int // the nodes left in the trees
	places  model.Lists[place]
	tallies []tally
	changed []model.VertexID
	unit    int64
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

func (s *sample) budget() int { return nodesPerVertex * len(s.vertices) }

func (s *sample) depleted() bool {
	return len(s.roots) > 0 && float64(s.live) < refill*float64(s.budget())
}

// refill grows trees from new roots until the sample is back at its budget or no root is left.
func (s *sample) refill(j *job, searches []*prunedSearch) error {
	if err := j.each(len(s.trees), func(_, i int) { s.trees[i].compact() }); err != nil {
		return err
	}
	s.roots = slices.DeleteFunc(s.roots, func(r root) bool { return s.chosen[r.vertex] })
	for len(s.roots) > 0 && s.live < s.budget() {
		roots := s.roots[:min(len(s.roots), max(treesPerBatch, len(s.trees)/16))]
		grown := make([]tree, len(roots))
		err := j.each(len(roots), func(t, i int) {
			grown[i] = newTree(searches[t].run(roots[i].vertex, roots[i].side), s.weight)
		})
		if err != nil {
			return err
		}
		s.roots, s.trees = s.roots[len(roots):], append(s.trees, grown...)
		for _, t := range grown {
			s.live += len(t.nodes)
		}
	}
	s.recount()
	return nil
}

// recount weighs the trees and rebuilds the tallies and places.
func (s *sample) recount() {
	s.trees = slices.DeleteFunc(s.trees, func(t tree) bool { return len(t.nodes) == 0 })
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
		for _, n := range t.nodes {
			s.add(n.vertex, t.weight*int64(n.below), t.weight)
		}
	}
	s.places = model.Group(len(s.vertices), func(add func(int, place)) {
		for i, t := range s.trees {
			for at, n := range t.nodes {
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
			t.nodes[i].below -= top.below
			s.add(t.nodes[i].vertex, -t.weight*int64(top.below), 0)
		}
		for i := p.node; i < top.end; {
			n := &t.nodes[i]
			if n.below == 0 {
				i = n.end
				continue
			}
			s.add(n.vertex, -t.weight*int64(n.below), -t.weight)
			n.below = 0
			s.live--
			i++
		}
	}
}

func (s *sample) drainChanged(visit func(model.VertexID)) {
	for _, v := range s.changed {
		s.tallies[v].changed = false
		visit(v)
	}
	s.changed = s.changed[:0]
}

func (s *sample) score(v model.VertexID) float32 {
	t := s.tallies[v]
	return float32(float64(t.paths) / (float64(t.entries) + prior*float64(s.unit) + 1))
}
