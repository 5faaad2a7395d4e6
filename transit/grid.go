package transit

import (
	"context"
	"maps"
	"math"
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/geo"
)

// maxGridCells bounds the cells in the box around the streets.
const maxGridCells = 10_000_000

// Grid lays square cells of so many metres over the map, and returns a position in each that has a street: the point of
// its streets that is nearest to its centre. They come from south to north, and from west to east. A grid of more than
// 10 million cells, with a street or without, is refused as invalid.
func (n *Network) Grid(ctx context.Context, cell float64) (positions []Position, err error) {
	switch {
	case !n.info.HasStreets:
		return nil, invalid("this network has no map of the streets, so it has no grid")
	case !(cell > 0) || math.IsInf(cell, 1):
		return nil, invalid("the size of a cell is %v, and must be a positive number of metres", cell)
	}
	err = n.read(func() error {
		streets, low, high := &n.index.Walking.Streets, geo.FromDegrees(-90, -180), geo.FromDegrees(90, 180)
		var g grid
		for corners := range streets.View(low, high, math.Inf(1)) { // without any detail, one stroke spans all
			g = newGrid(corners[0], corners[1], cell)
		}
		if cells := g.rows * g.columns; !(cells <= maxGridCells) {
			return invalid("cells of %v m make a grid of %.3g cells, and the limit is 10 million: take larger ones", cell, cells)
		}
		for line := range streets.View(low, high, 0) {
			if err := ctx.Err(); err != nil {
				return err
			}
			for i, p := range line[1:] {
				g.add(g.place(line[i]), g.place(p))
			}
		}
		for _, id := range slices.Sorted(maps.Keys(g.nearest)) {
			positions = append(positions, position(g.point(g.nearest[id])))
		}
		return nil
	})
	return positions, err
}

// gridPlace is a position in cells east and north of a grid's corner.
type gridPlace struct{ x, y float64 }

func (a gridPlace) toward(b gridPlace, share float64) gridPlace {
	return gridPlace{a.x + float64(share*(b.x-a.x)), a.y + float64(share*(b.y-a.y))}
}

func (a gridPlace) distance(b gridPlace) float64 { return math.Hypot(a.x-b.x, a.y-b.y) }

// grid has its lines at whole cells from the equator and from Greenwich, so that they stay when the map grows a little.
type grid struct {
	width, height float64 // of a cell, in the units of a geo.Point
	west, south   float64 // in cells
	rows, columns float64
	nearest       map[int]gridPlace // by the number of a cell
	cuts          []float64         // scratch
}

func newGrid(low, high geo.Point, cell float64) grid {
	lat, _ := geo.Point{Lat: low.Lat/2 + high.Lat/2}.Degrees()
	east, north := geo.Around(geo.FromDegrees(math.Round(10*lat)/10, 0)).Scale()
	g := grid{width: cell / east, height: cell / north, nearest: map[int]gridPlace{}}
	g.west, g.south = math.Floor(float64(low.Lon)/g.width), math.Floor(float64(low.Lat)/g.height)
	corner := g.place(high)
	g.rows, g.columns = math.Floor(corner.y)+1, math.Floor(corner.x)+1
	return g
}

func (g *grid) place(p geo.Point) gridPlace {
	return gridPlace{float64(p.Lon)/g.width - g.west, float64(p.Lat)/g.height - g.south}
}

func (g *grid) point(p gridPlace) geo.Point {
	return geo.Point{Lat: int32(math.Round((p.y + g.south) * g.height)), Lon: int32(math.Round((p.x + g.west) * g.width))}
}

// add cuts a segment of a street at the lines of the grid, and offers each piece to its cell.
func (g *grid) add(a, b gridPlace) {
	if math.Abs(a.x-b.x)*g.width > geo.HalfTurn { // it crosses the antimeridian
		g.offer(a, a)
		g.offer(b, b)
		return
	}
	g.cuts = append(g.cuts[:0], 0, 1)
	for _, ends := range [...][2]float64{{a.x, b.x}, {a.y, b.y}} {
		for line := math.Floor(min(ends[0], ends[1])) + 1; line < max(ends[0], ends[1]); line++ {
			g.cuts = append(g.cuts, (line-ends[0])/(ends[1]-ends[0]))
		}
	}
	slices.Sort(g.cuts)
	for i, cut := range g.cuts[1:] {
		g.offer(a.toward(b, g.cuts[i]), a.toward(b, cut))
	}
}

// offer takes a piece of a street that lies in one cell.
func (g *grid) offer(a, b gridPlace) {
	middle := a.toward(b, 0.5)
	centre := gridPlace{math.Floor(middle.x) + 0.5, math.Floor(middle.y) + 0.5}
	if length := a.distance(b); length > 0 {
		along := ((centre.x-a.x)*(b.x-a.x) + (centre.y-a.y)*(b.y-a.y)) / (length * length)
		a = a.toward(b, min(max(along, 0.01), 0.99)) // not on the border, which two cells would share
	}
	id := int(centre.y)*int(g.columns) + int(centre.x)
	if old, ok := g.nearest[id]; !ok || a.distance(centre) < old.distance(centre) {
		g.nearest[id] = a
	}
}
