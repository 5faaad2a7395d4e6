package streets

import (
	"math"

	"github.com/hubwalk/hubwalk/internal/base/geo"
)

// flatRange is how far a flat map is trusted, in metres, at the equator. It shrinks towards the poles,
// so that the map's error stays well under a metre.
const flatRange = 2000

// ruler measures squared distances from an origin: quickly on a flat map, which is right close by,
// or along great circles, which is right anywhere.
type ruler struct {
	origin geo.Point
	plane  geo.Plane
	curved bool
	wraps  bool // the short way to a street, or along one, may cross the antimeridian
}

// place sets the origin, for measuring to streets that lie within some bounds.
func (r *ruler) place(origin geo.Point, bounds box) {
	bounds = bounds.with(origin)
	r.origin, r.plane, r.wraps = origin, geo.Around(origin), int64(bounds.high.Lon)-int64(bounds.low.Lon) >= geo.HalfTurn
}

// flatRange returns the squared distance up to which the flat map is trusted.
func (r *ruler) flatRange() float64 {
	east, north := r.plane.Scale()
	return flatRange * flatRange * east / north
}

// isPlain reports whether distances follow from the differences of coordinates alone.
func (r *ruler) isPlain() bool { return !r.curved && !r.wraps }

// toBox is never more than toSegment for a segment in the box.
func (r *ruler) toBox(b box) float64 {
	if b.empty() {
		return math.Inf(1)
	}
	lon := b.nearestMeridian(r.origin.Lon)
	if r.curved {
		return r.toMeridian(lon, b.low.Lat, b.high.Lat)
	}
	x, y := r.plane.XY(geo.Point{Lat: min(max(r.origin.Lat, b.low.Lat), b.high.Lat), Lon: lon})
	return x*x + y*y
}

// toMeridian measures to a stretch of a meridian. Its nearest point is an end, or where a great circle
// from the origin meets it at a right angle.
func (r *ruler) toMeridian(lon, south, north int32) float64 {
	sin, cos := math.Sincos(geo.Radians(r.origin.Lat))
	meeting := math.Atan2(sin, cos*math.Cos(geo.Radians(lon)-geo.Radians(r.origin.Lon))) / geo.Radians(1)
	nearest := math.Inf(1)
	for _, lat := range [...]int32{south, north, int32(min(max(meeting, float64(south)), float64(north)))} {
		nearest = min(nearest, geo.Distance(r.origin, geo.Point{Lat: lat, Lon: lon}))
	}
	return nearest * nearest
}

// isBeyond reports whether a segment is surely more than a squared distance away, by its box and a unit for rounding.
func (r *ruler) isBeyond(a, b geo.Point, squared float64) bool {
	east, north := r.plane.Scale()
	x := gap(int64(r.origin.Lon), int64(min(a.Lon, b.Lon))-1, int64(max(a.Lon, b.Lon))+1) * east
	y := gap(int64(r.origin.Lat), int64(min(a.Lat, b.Lat))-1, int64(max(a.Lat, b.Lat))+1) * north
	return x*x+y*y > squared && r.isPlain()
}

func (r *ruler) toSegment(a, b geo.Point) float64 {
	if r.curved {
		metres := geo.Distance(r.origin, r.foot(a, b))
		return metres * metres
	}
	x, y := r.plane.Nearest(a, b)
	return x*x + y*y
}

// foot returns the point of a segment that is nearest to the origin.
func (r *ruler) foot(a, b geo.Point) geo.Point {
	if !r.curved {
		return r.plane.Point(r.plane.Nearest(a, b))
	}
	if a == b {
		return a
	}
	// A segment is short, so its chord through the Earth tells how far along it the foot is.
	p, u, v := inSpace(r.origin), inSpace(a), inSpace(b)
	var along, length, facing float64
	for i := range p {
		along += (p[i] - u[i]) * (v[i] - u[i])
		length += (v[i] - u[i]) * (v[i] - u[i])
		facing += p[i] * u[i]
	}
	// On the far side of the Earth a segment bulges away, and its nearest point is an end.
	if along <= 0 || facing < 0 && along < length/2 {
		return a
	}
	if along >= length || facing < 0 {
		return b
	}
	plane := geo.Around(a)
	x, y := plane.XY(b)
	return plane.Point(x*along/length, y*along/length)
}

// inSpace returns a position on the unit sphere.
func inSpace(p geo.Point) [3]float64 {
	sinLat, cosLat := math.Sincos(geo.Radians(p.Lat))
	sinLon, cosLon := math.Sincos(geo.Radians(p.Lon))
	return [3]float64{cosLat * cosLon, cosLat * sinLon, sinLat}
}
