package snap

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// A square past one of these limits is only walked round. The work of crossing grows with the cube of its nodes.
const (
	maxSquareNodes  = 1000
	maxSquareMetres = 2000 // from west to east, and from south to north
)

// square is a model.Square with the places that lines across it will join.
type square struct {
	model.Square
	entries []model.NodeID
}

// crossSquares adds the lines across the squares to the streets, as ways. It leaves the islands and the footholds outdated.
func (r *rider) crossSquares(ctx context.Context) error {
	streets := *r.streets // the caller's stay as they are
	streets.Nodes = slices.Clip(streets.Nodes)
	r.streets = &streets

	squares := r.crossable()
	r.insert(r.meetAnchors(squares))
	if err := r.meetWays(ctx, squares); err != nil {
		return err
	}
	for _, s := range squares {
		lines, err := linesAcross(ctx, streets.Nodes, r.sidesOf(s), s.entries)
		if err != nil {
			return err
		}
		for _, line := range lines {
			streets.Ways.Add(line[:]...)
			streets.Traits = append(streets.Traits, s.Traits|model.AcrossSquare)
		}
	}
	return nil
}

// crossable returns the squares that are within the limits, and notes the others.
func (r *rider) crossable() (squares []*square) {
	for _, mapped := range r.streets.Squares {
		s := &square{Square: mapped}
		sides := r.sidesOf(s)
		shape := r.shapeOf(sides)
		box := shape.Box()
		east, north := geo.Around(box.Min).Scale()
		metres := max(east*(float64(box.Max.Lon)-float64(box.Min.Lon)), north*float64(box.Max.Lat-box.Min.Lat))
		if len(sides) <= maxSquareNodes && metres <= maxSquareMetres {
			squares = append(squares, s)
			continue
		}
		lat, lon := r.streets.Nodes[sides[0][0]].Degrees()
		r.notes.Add("large_square", model.Example{Reason: fmt.Sprintf(
			"the square at %.5f,%.5f is walked round: it has %d nodes and is %.0f m across, and the limits are %d and %d m",
			lat, lon, len(sides), metres, maxSquareNodes, maxSquareMetres)})
	}
	return squares
}

func (r *rider) sidesOf(s *square) (sides []nodePair) {
	for _, way := range s.Outline {
		nodes := r.streets.Ways.At(int(way))
		for i, n := range nodes[1:] {
			sides = append(sides, pairOf(nodes[i], n))
		}
	}
	return sides
}

func (r *rider) shapeOf(sides []nodePair) geo.Polygon {
	return polygonOf(sides, func(n model.NodeID) geo.Point { return r.streets.Nodes[n] })
}

// meetWays adds the nodes of each outline at which another way leaves it, or another square begins.
func (r *rider) meetWays(ctx context.Context, squares []*square) error {
	outlines := make([]int32, len(r.streets.Nodes)) // by node: how many pass through it
	for _, s := range squares {
		for _, n := range nodesOf(r.sidesOf(s)) {
			outlines[n]++
		}
	}
	steps := map[model.NodeID][]nodePair{}
	err := r.eachSegment(ctx, func(s segment, _ model.WayTraits) {
		step := pairOf(r.start(s), r.end(s))
		for _, n := range step {
			if outlines[n] > 0 {
				steps[n] = append(steps[n], step)
			}
		}
	})
	for _, s := range squares {
		sides := r.sidesOf(s)
		leaves := func(step nodePair) bool { return !slices.Contains(sides, step) }
		for _, n := range nodesOf(sides) {
			if outlines[n] > 1 || slices.ContainsFunc(steps[n], leaves) {
				s.entries = append(s.entries, n)
			}
		}
	}
	return err
}

// insertions are the new nodes that lie on segments of the streets.
type insertions map[nodePair][]model.NodeID

// meetAnchors adds the places at which stops and entrances meet each square.
// One that stands on a square gets a node there. One beside it meets it at its foothold.
func (r *rider) meetAnchors(squares []*square) insertions {
	index := r.index(reachMetres, func(v model.VertexID, a *anchor) bool { return r.seeksFoothold(v, a) && !r.sheltered[v] })
	inserted, standing := insertions{}, map[geo.Point]model.NodeID{}
	for _, s := range squares {
		sides := r.sidesOf(s)
		shape := r.shapeOf(sides)
		index.near(shape.Box().Min, shape.Box().Max, func(v model.VertexID) {
			at, f := r.anchors[v].point, r.footholds[v]
			onOutline := f != nil && slices.Contains(sides, pairOf(r.start(f.segment), r.end(f.segment)))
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
		})
	}
	return inserted
}

func (r *rider) addNode(p geo.Point) model.NodeID {
	r.streets.Nodes = append(r.streets.Nodes, p)
	return model.NodeID(len(r.streets.Nodes) - 1)
}

// nodeAt returns the node at a foothold, which it adds if there is none yet.
func (r *rider) nodeAt(f *crossing, inserted insertions) model.NodeID {
	step := pairOf(r.start(f.segment), r.end(f.segment))
	for _, n := range slices.Concat(step[:], inserted[step]) {
		if r.streets.Nodes[n] == f.point {
			return n
		}
	}
	n := r.addNode(f.point)
	inserted[step] = append(inserted[step], n)
	return n
}

// insert makes a copy of the ways, with the new nodes in each that has their segment.
func (r *rider) insert(inserted insertions) {
	touched := make([]bool, len(r.streets.Nodes))
	for step := range inserted {
		touched[step[0]], touched[step[1]] = true, true
	}
	old := r.streets.Ways
	ways, traits := model.Lists[model.NodeID]{Items: make([]model.NodeID, 0, len(old.Items))}, make([]model.WayTraits, old.Len())
	for way := range old.Len() {
		nodes := old.At(way)
		for i, n := range nodes {
			ways.Items = append(ways.Items, n)
			if touched[n] && i+1 < len(nodes) {
				along := func(m model.NodeID) float64 { return geo.Distance(r.streets.Nodes[n], r.streets.Nodes[m]) }
				between := inserted[pairOf(n, nodes[i+1])]
				slices.SortStableFunc(between, func(a, b model.NodeID) int { return cmp.Compare(along(a), along(b)) })
				ways.Items = append(ways.Items, between...)
			}
		}
		ways.Add()
		traits[way] = r.traits(way)
	}
	r.streets.Ways, r.streets.Traits = ways, traits
}
