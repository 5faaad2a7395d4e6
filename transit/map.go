package transit

import (
	"context"

	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// Box is a range of positions. It does not cross the antimeridian.
type Box struct{ SouthWest, NorthEast Position }

func (b Box) corners() (low, high geo.Point, err error) {
	low, high = geo.FromDegrees(b.SouthWest.Lat, b.SouthWest.Lon), geo.FromDegrees(b.NorthEast.Lat, b.NorthEast.Lon)
	if low == geo.Nowhere || high == geo.Nowhere || low.Lat > high.Lat || low.Lon > high.Lon {
		err = invalid("%s and %s are not the south-west and north-east corners of a box", b.SouthWest, b.NorthEast)
	}
	return low, high, err
}

func appendPositions(line []Position, points []geo.Point) []Position {
	for _, p := range points {
		line = append(line, position(p))
	}
	return line
}

// Bounds returns the box of the stops that join the streets or, if none does, of all that have a position.
// It is where a map should open. Without positions, ok is false.
func (n *Network) Bounds() (box Box, ok bool, err error) {
	err = n.read(func() error {
		if box, ok = n.bounds(func(s model.Snapping) bool { return s != model.Isolated }); !ok {
			box, ok = n.bounds(func(model.Snapping) bool { return true })
		}
		return nil
	})
	return box, ok, err
}

func (n *Network) bounds(counts func(model.Snapping) bool) (box Box, ok bool) {
	for stop, snapped := range n.index.Walking.Snapped {
		point := n.index.Names.Points[n.index.Walking.StopVertex[stop]]
		if point == geo.Nowhere || !counts(snapped) {
			continue
		}
		p := position(point)
		if !ok {
			box, ok = Box{p, p}, true
		}
		box.SouthWest = Position{min(box.SouthWest.Lat, p.Lat), min(box.SouthWest.Lon, p.Lon)}
		box.NorthEast = Position{max(box.NorthEast.Lat, p.Lat), max(box.NorthEast.Lon, p.Lon)}
	}
	return box, ok
}

// Streets calls draw with the line of each walkable street in a box, and of some just outside it. Streets that
// together measure less than detail, in metres, may come as one stroke across them, which keeps a wide view quick.
// With a detail of 0 every street comes whole.
//
// draw must not keep the line, nor call the network's methods.
func (n *Network) Streets(ctx context.Context, box Box, detail float64, draw func(line []Position)) error {
	low, high, err := box.corners()
	if err != nil {
		return err
	}
	return n.read(func() error {
		var line []Position
		for points := range n.index.Walking.Streets.View(low, high, detail) {
			if err := ctx.Err(); err != nil {
				return err
			}
			line = appendPositions(line[:0], points)
			draw(line)
		}
		return nil
	})
}
