package snap

import (
	"fmt"
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/graph"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// guessedPathway is the time of a pathway about which the feed says nothing: a corridor or a flight of stairs.
const guessedPathway model.Seconds = 30

// connections returns the graph on the anchors that some pathways make, with no times.
func (b *builder) connections(pathways []model.Pathway, oneWay bool) *graph.Graph {
	inside := model.Footpaths{Vertices: len(b.anchors)}
	for _, p := range pathways {
		inside.Edges = append(inside.Edges, model.Edge{From: p.From, To: p.To, OneWay: oneWay})
	}
	return graph.Walking(&inside, nil)
}

// reach returns all that a new run of a search gets to, the nearest first.
func reach(s *graph.Search, sources ...model.VertexID) []model.VertexID {
	s.Start(sources...)
	return s.Within(model.MaxEdge)
}

// flood reports which anchors some pathways lead to from the entrances, and which from back to one.
func (b *builder) flood(entrances []model.VertexID, pathways []model.Pathway) (entered, left []bool) {
	reached := func(g *graph.Graph) []bool {
		marks := make([]bool, len(b.anchors))
		for _, v := range reach(graph.NewSearch(g, nil), entrances...) {
			marks[v] = true
		}
		return marks
	}
	g := b.connections(pathways, true)
	return reached(g), reached(graph.Reverse(g))
}

// servedBy marks the stops that pathways join to the entrances both ways, directly or at a boarding area.
// It passes over those that the feed says are reached from the street.
func (b *builder) servedBy(entrances []model.VertexID) []bool {
	isBoarding := func(p model.Pathway) bool { return p.Mode == model.Boarding }
	entered, left := b.flood(entrances, slices.DeleteFunc(slices.Clone(b.places.Pathways), isBoarding))
	for _, p := range b.places.Pathways {
		if isBoarding(p) && b.isStop(p.To) {
			entered[p.To], left[p.To] = entered[p.To] || entered[p.From], left[p.To] || left[p.From]
		}
	}
	served := make([]bool, len(b.anchors))
	for s, stop := range b.places.Stops {
		served[s] = entered[s] && left[s] && stop.Approach != model.FromStreet
	}
	return served
}

func (b *builder) pathwayEdge(p model.Pathway) model.Edge {
	return model.Edge{From: p.From, To: p.To, Time: b.pathwayTime(p), Kind: model.PathwayEdge, OneWay: true}
}

func (b *builder) pathwayTime(p model.Pathway) model.Seconds {
	from, to := &b.anchors[p.From], &b.anchors[p.To]
	switch {
	case p.Time >= 0:
		return min(p.Time, model.MaxEdge)
	case p.Metres >= 0:
		return b.walk(p.Metres)
	case from.point != geo.Nowhere && to.point != geo.Nowhere:
		return b.walk(geo.Distance(from.point, to.point))
	}
	b.notes.Add("pathway_without_length", model.Example{
		File: "pathways.txt", ID: from.id + " to " + to.id,
		Reason: fmt.Sprintf("it has no time, no length and no coordinates: %d s is assumed", guessedPathway),
	})
	return guessedPathway
}
