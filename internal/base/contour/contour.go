// Package contour traces the outlines of a set of grid cells, by marching squares.
package contour

// Point is a position in half cells: the centre of cell (x, y) is Point{2*x, 2*y}. Y grows to the north.
type Point struct{ X, Y int }

func (p Point) plus(q Point) Point  { return Point{p.X + q.X, p.Y + q.Y} }
func (p Point) minus(q Point) Point { return Point{p.X - q.X, p.Y - q.Y} }

// Ring is a closed line: its last point repeats its first.
type Ring []Point

// Polygon is a counterclockwise outline, followed by its clockwise holes.
type Polygon []Ring

// Trace returns the polygons around the cells that are inside, of those from (0, 0) to (width-1, height-1).
//
// Rings pass halfway between the centres of cells, and cells that meet at a corner are joined. So no ring
// touches itself or another, and the polygons of a subset of the cells lie within those of the whole.
func Trace(width, height int, inside func(x, y int) bool) []Polygon {
	t := tracer{width: width, height: height, inside: inside, owners: make([]int32, (width+1)*height)}
	var polygons []Polygon
	for y := range height {
		var owner int32 // of the run of cells that x is in
		wasInside := false
		for x := range width + 1 {
			isInside := x < width && inside(x, y)
			if isInside == wasInside {
				continue
			}
			// The scan meets an outline first on its way in, and a hole first on its way out.
			switch known := *t.owner(x, y); {
			case known != 0:
				owner = known
			case isInside:
				owner = int32(len(polygons)) + 1
				polygons = append(polygons, Polygon{t.ring(side{Point{x, y}, west}, owner)})
			default:
				polygons[owner-1] = append(polygons[owner-1], t.ring(side{Point{x - 1, y}, east}, owner))
			}
			wasInside = isInside
		}
	}
	return polygons
}

var west, east = Point{X: -1}, Point{X: 1}

// side is where a cell that is inside meets one that is not.
type side struct{ cell, outward Point }

func (s side) middle() Point { return s.cell.plus(s.cell).plus(s.outward) }

type tracer struct {
	width, height int
	inside        func(x, y int) bool
	owners        []int32
}

// owner tells which polygon, counting from 1, runs along the west side of a cell.
func (t *tracer) owner(x, y int) *int32 { return &t.owners[y*(t.width+1)+x] }

func (t *tracer) holds(cell Point) bool {
	return cell.X >= 0 && cell.X < t.width && cell.Y >= 0 && cell.Y < t.height && t.inside(cell.X, cell.Y)
}

// ring follows the sides from first until it comes back, and keeps the points at which it turns.
func (t *tracer) ring(first side, owner int32) Ring {
	var ring Ring
	for at, next := first, t.after(first); ; {
		if at.outward.Y == 0 {
			*t.owner(at.cell.X+max(at.outward.X, 0), at.cell.Y) = owner
		}
		then := t.after(next)
		if next.middle().minus(at.middle()) != then.middle().minus(next.middle()) {
			ring = append(ring, next.middle())
		}
		if at, next = next, then; at == first {
			return append(ring, ring[0])
		}
	}
}

// after returns the next side, going with the inside on the left.
func (t *tracer) after(s side) side {
	forward := Point{-s.outward.Y, s.outward.X}
	ahead := s.cell.plus(forward)
	if corner := ahead.plus(s.outward); t.holds(corner) {
		return side{corner, Point{}.minus(forward)}
	}
	if t.holds(ahead) {
		return side{ahead, s.outward}
	}
	return side{s.cell, forward}
}
