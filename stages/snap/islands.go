package snap

import (
	"context"

	"github.com/hubwalk/hubwalk/internal/base/model"
)

// findIslands marks the nodes of small components, which it finds by union-find.
func (b *builder) findIslands(ctx context.Context) error {
	parent := make([]model.NodeID, len(b.streets.Nodes))
	for n := range parent {
		parent[n] = model.NodeID(n)
	}
	root := func(n model.NodeID) model.NodeID {
		for parent[n] != n {
			parent[n] = parent[parent[n]]
			n = parent[n]
		}
		return n
	}
	err := b.eachSegment(ctx, func(s segment) {
		from, to := root(b.start(s)), root(b.end(s))
		parent[max(from, to)] = min(from, to)
	})
	size := make([]uint8, len(parent))
	for n := range parent {
		parent[n] = parent[parent[n]] // a parent comes before its children, so it already points at the root
		size[parent[n]] = min(size[parent[n]]+1, islandNodes)
	}
	b.island = make([]bool, len(parent))
	for n, component := range parent {
		b.island[n] = size[component] < islandNodes
	}
	return err
}

// segment is a step of a way, named by the index of its first node in Streets.Ways.Items.
type segment int

func (b *builder) start(s segment) model.NodeID { return b.streets.Ways.Items[s] }
func (b *builder) end(s segment) model.NodeID   { return b.streets.Ways.Items[s+1] }

// eachSegment visits the segments in ascending order.
func (b *builder) eachSegment(ctx context.Context, visit func(segment)) error {
	first := segment(0)
	for way, end := range b.streets.Ways.Ends {
		if err := poll(ctx, way); err != nil {
			return err
		}
		for s := first; s+1 < segment(end); s++ {
			visit(s)
		}
		first = segment(end)
	}
	return nil
}
