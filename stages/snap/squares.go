package snap

import (
	"context"
	"fmt"
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// A square past one of these limits is only walked round. The work of crossing grows with the cube of its nodes,
// and faster with its entries.
const (
	maxSquareNodes   = 1000
	maxSquareEntries = 200
	maxSquareMetres  = 2000 // from west to east, and from south to north
)

// square is a model.Square with its entries: the nodes at which ways and stops meet it.
type square struct {
	model.Square
	entries []model.NodeID
}

// crossSquares adds the lines across the squares to the streets, as ways. It leaves the islands outdated,
// and the anchors that meet a square without footholds.
func (r *rider) crossSquares(ctx context.Context) error {
	streets := *r.streets // the caller's stay as they are
	streets.Nodes = slices.Clip(streets.Nodes)
	r.streets = &streets

	squares := r.crossable()
	r.meetAnchors(squares)
	if err := r.meetWays(ctx, squares); err != nil {
		return err
	}
	for _, s := range squares {
		slices.Sort(s.entries)
		s.entries = slices.Compact(s.entries)
		if len(s.entries) > maxSquareEntries {
			r.noteLarge(s, fmt.Sprintf("ways and stops meet it in %d places, and the limit is %d", len(s.entries), maxSquareEntries))
			continue
		}
		lines, err := linesAcross(ctx, streets.Nodes, r.sidesOf(s), s.entries)
		if err != nil {
			return err
		}
		for _, line := range lines {
			streets.AddWay(model.Way{Nodes: line[:], Traits: s.Traits | model.AcrossSquare, WayDetails: s.Details})
		}
	}
	return nil
}

// crossable returns the squares that are within the limits, and notes the others. One that is mapped twice counts once.
func (r *rider) crossable() (squares []*square) {
	seen := map[string]bool{}
	for _, mapped := range r.streets.Squares {
		s := &square{Square: mapped}
		sides := r.sidesOf(s)
		nodes := fmt.Sprint(nodesOf(sides))
		if seen[nodes] {
			continue
		}
		seen[nodes] = true
		shape := r.shapeOf(sides)
		box := shape.Box()
		east, north := geo.Around(box.Min).Scale()
		metres := max(east*(float64(box.Max.Lon)-float64(box.Min.Lon)), north*float64(box.Max.Lat-box.Min.Lat))
		switch {
		case len(sides) > maxSquareNodes:
			r.noteLarge(s, fmt.Sprintf("it has %d nodes, and the limit is %d", len(sides), maxSquareNodes))
		case metres > maxSquareMetres:
			r.noteLarge(s, fmt.Sprintf("it is %.0f m across, and the limit is %d m", metres, maxSquareMetres))
		default:
			squares = append(squares, s)
		}
	}
	return squares
}

func (r *rider) noteLarge(s *square, why string) {
	lat, lon := r.streets.Nodes[r.sidesOf(s)[0][0]].Degrees()
	r.notes.Add("large_square", model.Example{Reason: fmt.Sprintf("the square at %.5f,%.5f is walked round: %s", lat, lon, why)})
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
	err := r.eachSegment(ctx, func(s segment, _ *model.Way) {
		step := r.ends(s)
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
