package graph

import "github.com/hubwalk/hubwalk/internal/base/model"

// Tree gives each vertex that a run has settled its parent on a shortest path. A source is its own.
type Tree map[model.VertexID]model.VertexID

// Tree works the parents out afterwards, so that the runs that need none do not pay for them.
func (s *Search) Tree() Tree {
	tree := make(Tree, len(s.settled))
	for _, v := range s.reached[:s.sources] {
		tree[v] = v
	}
	for _, v := range s.settled {
		for _, arc := range s.Graph.At(int(v)) {
			if _, known := tree[arc.To]; !known && s.time[v]+arc.Time == s.time[arc.To] && s.Passes(v) {
				tree[arc.To] = v
			}
		}
	}
	return tree
}

// Back returns the path from a settled vertex back to its source, both included.
func (t Tree) Back(v model.VertexID) []model.VertexID {
	path := []model.VertexID{v}
	for ; t[v] != v; v = t[v] {
		path = append(path, t[v])
	}
	return path
}
