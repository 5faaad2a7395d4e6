package extract

import (
	"context"
	"slices"

	"github.com/paulmach/osm"

	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/input/osmfile"
)

// area tells which ways have a node inside a geo.Area.
type area struct {
	geo.Area
	nodes   idSet
	swapped bool // it would hold a node if its latitudes and longitudes were swapped
}

// readArea lists the nodes inside the area.
func (r *reader) readArea(ctx context.Context) (*area, error) {
	a, inside := &area{Area: r.Area}, new(catalogue)
	if !a.Cuts() {
		return a, nil
	}
	err := r.fill(ctx, inside, "node", osmfile.Visitor{Node: func(n *osm.Node) {
		if a.holds(position(n.Lat, n.Lon)) {
			inside.refer(int64(n.ID))
		}
	}})
	if err != nil {
		return nil, err
	}
	r.finished++
	a.nodes, err = distinct(ctx, inside.refs)
	return a, err
}

// holds is Contains, and looks out for a swap.
func (a *area) holds(p geo.Point) bool {
	a.swapped = a.swapped || a.ContainsSwapped(p)
	return a.Contains(p)
}

// keeps reports whether any node of a way is inside.
func (a *area) keeps(way *osm.Way) bool {
	return !a.Cuts() || slices.ContainsFunc(way.Nodes, func(n osm.WayNode) bool {
		p := positionOnWay(n)
		return a.nodes.has(int64(n.ID)) || p != geo.Nowhere && a.holds(p)
	})
}
