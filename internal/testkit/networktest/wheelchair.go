package networktest

import (
	"math/rand/v2"
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// WithSteps returns the network of Ruled, for a wheelchair too: some of its footpaths, stops and trips are closed to that.
func WithSteps(seed uint64) *Network {
	g := generator{Network: *Ruled(seed), Rand: rand.New(rand.NewPCG(seed, 0x776865656c))}
	steps := Pick(g.Rand, 0, 0.1, 0.3)
	g.closeEdges(func(int) bool { return g.chance(steps) })
	closed := Pick(g.Rand, 0, 0.1, 0.1, 0.25)
	some := func() model.Accessibility {
		if g.chance(closed) {
			return model.Inaccessible
		}
		return Pick(g.Rand, model.Accessible, model.Accessible, model.UnknownAccessibility)
	}
	for s := range g.Timetable.Places.Stops {
		g.Timetable.Places.Stops[s].Wheelchair = some()
	}
	// The runs of frequencies.txt are trips of one ID, and come from one row.
	byID := map[string]model.Accessibility{}
	for _, trip := range g.trips() {
		if _, ok := byID[trip.ID]; !ok {
			byID[trip.ID] = some()
		}
		trip.Wheelchair = byID[trip.ID]
	}
	return &g.Network
}

// closeEdges sets StepFree to the footpaths without some.
func (n *Network) closeEdges(isClosed func(edge int) bool) { n.StepFree = n.without(isClosed) }

// without returns a copy of the footpaths that lacks some.
func (n *Network) without(isClosed func(edge int) bool) *model.Footpaths {
	open := *n.Footpaths
	open.Edges, open.Shapes, open.Snapped = nil, model.Lists[geo.Point]{}, slices.Clone(open.Snapped)
	for i, e := range n.Footpaths.Edges {
		if isClosed(i) {
			continue
		}
		if open.Edges = append(open.Edges, e); len(open.Points) > 0 {
			open.Shapes.Add(n.Footpaths.Shapes.At(i)...)
		}
	}
	return &open
}

// ByWheelchair returns the network whose only footpaths are the step-free ones, for an oracle of that traveller.
func (n *Network) ByWheelchair() *Network {
	other := *n
	other.Footpaths, other.StepFree, other.Cycling = n.StepFree, nil, nil
	return &other
}
