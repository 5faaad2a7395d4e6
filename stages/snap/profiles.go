package snap

import (
	"context"

	"github.com/hubwalk/hubwalk/internal/base/model"
)

// profile is how a traveller differs from one on foot.
type profile struct {
	closedWays model.WayTraits
	obstacles  func(*model.Streets) []model.NodeID
	// stepFree holds inside stations too. A bicycle is left outside, or carried there.
	stepFree bool
	// rides gives it the ways that are NoFoot, and the pace of a bicycle.
	rides bool
}

var profiles = map[model.Traveller]profile{
	model.OnFoot: {},
	model.Wheelchair: {
		closedWays: model.NoWheelchair, stepFree: true,
		obstacles: func(s *model.Streets) []model.NodeID { return s.Obstacles },
	},
	model.Bicycle: {
		closedWays: model.NoBicycle, rides: true,
		obstacles: func(s *model.Streets) []model.NodeID { return s.BicycleObstacles },
	},
}

// isRestricted reports whether some of what is walked is closed to the traveller.
func (p profile) isRestricted() bool { return p.closedWays != 0 }

// isClosed reports whether the traveller cannot take a pathway.
func (p profile) isClosed(pathway model.Pathway) bool {
	return p.stepFree && (pathway.Mode == model.Stairs || pathway.Mode == model.Escalator)
}

// removeClosed leaves the streets that the traveller can use. As at a barrier, each way that meets an obstacle
// ends at a copy of its own. Nodes stay the islands that they were.
func (r *rider) removeClosed(context.Context) error {
	nodes := r.streets.Nodes[:len(r.streets.Nodes):len(r.streets.Nodes)]
	isObstacle := make([]bool, len(nodes))
	for _, n := range r.obstacles(r.streets) {
		isObstacle[n] = true
	}
	own := func(n model.NodeID) model.NodeID {
		if !isObstacle[n] {
			return n
		}
		nodes, r.island = append(nodes, nodes[n]), append(r.island, r.island[n])
		return model.NodeID(len(nodes) - 1)
	}
	var piece []model.NodeID
	r.streets = r.streets.Recut(func(_ model.WayID, way model.Way, add func(model.Way)) {
		for rest := way.Nodes; way.Traits&r.closedWays == 0 && len(rest) > 1; rest = rest[len(piece)-1:] {
			piece = append(piece[:0], own(rest[0]))
			for _, n := range rest[1:] {
				if piece = append(piece, own(n)); isObstacle[n] {
					break
				}
			}
			way.Nodes = piece
			add(way)
		}
	})
	r.streets.Nodes = nodes
	return nil
}
