package landmark

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/hubwalk/hubwalk/internal/base/model"
)

func randomTable(r *rand.Rand, nodes int) Table {
	table, base := make(Table, Blocks(nodes)), []int{0, 1 << 15, Most - 2000}[r.IntN(3)]
	for node := range nodes {
		for p := range Potentials {
			*table.At(node, p) = Least(base - min(base, 500) + r.IntN(2500))
		}
	}
	return table
}

// A bound is the most that any potential has to fall on the way to the best of the goal's nodes.
func TestBoundsEqualTheirDefinition(t *testing.T) {
	for seed := range uint64(300) {
		r := rand.New(rand.NewPCG(seed, 0))
		nodes, backward := 1+r.IntN(50), r.IntN(2) == 0
		table, walks := randomTable(r, nodes), map[int]model.Seconds{}
		for range 1 + r.IntN(3) {
			walks[r.IntN(nodes)] = model.Seconds(r.IntN(400))
		}
		height := func(node, p int) model.Seconds {
			if backward {
				return Most - model.Seconds(*table.At(node, p))
			}
			return model.Seconds(*table.At(node, p))
		}
		var goal Goal
		goal.Reset(backward)
		for node, walk := range walks {
			goal.Join(table.Node(node), walk)
		}
		got, portable := make([]Least, len(table)*Lanes), make([]Least, len(table)*Lanes)
		goal.Bounds(got, table)
		if descendPortable(portable, table, &goal.levels, goal.flip); !slices.Equal(got, portable) {
			t.Fatalf("seed %d: the vector path gives %v, the portable one %v", seed, got, portable)
		}
		for node := range nodes {
			want := model.Seconds(0)
			for p := range Potentials {
				least := height(node, p)
				for end, walk := range walks {
					least = min(least, height(node, p)-height(end, p)+walk)
				}
				want = max(want, least)
			}
			if got[node].Seconds() != want {
				t.Fatalf("seed %d: node %d has the bound %d, want %d", seed, node, got[node], want)
			}
		}
	}
}

func TestAStepTakesTheMostThatAnyPotentialFalls(t *testing.T) {
	table := make(Table, 2)
	*table.At(3, Potentials-1), *table.At(20, Potentials-1), *table.At(20, 0) = 500, 380, 7
	if there, back := Between(table.Node(3), table.Node(20)), Between(table.Node(20), table.Node(3)); there != 120 || back != 7 {
		t.Errorf("got %d s and %d s back, want 120 s and 7 s", there, back)
	}
}
