package srtm

import (
	"encoding/binary"
	"math"
)

// Generate returns the name and the bytes of a tile of 3 arc seconds, whose heights a function gives. NaN is a void.
func Generate(south, west int, height func(lat, lon float64) float64) (name string, data []byte) {
	data = make([]byte, 0, coarseSize)
	for row := range coarseSide {
		for column := range coarseSide {
			metres := height(float64(south+1)-float64(row)/(coarseSide-1), float64(west)+float64(column)/(coarseSide-1))
			if math.IsNaN(metres) {
				metres = math.MinInt16
			}
			data = binary.BigEndian.AppendUint16(data, uint16(int16(math.Round(metres))))
		}
	}
	return corner{south, west}.String() + ".hgt", data
}
