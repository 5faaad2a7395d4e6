package streets

import "math"

const (
	// climbUnit is that of Graph.Climbs, in metres.
	climbUnit = 0.1
	// noiseMetres is the least dip or bump that counts. A raster has smaller ones all along a flat street.
	noiseMetres = 10
)

// Climb returns the metres by which a walk rises and falls in all. A part of an edge gets its share of the whole's.
func (g *Graph) Climb(walk []Part) (ascent, descent float64) {
	if len(g.Climbs) == 0 {
		return 0, 0
	}
	var a altimeter
	for _, part := range walk {
		if part.arc == offStreet {
			continue
		}
		share := climbUnit * float64(part.last.share-part.first.share)
		first, second := share*float64(g.Climbs.At(int(part.arc))), -share*float64(g.Climbs.At(int(part.arc^1)))
		if a.trend < 0 { // their order is not stored, and this one makes no bump of its own
			first, second = second, first
		}
		a.move(first)
		a.move(second)
	}
	a.count()
	return a.ascent, a.descent
}

// altimeter sums changes of height. One against the trend counts only once it has come to noiseMetres.
type altimeter struct {
	ascent, descent float64
	trend           float64 // the last change that counted
	pending         float64 // the change since then
}

func (a *altimeter) move(metres float64) {
	a.pending += metres
	if a.pending*a.trend > 0 || math.Abs(a.pending) >= noiseMetres {
		a.count()
	}
}

func (a *altimeter) count() {
	a.ascent, a.descent = a.ascent+max(a.pending, 0), a.descent+max(-a.pending, 0)
	a.trend, a.pending = a.pending, 0
}
