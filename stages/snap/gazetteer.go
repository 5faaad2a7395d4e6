package snap

import (
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// gazetteer returns that of the streets, with the feeds' entrances before its other spots.
// All travellers get the same names, which the artifact then stores once.
func (b *builder) gazetteer() model.Gazetteer {
	g := b.streets.Gazetteer
	if g.Names = slices.Clip(g.Names); len(g.Names) == 0 {
		g.Names = []string{""}
	}
	var entrances []model.Spot
	for i, location := range b.places.Locations {
		if name := model.AsName(location.Name); location.Entrance && name != "" && location.Point != geo.Nowhere {
			entrances = append(entrances, model.Spot{Point: b.out.Points[len(b.places.Stops)+i], Entrance: model.NameID(len(g.Names))})
			g.Names = append(g.Names, name)
		}
	}
	g.Spots = append(entrances, g.Spots...)
	return g
}
