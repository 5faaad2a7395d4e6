package extract

import (
	"context"
	"fmt"

	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// span is the pieces that a way was cut into.
type span struct {
	first, end model.WayID
	hasGap     bool // a node is missing
}

// cut returns the ways as lists of places in the node table, cut at missing nodes and at blocking barriers.
// There is a span for each way of the catalogue.
func (r *reader) cut(ctx context.Context, ways *catalogue, table *nodeTable) (*model.Streets, []span, error) {
	pieces := &model.Streets{Ways: model.Lists[model.NodeID]{Items: make([]model.NodeID, 0, len(ways.refs))}}
	var piece []model.NodeID
	finish := func(way entry) {
		if len(piece) >= 2 {
			pieces.AddWay(model.Way{Nodes: piece, Traits: way.traits, WayDetails: way.details})
		}
		piece = piece[:0]
	}
	spans := make([]span, len(ways.entries))
	for w, way := range ways.entries {
		if err := ctx.Err(); err != nil {
			return nil, nil, err
		}
		s := &spans[w]
		s.first = model.WayID(pieces.Ways.Len())
		for _, id := range ways.refsOf(way) {
			i, _ := table.find(id)
			switch n := model.NodeID(i); {
			case !table.nodes[n].present:
				if !s.hasGap && isWalked(way.traits) {
					r.note("cut_way", way.file, "way", way.id, fmt.Sprintf("its node %d is not in the extract", id))
				}
				s.hasGap = true
				finish(way)
			case len(piece) > 0 && piece[len(piece)-1] == n: // named twice in a row
			case table.nodes[n].blocks():
				piece = append(piece, n)
				finish(way)
				piece = append(piece, n)
			default:
				piece = append(piece, n)
			}
		}
		finish(way)
		s.end = model.WayID(pieces.Ways.Len())
	}
	return pieces, spans, nil
}

// assemble numbers the nodes that the pieces use. Each piece that ends at a blocking barrier gets
// its own copy of it, so that one can walk up to the barrier from every side but not through it.
// Where a bicycle may be ridden through, ways of no length join the copies.
func assemble(streets *model.Streets, table *nodeTable) *model.Streets {
	pieces := &streets.Ways
	copies := make([]model.NodeID, len(table.nodes))
	for _, n := range pieces.Items {
		if copies[n] == 0 || table.nodes[n].blocks() {
			copies[n]++
		}
	}
	streets.Nodes = make([]geo.Point, 0, len(table.nodes))
	var gaps [][]model.NodeID
	next := copies // reused: the number of each node's next copy
	for n, count := range copies {
		next[n] = model.NodeID(len(streets.Nodes))
		node := &table.nodes[n]
		for range count {
			node.addTo(streets)
		}
		for i := next[n] + 1; node.is&ridden != 0 && i < next[n]+count; i++ {
			gaps = append(gaps, []model.NodeID{i - 1, i})
		}
	}
	for i, n := range pieces.Items {
		pieces.Items[i] = next[n]
		if table.nodes[n].blocks() {
			next[n]++
		}
	}
	for _, gap := range gaps {
		streets.AddWay(model.Way{Nodes: gap, Traits: model.NoFoot, WayDetails: model.WayDetails{Riding: model.RideBothWays}})
	}
	return streets
}

func (n *node) addTo(streets *model.Streets) {
	id := model.NodeID(len(streets.Nodes))
	streets.Nodes = append(streets.Nodes, n.point)
	if n.is&stopsWheelchairs != 0 {
		streets.Obstacles = append(streets.Obstacles, id)
	}
	if n.is&stopsBicycles != 0 {
		streets.BicycleObstacles = append(streets.BicycleObstacles, id)
	}
	if n.entrance != model.NoName || n.is&lift != 0 {
		streets.Gazetteer.Spots = append(streets.Gazetteer.Spots, model.Spot{Point: n.point, Entrance: n.entrance})
	}
}
