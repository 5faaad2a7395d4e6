package model

import (
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/geo"
)

// TransferGraph is the paper's transfer graph, closed, and what the feeds' transfers add to the walking graph.
type TransferGraph struct {
	// Stated are the edges that join the footpaths. Besides stops they meet at Concourses new vertices,
	// each of which stands for all the stops of a large station.
	Stated     []Edge
	Concourses int

	// Listed has each pair of stops that transfers join, in order of From and To, unless they are too many.
	Listed []Transfer
	// Out and In then label the graph instead. Their hubs are stops, and every stop is its own at 0 s.
	Out, In Lists[Arc]

	Pairs, MostPairs int // that are joined, however they are held: in all, and from one stop
}

// IsLabeled reports whether the pairs are held as hub labels.
func (t *TransferGraph) IsLabeled() bool { return t.Out.Len() > 0 }

// Join returns the walking graph: the footpaths, which it does not change, with the stated edges. Those have no shapes.
func (t *TransferGraph) Join(footpaths *Footpaths) *Footpaths {
	joined := *footpaths
	joined.Vertices += t.Concourses
	joined.Edges = append(slices.Clip(joined.Edges), t.Stated...)
	if len(joined.Points) > 0 {
		joined.Points = append(slices.Clip(joined.Points), slices.Repeat([]geo.Point{geo.Nowhere}, t.Concourses)...)
	}
	return &joined
}
