package networktest

import (
	"math/rand/v2"

	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// cyclingSpeed is what the artifact says of every bicycle.
const cyclingSpeed geo.Speed = 16

// WithSlopes makes most footpaths of a network take longer one way than the other, for each traveller that it has so far.
func (n *Network) WithSlopes(seed uint64) *Network {
	r := rand.New(rand.NewPCG(seed, 0x736c6f7065))
	for _, f := range []*model.Footpaths{n.Footpaths, n.StepFree, n.Cycling} {
		for i := 0; f != nil && i < len(f.Edges); i++ {
			scale(&f.Edges[i], Pick(r, 1, 1, 0.85, 1.4, 3), Pick(r, 1, 1, 0.85, 1.4, 3))
		}
	}
	n.Retimed = true
	return n
}

// WithBicycle gives a network a graph for that traveller. It lacks some of the footpaths, and has a few one-way edges of its own.
// Most edges are quicker than on foot, some in one direction only, and a few are slower.
func (n *Network) WithBicycle(seed uint64) *Network {
	g := generator{Rand: rand.New(rand.NewPCG(seed, 0x6379636c65))}
	steps, paces := Pick(g.Rand, 0, 0.1, 0.3), []float64{0.25, 0.25, 0.25, 0.25, 0.17, 0.4, 1, 1, 1.5}
	g.Footpaths = n.without(func(int) bool { return g.chance(steps) })
	f := g.Footpaths
	for i := range f.Edges {
		scale(&f.Edges[i], Pick(g.Rand, paces...), Pick(g.Rand, paces...))
	}
	for range min(len(f.Edges), g.IntN(4)) {
		a, b := Pick(g.Rand, f.Edges...), Pick(g.Rand, f.Edges...)
		g.addEdge(model.Edge{From: a.From, To: b.To, Time: a.Time + b.Time, Kind: model.PathwayEdge, OneWay: true})
	}
	n.Cycling = f
	return n
}

// WithEvenBicycle gives a network a graph for that traveller, in which each footpath takes a quarter of its time.
func (n *Network) WithEvenBicycle() *Network {
	n.Cycling = n.without(func(int) bool { return false })
	for i := range n.Cycling.Edges {
		scale(&n.Cycling.Edges[i], float64(speed/cyclingSpeed), float64(speed/cyclingSpeed))
	}
	return n
}

// scale multiplies the time of each direction.
func scale(e *model.Edge, forward, back float64) {
	backTime := model.Seconds(float64(e.BackTime()) * back)
	e.Time = model.Seconds(float64(e.Time) * forward)
	e.ExtraBack = backTime - e.Time
}

// ByBicycle returns the network whose only footpaths are the bicycle's, for an oracle of that traveller.
func (n *Network) ByBicycle() *Network {
	other := *n
	other.Footpaths, other.StepFree, other.Cycling = n.Cycling, nil, nil
	other.Retimed = true
	return &other
}
