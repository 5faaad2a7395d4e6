package snap

import (
	"fmt"

	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// guessedPathway is the time of a pathway about which the feed says nothing: a corridor or a flight of stairs.
const guessedPathway model.Seconds = 30

// throughEntrances reports which anchors can be entered from the streets, and which left for them, by pathways.
func (b *builder) throughEntrances() (entered, left []bool) {
	var entrances []model.VertexID
	for v := len(b.places.Stops); v < len(b.anchors); v++ {
		if b.anchors[v].chosen().snapping() != model.Isolated {
			entrances = append(entrances, model.VertexID(v))
		}
	}
	entered = b.flood(entrances, func(p model.Pathway) (from, to model.VertexID) { return p.From, p.To })
	left = b.flood(entrances, func(p model.Pathway) (from, to model.VertexID) { return p.To, p.From })
	return entered, left
}

// flood marks the anchors that pathways lead to from the sources, in the direction given by ends.
func (b *builder) flood(sources []model.VertexID, ends func(model.Pathway) (from, to model.VertexID)) []bool {
	next := model.Group(len(b.anchors), func(add func(int, model.VertexID)) {
		for _, p := range b.places.Pathways {
			from, to := ends(p)
			add(int(from), to)
		}
	})
	reached := make([]bool, len(b.anchors))
	for queue := append([]model.VertexID(nil), sources...); len(queue) > 0; queue = queue[1:] {
		if v := queue[0]; !reached[v] {
			reached[v] = true
			queue = append(queue, next.At(int(v))...)
		}
	}
	return reached
}

func (b *builder) addPathways() {
	for _, p := range b.places.Pathways {
		b.addEdge(model.Edge{From: p.From, To: p.To, Time: b.pathwayTime(p), Kind: model.PathwayEdge, OneWay: true})
	}
}

func (b *builder) pathwayTime(p model.Pathway) model.Seconds {
	switch from, to := b.anchors[p.From].point, b.anchors[p.To].point; {
	case p.Time >= 0:
		return min(p.Time, model.MaxEdge)
	case p.Metres >= 0:
		return b.walk(p.Metres)
	case from != geo.Nowhere && to != geo.Nowhere:
		return b.walk(geo.Distance(from, to))
	}
	b.notes.Add("pathway_without_length", model.Example{
		File: "pathways.txt", ID: b.anchorID(p.From) + " to " + b.anchorID(p.To),
		Reason: fmt.Sprintf("it has no time, no length and no coordinates: %d s is assumed", guessedPathway),
	})
	return guessedPathway
}

func (b *builder) anchorID(v model.VertexID) string {
	if i := int(v) - len(b.places.Stops); i >= 0 {
		return b.places.Locations[i].ID
	}
	return b.places.Stops[v].ID
}
