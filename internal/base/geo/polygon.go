package geo

import (
	"cmp"
	"math"
	"slices"
)

// Box is what lies between two corners, its border included.
type Box struct{ Min, Max Point }

// BoxOf returns the least box that holds some points, of which there is at least one.
func BoxOf(points ...Point) Box {
	b := Box{points[0], points[0]}
	for _, p := range points[1:] {
		b.Min = Point{min(b.Min.Lat, p.Lat), min(b.Min.Lon, p.Lon)}
		b.Max = Point{max(b.Max.Lat, p.Lat), max(b.Max.Lon, p.Lon)}
	}
	return b
}

// Contains reports whether p is in the box.
func (b Box) Contains(p Point) bool {
	return b.Min.Lat <= p.Lat && p.Lat <= b.Max.Lat && b.Min.Lon <= p.Lon && p.Lon <= b.Max.Lon
}

// Segment is a line that is straight in latitude and longitude. Its methods are exact.
type Segment struct{ A, B Point }

// Side returns 1 if p is to the left of the line from A through B, -1 if it is to the right, and 0 if it is on it.
func (s Segment) Side(p Point) int {
	east := func(p Point) int64 { return int64(p.Lon) - int64(s.A.Lon) }
	north := func(p Point) int64 { return int64(p.Lat) - int64(s.A.Lat) }
	// Each product fits in 64 bits, though their difference may not.
	return cmp.Compare(east(s.B)*north(p), north(s.B)*east(p))
}

// Contains reports whether p is on the segment.
func (s Segment) Contains(p Point) bool { return s.Side(p) == 0 && BoxOf(s.A, s.B).Contains(p) }

// Crosses reports whether each segment passes from one side of the other to its other side. To touch is not to cross.
func (s Segment) Crosses(t Segment) bool {
	return s.Side(t.A)*s.Side(t.B) < 0 && t.Side(s.A)*t.Side(s.B) < 0
}

// Ring is a closed line: its last point joins its first.
type Ring []Point

// Polygon is what lies inside an odd number of its rings, or on one. So a ring inside another is a hole.
type Polygon struct {
	box Box
	// bands cut the box from south to north. Each lists the sides that reach into it, so a point meets few.
	bands [][]Segment
}

// NewPolygon returns the polygon of some rings, of which there is at least one with a point.
func NewPolygon(rings ...Ring) Polygon {
	var sides []Segment
	for _, ring := range rings {
		for i, a := range ring {
			sides = append(sides, Segment{a, ring[(i+1)%len(ring)]})
		}
	}
	return PolygonOf(sides)
}

// PolygonOf returns the polygon of some sides, in any order, that together form one or more rings.
func PolygonOf(sides []Segment) Polygon {
	pg, climb := Polygon{box: BoxOf(sides[0].A)}, 1.0
	for _, side := range sides {
		pg.box = BoxOf(pg.box.Min, pg.box.Max, side.A, side.B)
		climb += math.Abs(float64(side.B.Lat) - float64(side.A.Lat))
	}
	// A band is as high as the mean side, so that on average a side is in two.
	height := float64(pg.box.Max.Lat) - float64(pg.box.Min.Lat)
	pg.bands = make([][]Segment, 1+int(float64(len(sides))*height/climb))
	for _, side := range sides {
		first, last := pg.bandsOf(side)
		for band := first; band <= last; band++ {
			pg.bands[band] = append(pg.bands[band], side)
		}
	}
	return pg
}

// Box returns the least box that holds the polygon.
func (pg *Polygon) Box() Box { return pg.box }

// band returns the band that is nearest to a latitude.
func (pg *Polygon) band(lat int32) int {
	south, north := int64(pg.box.Min.Lat), int64(pg.box.Max.Lat)
	return int((min(max(int64(lat), south), north) - south) * int64(len(pg.bands)) / (north - south + 1))
}

func (pg *Polygon) bandsOf(s Segment) (first, last int) {
	return pg.band(min(s.A.Lat, s.B.Lat)), pg.band(max(s.A.Lat, s.B.Lat))
}

// Contains reports whether p is in the polygon, by counting the sides to the east of it.
func (pg *Polygon) Contains(p Point) bool {
	if !pg.box.Contains(p) {
		return false
	}
	inside := false
	for _, side := range pg.bands[pg.band(p.Lat)] {
		if side.Contains(p) {
			return true
		}
		northwards := side.B.Lat > p.Lat
		if northwards != (side.A.Lat > p.Lat) && northwards == (side.Side(p) > 0) {
			inside = !inside
		}
	}
	return inside
}

// Obstructs reports whether a side crosses s, or has an end on it other than at the ends of s.
// If none does, all that lies between the ends of s is inside the polygon, or all is outside.
func (pg *Polygon) Obstructs(s Segment) bool {
	within := func(p Point) bool { return p != s.A && p != s.B && s.Contains(p) }
	west, east := min(s.A.Lon, s.B.Lon), max(s.A.Lon, s.B.Lon)
	first, last := pg.bandsOf(s)
	for _, sides := range pg.bands[first : last+1] {
		for _, side := range sides {
			apart := max(side.A.Lon, side.B.Lon) < west || min(side.A.Lon, side.B.Lon) > east
			if !apart && (s.Crosses(side) || within(side.A) || within(side.B)) {
				return true
			}
		}
	}
	return false
}

// SelfCrossing returns a side that crosses another, if there is one.
func (pg *Polygon) SelfCrossing() (Segment, bool) {
	west := func(s Segment) int32 { return min(s.A.Lon, s.B.Lon) }
	for _, band := range pg.bands {
		sides := slices.SortedFunc(slices.Values(band), func(s, t Segment) int { return cmp.Compare(west(s), west(t)) })
		for i, side := range sides {
			for _, other := range sides[i+1:] {
				if west(other) > max(side.A.Lon, side.B.Lon) {
					break
				}
				if side.Crosses(other) {
					return side, true
				}
			}
		}
	}
	return Segment{}, false
}
