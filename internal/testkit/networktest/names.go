package networktest

import (
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// WithNames describes the streets of a network with geometry, for each traveller that it has so far. They are
// High Street and Mill Lane in turn, and each rises by 3 m and falls by 1 m. The first vertex is the entrance North Gate.
func (n *Network) WithNames() *Network {
	for _, f := range []*model.Footpaths{n.Footpaths, n.StepFree, n.Cycling} {
		if f == nil {
			continue
		}
		f.Gazetteer = model.Gazetteer{Names: []string{"", "High Street", "Mill Lane", "North Gate"}, Spots: []model.Spot{{Point: f.Points[0], Entrance: 3}}}
		f.Gazetteer.Places.Add()
		f.Gazetteer.Places.Add(f.Points[f.Edges[0].From])
		f.Gazetteer.Places.Add(f.Points[f.Edges[1].From])
		for e := range f.Edges {
			way := model.Description{Name: model.NameID(1 + e%2), Kind: model.StreetWay}
			f.Stretches.Add(model.Stretch{Segments: int32(len(f.Shapes.At(e)) + 1), Description: way})
			f.Climbs = append(f.Climbs, model.Climb{Ascent: 3, Descent: 1})
		}
	}
	return n
}
