package streets

import (
	"bytes"
	"encoding/binary"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/hubwalk/hubwalk/internal/base/geo"
)

// The deltas have varints of every length, may stop in the middle of one, and may be followed by other bytes.
func TestSegmentsReadVarintsOfAnyLength(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 2000 {
		var stored []byte
		for range r.IntN(12) {
			stored = binary.AppendVarint(stored, int64(r.Uint64())>>(28+r.IntN(36)))
		}
		deltas := stored[:r.IntN(len(stored)+1)]

		var got, want []geo.Point
		for at, reader := (geo.Point{}), bytes.NewReader(deltas); ; want = append(want, at) {
			north, _ := binary.ReadVarint(reader)
			east, err := binary.ReadVarint(reader)
			if err != nil {
				break
			}
			at = geo.Point{Lat: at.Lat + int32(north), Lon: at.Lon + int32(east)}
		}
		for s := (segments{last: temperate, deltas: deltas}); s.next(); {
			got = append(got, s.b)
		}
		if want = append(want, temperate); !slices.Equal(got, want) {
			t.Fatalf("% x gives %v, want %v", deltas, got, want)
		}
	}
}
