package geo

import "math"

const (
	metresPerUnit = EarthRadius * radiansPerUnit
	fullTurn      = 2 * HalfTurn
)

// Plane is a flat map in metres around an origin, accurate within a few kilometres of it.
type Plane struct {
	origin Point
	east   float64 // metres per unit of longitude
}

// Around returns the plane whose origin is p.
func Around(p Point) Plane {
	return Plane{origin: p, east: metresPerUnit * max(math.Cos(Radians(p.Lat)), 1e-9)}
}

// Scale returns the metres in a unit of longitude, and in one of latitude.
func (pl Plane) Scale() (east, north float64) { return pl.east, metresPerUnit }

// XY returns how far p lies to the east and to the north of the origin.
func (pl Plane) XY(p Point) (x, y float64) {
	return wrap(float64(p.Lon)-float64(pl.origin.Lon)) * pl.east, (float64(p.Lat) - float64(pl.origin.Lat)) * metresPerUnit
}

// Point is the inverse of XY.
func (pl Plane) Point(x, y float64) Point {
	lat := min(max(float64(pl.origin.Lat)+y/metresPerUnit, -fullTurn/4), fullTurn/4)
	lon := math.Remainder(float64(pl.origin.Lon)+x/pl.east, fullTurn)
	return Point{int32(math.Round(lat)), int32(math.Round(lon))}
}

// Nearest returns the point of the segment from a to b that is nearest to the origin.
func (pl Plane) Nearest(a, b Point) (x, y float64) {
	ax, ay := pl.XY(a)
	dx, dy := wrap(float64(b.Lon)-float64(a.Lon))*pl.east, (float64(b.Lat)-float64(a.Lat))*metresPerUnit
	if dx == 0 && dy == 0 {
		return ax, ay
	}
	along := min(max(-(ax*dx+ay*dy)/(dx*dx+dy*dy), 0), 1)
	return ax + along*dx, ay + along*dy
}

// wrap takes a difference of longitudes the short way round.
func wrap(units float64) float64 {
	switch {
	case units > fullTurn/2:
		return units - fullTurn
	case units < -fullTurn/2:
		return units + fullTurn
	}
	return units
}

// Between returns the point at a share of the way from a to b, on a straight line that takes the short way round the Earth.
func Between(a, b Point, share float64) Point {
	north, east := float64(b.Lat)-float64(a.Lat), wrap(float64(b.Lon)-float64(a.Lon))
	return Point{int32(math.Round(float64(a.Lat) + share*north)), int32(math.Round(wrap(float64(a.Lon) + share*east)))}
}

// Bearing returns the direction from a to a point b near it, in degrees clockwise from north, from -180 to 180.
func Bearing(a, b Point) float64 { return math.Atan2(Around(a).XY(b)) * 180 / math.Pi }
