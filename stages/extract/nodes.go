package extract

import (
	"context"
	"math"
	"math/bits"
	"slices"

	"github.com/paulmach/osm"

	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/input/osmfile"
)

// nodeTable holds the nodes that walkable ways name, in order of id.
type nodeTable struct {
	ids    []int64
	nodes  []node
	cursor int // where the last search ended
}

type node struct {
	point    geo.Point
	version  int32
	seen     bool
	present  bool // seen, not deleted, and somewhere on Earth
	blocking bool
	obstacle bool // to a wheelchair
}

// find returns the place of an id. Files and ways mostly name nodes in ascending order,
// so it looks beside the last answer before it searches.
func (t *nodeTable) find(id int64) (int, bool) {
	for i := max(t.cursor, 1); i < min(t.cursor+2, len(t.ids)); i++ {
		if t.ids[i-1] < id && id <= t.ids[i] {
			t.cursor = i
			return i, t.ids[i] == id
		}
	}
	var found bool
	t.cursor, found = slices.BinarySearch(t.ids, id)
	return t.cursor, found
}

// locate takes the positions that ways carry. Such a file usually keeps only the nodes that have tags.
func (t *nodeTable) locate(ways *catalogue) {
	for ref, point := range ways.points {
		if point != geo.Nowhere && point != (geo.Point{}) { // a way without positions reads as 0,0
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
	table := &nodeTable{ids: ids, nodes: make([]node, len(ids))}
	table.locate(ways)
	return table, r.scan(ctx, osmfile.Visitor{Node: func(n *osm.Node) {
		i, needed := table.find(int64(n.ID))
		if !needed {
			return
		}
		if known := &table.nodes[i]; known.seen {
			r.noteRepeated("node", int64(n.ID))
			if known.version > int32(n.Version) {
				return
			}
		}
		point := position(n.Lat, n.Lon)
		if n.Visible && point == geo.Nowhere {
			r.note("bad_node", "node", int64(n.ID), "its coordinates are missing, unreadable or out of range")
		}
		table.nodes[i] = node{point: point, version: int32(n.Version), seen: true, present: n.Visible && point != geo.Nowhere}
		if len(n.Tags) > 0 {
			table.nodes[i].blocking, table.nodes[i].obstacle = blocks(n.Tags), isObstacle(n.Tags)
		}
	}})
}

// position rounds to the precision of OSM first, or the decoder's arithmetic could push 180 degrees out of range.
func position(lat, lon float64) geo.Point {
	return geo.FromDegrees(math.Round(lat*1e7)/1e7, math.Round(lon*1e7)/1e7)
}

// distinct returns the different ids in ascending order. There must be at least one.
// It is a radix sort, which unlike slices.Sort can be interrupted.
func distinct(ctx context.Context, ids []int64) ([]int64, error) {
	const digitBits = 12
	lowest := slices.Min(ids)
	from, to := slices.Clone(ids), make([]int64, len(ids))
	for shift, width := 0, bits.Len64(uint64(slices.Max(ids)-lowest)); shift < width; shift += digitBits {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		digit := func(id int64) uint64 { return uint64(id-lowest) >> shift % (1 << digitBits) }
		var next [1<<digitBits + 1]int
		for _, id := range from {
			next[digit(id)+1]++
		}
		for d := range 1 << digitBits {
			next[d+1] += next[d]
		}
		for _, id := range from {
			to[next[digit(id)]] = id
			next[digit(id)]++
		}
		from, to = to, from
	}
	return slices.Compact(from), nil
}
