package snap

import (
	"context"
	"math"
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/graph"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// Heights is a model of the terrain.
type Heights interface {
	// At returns the height of the ground in metres, or NaN where it is unknown.
	At(geo.Point) float64
}

// nodeHeights returns the height of each node, or NaN. One that only bridges and tunnels meet is not on the ground,
// and gets its height from their ends.
func (b *builder) nodeHeights(ctx context.Context, sides *model.Lists[side]) ([]float32, error) {
	heights, aloft := make([]float32, sides.Len()), make([]bool, sides.Len())
	for n := range sides.Len() {
		if err := poll(ctx, n); err != nil {
			return nil, err
		}
		heights[n] = float32(math.NaN())
		if slices.ContainsFunc(sides.At(n), func(s side) bool { return s.traits&offGround == 0 }) {
			heights[n] = float32(b.Heights.At(b.point(model.NodeID(n))))
		} else {
			aloft[n] = true
		}
	}
	s := spans{}
	for n := range model.NodeID(sides.Len()) {
		for _, side := range sides.At(int(n)) {
			if aloft[n] && (aloft[side.to] || !math.IsNaN(float64(heights[side.to]))) {
				s[n] = append(s[n], tie{side.to, 1 / max(geo.Distance(b.point(n), b.point(side.to)), shortestTie)})
			}
		}
	}
	return heights, s.solve(ctx, heights)
}

// shortestTie stands in for the length of a step that has next to none, in metres.
const shortestTie = 0.1

// spans has the ties of each node that is off the ground. Its height is the mean of its neighbours', each weighted by
// 1 over its distance. That is an even slope along a bridge, and leaves no jump where bridges or tunnels branch.
type spans map[model.NodeID][]tie

type tie struct {
	to     model.NodeID
	weight float64
}

// solve sets those heights by Gaussian elimination, taking the node with the fewest ties first.
// A piece that nowhere meets a known height stays unknown.
func (s spans) solve(ctx context.Context, heights []float32) error {
	var queue graph.Queue
	push := func(n model.NodeID) { queue.Push(model.VertexID(n), model.Seconds(len(s[n]))) }
	for n := range s {
		push(n)
	}
	var order []model.NodeID
	done := make([]bool, len(heights))
	for len(queue) > 0 {
		if err := poll(ctx, len(order)); err != nil {
			return err
		}
		v, ties := queue.Pop()
		n := model.NodeID(v)
		if done[n] || int(ties) != len(s[n]) {
			continue
		}
		done[n], order = true, append(order, n)
		for _, t := range s[n] {
			if _, aloft := s[t.to]; aloft {
				s.bypass(n, t)
				push(t.to)
			}
		}
	}
	for _, n := range slices.Backward(order) {
		sum := 0.0
		for _, t := range s[n] {
			sum += t.weight * float64(heights[t.to])
		}
		heights[n] = float32(sum / s.weight(n)) // NaN without ties
	}
	return nil
}

func (s spans) weight(n model.NodeID) (total float64) {
	for _, t := range s[n] {
		total += t.weight
	}
	return total
}

// bypass ties a neighbour of n to n's other neighbours, in place of n.
func (s spans) bypass(n model.NodeID, neighbour tie) {
	ties := slices.DeleteFunc(s[neighbour.to], func(t tie) bool { return t.to == n })
	share := neighbour.weight / s.weight(n)
	for _, other := range s[n] {
		if i := slices.IndexFunc(ties, func(t tie) bool { return t.to == other.to }); i >= 0 {
			ties[i].weight += share * other.weight
		} else if other.to != neighbour.to {
			ties = append(ties, tie{other.to, share * other.weight})
		}
	}
	s[neighbour.to] = ties
}
