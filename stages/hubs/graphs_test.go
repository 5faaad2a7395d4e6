package hubs

import (
	"math"
	"math/rand/v2"

	"github.com/hubwalk/hubwalk/internal/base/graph"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// A sketch is a graph being drawn.
type sketch [][]model.Arc

func (s sketch) arc(from, to int, time model.Seconds) {
	s[from] = append(s[from], model.Arc{To: model.VertexID(to), Time: time})
}

func (s sketch) edge(a, b int, time model.Seconds) {
	s.arc(a, b, time)
	s.arc(b, a, time)
}

func (s sketch) graph() *graph.Graph {
	g := &graph.Graph{}
	for _, arcs := range s {
		g.Add(arcs...)
	}
	return g
}

// palettes are the times of a nasty graph: zero cycles, ties, no ties, and sums that pass model.Never.
var palettes = [][]model.Seconds{
	{0},
	{1},
	{0, 0, 1, 2},
	{1, 2, 3},
	{3, 17, 40, 101, 233, 587, 1009},
	{0, 1, model.Never / 3, model.Never / 2, model.Never - 1, model.Never, math.MaxInt32},
}

// nastyGraph has up to 40 vertices, loops, parallel arcs and often several components.
func nastyGraph(rng *rand.Rand, symmetric bool) *graph.Graph {
	s := make(sketch, 1+rng.IntN(40))
	palette := palettes[rng.IntN(len(palettes))]
	oneWay := rng.Float64()
	for range rng.IntN(3*len(s) + 1) {
		a, b, time := rng.IntN(len(s)), rng.IntN(len(s)), palette[rng.IntN(len(palette))]
		if !symmetric && rng.Float64() < oneWay {
			s.arc(a, b, time)
		} else {
			s.edge(a, b, time)
		}
	}
	return s.graph()
}

// A town is a square grid of streets, a tenth of them missing, with its vertices in random order.
type town struct {
	side             int
	fastest, slowest model.Seconds
	oneWay           float64 // the share of streets
}

func (t town) graph(seed uint64) *graph.Graph {
	rng := rand.New(rand.NewPCG(seed, 0))
	s := make(sketch, t.side*t.side)
	id := rng.Perm(len(s))
	street := func(a, b int) {
		time := t.fastest + model.Seconds(rng.Int32N(int32(t.slowest-t.fastest+1)))
		switch {
		case rng.IntN(10) == 0:
		case rng.Float64() >= t.oneWay:
			s.edge(id[a], id[b], time)
		case rng.IntN(2) == 0:
			s.arc(id[a], id[b], time)
		default:
			s.arc(id[b], id[a], time)
		}
	}
	for i := range s {
		if i%t.side > 0 {
			street(i-1, i)
		}
		if i >= t.side {
			street(i-t.side, i)
		}
	}
	return s.graph()
}
