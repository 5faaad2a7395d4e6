package snap

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/hubwalk/hubwalk/internal/base/model"
)

func TestEachHeightOffTheGroundIsTheMeanOfItsNeighbours(t *testing.T) {
	const nodes, onGround = 40, 4
	known := 0
	for seed := range uint64(50) {
		r, ties, s := rand.New(rand.NewPCG(seed, 6)), spans{}, spans{}
		heights := slices.Repeat([]float32{float32(math.NaN())}, nodes)
		for n := range onGround {
			heights[n] = 100 * r.Float32()
		}
		for range 30 + r.IntN(50) {
			a, b, weight := model.NodeID(onGround+r.IntN(nodes-onGround)), model.NodeID(r.IntN(nodes)), 1/(1+99*r.Float64())
			if a == b || slices.ContainsFunc(ties[a], func(t tie) bool { return t.to == b }) {
				continue
			}
			if ties[a] = append(ties[a], tie{b, weight}); b >= onGround {
				ties[b] = append(ties[b], tie{a, weight})
			}
		}
		for n := range ties {
			s[n] = slices.Clone(ties[n])
		}
		if err := s.solve(t.Context(), heights); err != nil {
			t.Fatal(err)
		}
		for n := range ties {
			mean := 0.0
			for _, neighbour := range ties[n] {
				if math.IsNaN(float64(heights[n])) != math.IsNaN(float64(heights[neighbour.to])) {
					t.Fatalf("seed %d: only one of the neighbours %d and %d has a height", seed, n, neighbour.to)
				}
				mean += neighbour.weight * float64(heights[neighbour.to]) / ties.weight(n)
			}
			if off := math.Abs(mean - float64(heights[n])); off > 0.001 {
				t.Fatalf("seed %d: node %d is at %v m, and its neighbours at %v m", seed, n, heights[n], mean)
			} else if !math.IsNaN(off) {
				known++
			}
		}
	}
	if known < 1000 {
		t.Errorf("only %d nodes got a height", known)
	}
}
