package snap

import (
	"cmp"
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// offGround are the traits that put a way on another level than the street's.
const offGround = model.Underground | model.Overhead

// insertions are the new nodes that lie on segments of the streets.
type insertions map[nodePair][]model.NodeID

// meetAnchors adds the places at which stops and entrances meet each square.
// One that stands on a square gets a node there. One beside it meets it at its foothold.
func (r *rider) meetAnchors(squares []*square) {
	index := r.index(reachMetres, func(v model.VertexID, a *anchor) bool { return r.seeksFoothold(v, a) && !r.sheltered[v] })
	inserted, standing := insertions{}, map[geo.Point]model.NodeID{}
	var met []model.VertexID
	for _, s := range squares {
		sides := r.sidesOf(s)
		shape := r.shapeOf(sides)
		index.near(shape.Box().Min, shape.Box().Max, func(v model.VertexID) {
			at, f := r.anchors[v].point, r.footholds[v]
			onOutline := f != nil && slices.Contains(sides, r.ends(f.segment))
			// A nearer way through the square shows the anchor's level. It stays in reach, since it may not meet the outline.
			onSquare := shape.Contains(at) && (f == nil || onOutline || (f.way|s.Traits)&offGround == 0)
			stands := onSquare && (f == nil || f.metres >= identifyMetres)
			if stands {
				if _, known := standing[at]; !known {
					standing[at] = r.addNode(at)
				}
				s.entries = append(s.entries, standing[at])
			}
			if onOutline && !stands || onSquare && !onOutline && f != nil {
				s.entries = append(s.entries, r.nodeAt(f, inserted))
			}
			if onOutline || onSquare {
				met = append(met, v)
			}
		})
	}
	for _, v := range met {
		r.footholds[v] = nil
	}
	r.insert(inserted)
}

func (r *rider) addNode(p geo.Point) model.NodeID {
	r.streets.Nodes = append(r.streets.Nodes, p)
	return model.NodeID(len(r.streets.Nodes) - 1)
}

// nodeAt returns the node at a foothold, which it adds if there is none yet.
func (r *rider) nodeAt(f *crossing, inserted insertions) model.NodeID {
	step := r.ends(f.segment)
	for _, n := range slices.Concat(step[:], inserted[step]) {
		if r.streets.Nodes[n] == f.point {
			return n
		}
	}
	n := r.addNode(f.point)
	inserted[step] = append(inserted[step], n)
	return n
}

// insert makes a copy of the ways, with the new nodes in each that has their segment. A foothold on such a segment is lost.
func (r *rider) insert(inserted insertions) {
	touched := make([]bool, len(r.streets.Nodes))
	for step := range inserted {
		touched[step[0]], touched[step[1]] = true, true
	}
	moved, added := make([]segment, 0, len(r.streets.Ways.Items)), 0
	var buffer []model.NodeID
	recut := r.streets.Recut(func(_ model.WayID, way model.Way, add func(model.Way)) {
		nodes := way.Nodes
		way.Nodes = buffer[:0]
		for i, n := range nodes {
			moved = append(moved, segment(len(moved)+added))
			way.Nodes = append(way.Nodes, n)
			if touched[n] && i+1 < len(nodes) {
				along := func(m model.NodeID) float64 { return geo.Distance(r.streets.Nodes[n], r.streets.Nodes[m]) }
				between := inserted[pairOf(n, nodes[i+1])]
				slices.SortStableFunc(between, func(a, b model.NodeID) int { return cmp.Compare(along(a), along(b)) })
				way.Nodes, added = append(way.Nodes, between...), added+len(between)
			}
		}
		add(way)
		buffer = way.Nodes
	})
	for v, f := range r.footholds {
		if f != nil && inserted[r.ends(f.segment)] == nil {
			f.segment = moved[f.segment]
		} else {
			r.footholds[v] = nil
		}
	}
	*r.streets = *recut
}
