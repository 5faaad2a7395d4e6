package geo

// Area is the part of the Earth that a build keeps: all that lies in any of its polygons.
// The zero value cuts nothing. An area holds no pointer, so it can be part of a cache key.
type Area struct{ polygons []Polygon }

// NewArea returns the union of some polygons.
func NewArea(polygons ...Polygon) Area { return Area{polygons} }

// BoxArea returns the area of a box, given in degrees. If west is greater than east, it spans the antimeridian.
func BoxArea(west, south, east, north float64) Area {
	box := func(west, east float64) Polygon {
		return NewPolygon(Ring{FromDegrees(south, west), FromDegrees(south, east), FromDegrees(north, east), FromDegrees(north, west)})
	}
	if west > east {
		return NewArea(box(west, 180), box(-180, east))
	}
	return NewArea(box(west, east))
}

// Cuts reports whether the area leaves anything out, as all do but the zero value.
func (a Area) Cuts() bool { return len(a.polygons) > 0 }

// Contains reports whether p is in the area or on its border. Only the zero value contains Nowhere.
func (a Area) Contains(p Point) bool {
	for i := range a.polygons {
		if a.polygons[i].Contains(p) {
			return true
		}
	}
	return !a.Cuts()
}

// ContainsSwapped reports whether the area would contain p if its latitudes and longitudes were swapped.
func (a Area) ContainsSwapped(p Point) bool { return a.Contains(Point{Lat: p.Lon, Lon: p.Lat}) }

// NoneInside is the error for an area that holds none of some things, such as "stop of the feeds".
// swapped says whether ContainsSwapped held for any of them.
func NoneInside(things string, swapped bool) error { return &OutsideError{things, swapped} }

// OutsideError says that an area misses a source. The fault is the area's, and not the source's.
type OutsideError struct {
	things  string
	swapped bool
}

func (e *OutsideError) Error() string {
	text := "the area holds no " + e.things
	if e.swapped {
		text += ", but would with latitude and longitude swapped: write the longitude first, as in WEST,SOUTH,EAST,NORTH"
	}
	return text
}
