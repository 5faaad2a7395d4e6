package streets

// gridPoint is a position in half cells: the centre of cell (x, y) is gridPoint{2*x, 2*y}. Its y grows to the north.
type gridPoint struct{ x, y int }

func (p gridPoint) plus(q gridPoint) gridPoint  { return gridPoint{p.x + q.x, p.y + q.y} }
func (p gridPoint) minus(q gridPoint) gridPoint { return gridPoint{p.x - q.x, p.y - q.y} }

// gridRing is a closed line: its last point repeats its first.
type gridRing []gridPoint

// gridPolygon is a counterclockwise outline, followed by its clockwise holes.
type gridPolygon []gridRing

// contours is marching squares. It returns the polygons around the cells that are inside, of those from (0, 0)
// to (width-1, height-1).
//
// Rings pass halfway between the centres of cells, and cells that meet at a corner are joined. So no ring
// touches itself or another, and the polygons of a subset of the cells lie within those of the whole.
func contours(width, height int, inside func(x, y int) bool) []gridPolygon {
	t := tracer{width: width, height: height, inside: inside, owners: make([]int32, (width+1)*height)}
	var polygons []gridPolygon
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
				polygons = append(polygons, gridPolygon{t.ring(border{gridPoint{x, y}, toWest}, owner)})
			default:
				polygons[owner-1] = append(polygons[owner-1], t.ring(border{gridPoint{x - 1, y}, toEast}, owner))
			}
			wasInside = isInside
		}
	}
	return polygons
}

var toWest, toEast = gridPoint{x: -1}, gridPoint{x: 1}

// border is where a cell that is inside meets one that is not.
type border struct{ cell, outward gridPoint }

func (s border) middle() gridPoint { return s.cell.plus(s.cell).plus(s.outward) }

type tracer struct {
	width, height int
	inside        func(x, y int) bool
	owners        []int32
}

// owner tells which polygon, counting from 1, runs along the west side of a cell.
func (t *tracer) owner(x, y int) *int32 { return &t.owners[y*(t.width+1)+x] }

func (t *tracer) holds(cell gridPoint) bool {
	return cell.x >= 0 && cell.x < t.width && cell.y >= 0 && cell.y < t.height && t.inside(cell.x, cell.y)
}

// ring follows the borders from first until it comes back, and keeps the points at which it turns.
func (t *tracer) ring(first border, owner int32) gridRing {
	var ring gridRing
	for at, next := first, t.after(first); ; {
		if at.outward.y == 0 {
			*t.owner(at.cell.x+max(at.outward.x, 0), at.cell.y) = owner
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

// after returns the next border, going with the inside on the left.
func (t *tracer) after(s border) border {
	forward := gridPoint{-s.outward.y, s.outward.x}
	ahead := s.cell.plus(forward)
	if corner := ahead.plus(s.outward); t.holds(corner) {
		return border{corner, gridPoint{}.minus(forward)}
	}
	if t.holds(ahead) {
		return border{ahead, s.outward}
	}
	return border{s.cell, forward}
}
