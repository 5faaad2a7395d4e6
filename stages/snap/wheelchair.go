package snap

import (
	"context"
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/model"
)

// removeObstacles leaves the streets that a wheelchair can use. As at a barrier, each way that meets an obstacle
// ends at a copy of its own.
//
// Nodes stay the islands that they are on foot. A platform that only stairs lead to is no fault of the map,
// and its stop must not pass over it to the street.
func (r *rider) removeObstacles(ctx context.Context) error {
	all := r.streets
	open := &model.Streets{Nodes: slices.Clip(all.Nodes)}
	isObstacle := make([]bool, len(all.Nodes))
	for _, n := range all.Obstacles {
		isObstacle[n] = true
	}
	copyOf := func(n model.NodeID) model.NodeID {
		open.Nodes, r.island = append(open.Nodes, all.Nodes[n]), append(r.island, r.island[n])
		return model.NodeID(len(open.Nodes) - 1)
	}
	var piece []model.NodeID
	for way := range all.Ways.Len() {
		if err := poll(ctx, way); err != nil {
			return err
		}
		if r.traits(way)&model.NoWheelchair != 0 {
			continue
		}
		nodes := all.Ways.At(way)
		for i, n := range nodes {
			if piece = append(piece, n); isObstacle[n] {
				piece[len(piece)-1] = copyOf(n)
			}
			if last := i == len(nodes)-1; last || isObstacle[n] && i > 0 {
				open.Ways.Add(piece...)
				open.Traits = append(open.Traits, r.traits(way))
				if piece = piece[:0]; !last {
					piece = append(piece, copyOf(n))
				}
			}
		}
	}
	r.streets = open
	return nil
}

// isClosed reports whether the traveller cannot take a pathway.
func (r *rider) isClosed(p model.Pathway) bool {
	return r.Traveller == model.Wheelchair && (p.Mode == model.Stairs || p.Mode == model.Escalator)
}
