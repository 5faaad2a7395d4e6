package extract

import (
	"context"
	"math"

	"github.com/paulmach/osm"

	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/input/osmfile"
)

// nodeTable holds the nodes that the kept ways name, in order of id.
type nodeTable struct {
	idSet
	nodes []node
}

type node struct {
	point    geo.Point
	version  int32
	entrance model.NameID
	file     fileID
	is       nodeTraits
	seen     bool
	present  bool // seen, not deleted, and somewhere on Earth
}

func (n *node) blocks() bool { return n.is&stopsWalkers != 0 }

// locate takes the positions that ways carry. Such a file usually keeps only the nodes that have tags.
func (t *nodeTable) locate(ways *catalogue) {
	for ref, point := range ways.points {
		if point != geo.Nowhere {
			i, _ := t.find(ways.refs[ref])
			t.nodes[i] = node{point: point, present: true}
		}
	}
}

func (r *reader) readNodes(ctx context.Context, ways *catalogue) (*nodeTable, error) {
	ids, err := distinct(ctx, ways.refs)
	if err != nil {
		return nil, err
	}
	table := &nodeTable{idSet: ids, nodes: make([]node, len(ids.ids))}
	table.locate(ways)
	return table, r.scan(ctx, osmfile.Visitor{Node: func(n *osm.Node) {
		i, needed := table.find(int64(n.ID))
		if !needed {
			return
		}
		known := table.nodes[i]
		if known.seen && known.file == r.file {
			r.noteRepeated(r.file, "node", int64(n.ID))
		}
		if known.seen && known.version > int32(n.Version) {
			return
		}
		point := position(n.Lat, n.Lon)
		if n.Visible && point == geo.Nowhere {
			r.note("bad_node", r.file, "node", int64(n.ID), "its coordinates are missing, unreadable or out of range")
		}
		table.nodes[i] = node{point: point, version: int32(n.Version), file: r.file, seen: true, present: n.Visible && point != geo.Nowhere}
		if len(n.Tags) > 0 {
			table.nodes[i].is, table.nodes[i].entrance = nodeTraitsOf(n.Tags), r.names.id(entranceName(n.Tags))
		}
	}})
}

// position rounds to the precision of OSM first, or a file with finer positions could push 180 degrees out of range.
func position(lat, lon float64) geo.Point {
	return geo.FromDegrees(math.Round(lat*1e7)/1e7, math.Round(lon*1e7)/1e7)
}

// positionOnWay returns Nowhere for a node of a way that carries no positions, which reads as 0,0.
func positionOnWay(n osm.WayNode) geo.Point {
	if n.Lat == 0 && n.Lon == 0 {
		return geo.Nowhere
	}
	return position(n.Lat, n.Lon)
}
