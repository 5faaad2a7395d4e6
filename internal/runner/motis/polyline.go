package motis

import (
	"github.com/twpayne/go-polyline"

	"github.com/hubwalk/hubwalk/transit"
)

// encodedPolyline is a path in Google's encoding.
type encodedPolyline struct {
	Points    string `json:"points"`
	Precision int    `json:"precision"`
	Length    int    `json:"length"`
}

const precision = 6

var codec = polyline.Codec{Dim: 2, Scale: 1e6}

func encodePath(path []transit.Position) encodedPolyline {
	flat := make([]float64, 0, 2*len(path))
	for _, p := range path {
		flat = append(flat, p.Lat, p.Lon)
	}
	points, _ := codec.EncodeFlatCoords(make([]byte, 0, 2*len(flat)), flat) // it fails only for an odd count
	return encodedPolyline{string(points), precision, len(path)}
}
