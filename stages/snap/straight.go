package snap

import (
	"context"
	"math"
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

const (
	// straightMetres is the longest straight walk that stands in for streets.
	straightMetres = 500
	// Each stop gets a walk to the nearest other in each of some sectors. That joins all pairs that are near enough,
	// by chains that are nearly straight, and a crowd of stops costs no more than a few.
	sectors = 16
)

// drawStreets makes streets of straight walks between the entrances and the stops that lie outdoors.
func (b *builder) drawStreets(ctx context.Context) error {
	entrances := b.anchorsWith(func(_ model.VertexID, a *anchor) bool { return a.entrance && a.point != geo.Nowhere })
	indoors := b.servedBy(entrances)
	b.streets = new(model.Streets)
	nodes, corners := map[geo.Point]model.NodeID{}, []model.VertexID(nil)
	index := b.index(straightMetres, func(v model.VertexID, a *anchor) bool {
		if _, taken := nodes[a.point]; taken || indoors[v] || !b.isStop(v) && !a.entrance {
			return false
		}
		nodes[a.point], corners = model.NodeID(len(corners)), append(corners, v)
		b.streets.Nodes = append(b.streets.Nodes, a.point)
		return true
	})
	for n, v := range corners {
		if err := poll(ctx, n); err != nil {
			return err
		}
		neighbours := b.nearestAround(v, index)
		for _, u := range neighbours {
			b.drawStreet(model.NodeID(n), nodes[b.anchors[u].point])
		}
		if len(neighbours) == 0 { // a way of no length gives the stop, and points near it, something to join
			b.drawStreet(model.NodeID(n), model.NodeID(len(b.streets.Nodes)))
			b.streets.Nodes = append(b.streets.Nodes, b.anchors[v].point)
		}
	}
	return nil
}

func (b *builder) drawStreet(ends ...model.NodeID) {
	way := model.Way{Nodes: ends}
	way.Kind, way.Riding = model.StraightWay, model.RideBothWays
	b.streets.AddWay(way)
}

// nearestAround returns the nearest indexed anchor in each sector around v that has one.
func (b *builder) nearestAround(v model.VertexID, index *anchorIndex) []model.VertexID {
	centre := b.anchors[v].point
	plane := geo.Around(centre)
	nearest, least := slices.Repeat([]model.VertexID{noVertex}, sectors), slices.Repeat([]float64{straightMetres}, sectors)
	index.near(centre, centre, func(u model.VertexID) {
		x, y := plane.XY(b.anchors[u].point)
		sector := int((math.Atan2(y, x)/math.Pi+1)*sectors/2) % sectors
		if metres := math.Hypot(x, y); u != v && metres < least[sector] {
			nearest[sector], least[sector] = u, metres
		}
	})
	return slices.DeleteFunc(nearest, func(u model.VertexID) bool { return u == noVertex })
}
