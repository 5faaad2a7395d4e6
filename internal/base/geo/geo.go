// Package geo measures distances on the Earth, in metres.
package geo

import "math"

const (
	// EarthRadius is the mean radius, in metres.
	EarthRadius = 6371008.8
	// unitsPerDegree is the precision of OpenStreetMap, about a centimetre.
	unitsPerDegree = 1e7
	// HalfTurn is 180 degrees, in the units of a Point.
	HalfTurn       = 1_800_000_000
	radiansPerUnit = math.Pi / HalfTurn
)

// Point is a position in units of 1e-7 degrees.
type Point struct{ Lat, Lon int32 }

// Nowhere stands for an unknown position.
var Nowhere = Point{Lat: math.MinInt32, Lon: math.MinInt32}

// FromDegrees returns the point at lat, lon, or Nowhere if there is none on Earth.
func FromDegrees(lat, lon float64) Point {
	if math.Abs(lat) <= 90 && math.Abs(lon) <= 180 {
		return Point{int32(math.Round(lat * unitsPerDegree)), int32(math.Round(lon * unitsPerDegree))}
	}
	return Nowhere
}

// Degrees returns the latitude and the longitude.
func (p Point) Degrees() (lat, lon float64) {
	return float64(p.Lat) / unitsPerDegree, float64(p.Lon) / unitsPerDegree
}

// Radians converts a latitude or a longitude of a Point.
func Radians(units int32) float64 { return float64(units) * radiansPerUnit }

// Distance returns the great-circle distance in metres.
func Distance(a, b Point) float64 {
	north := math.Sin((float64(b.Lat) - float64(a.Lat)) * radiansPerUnit / 2)
	east := math.Sin((float64(b.Lon) - float64(a.Lon)) * radiansPerUnit / 2)
	h := north*north + math.Cos(Radians(a.Lat))*math.Cos(Radians(b.Lat))*east*east
	return 2 * EarthRadius * math.Asin(math.Sqrt(min(h, 1)))
}

// Speed is a walking speed in km/h.
type Speed float64

// Seconds returns the time that it takes to walk a distance, not rounded.
func (s Speed) Seconds(metres float64) float64 { return metres * 3.6 / float64(s) }

// Metres returns the distance walked in a time.
func (s Speed) Metres(seconds float64) float64 { return seconds * float64(s) / 3.6 }
