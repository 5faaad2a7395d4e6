package directions

import (
	"math"
	"sort"

	"github.com/hubwalk/hubwalk/internal/artifact/streets"
	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// The least angles of the kinds of turn, in degrees. Less than SlightDegrees is straight on.
const (
	SlightDegrees = 20
	TurnDegrees   = 50
	SharpDegrees  = 130
	BackDegrees   = 165
)

// forkDegrees is by how much a way must be straighter than another, for everyone to take it for the way on.
const forkDegrees = 15

// turn returns the angle from one piece into a later one, and whether one who was told nothing might go wrong there.
func (w *Writer) turn(before, after piece) (angle float64, isChoice bool) {
	angle = w.angle(before, after)
	if before.end != after.start { // short pieces lie between them
		return angle, math.Abs(angle) >= TurnDegrees
	}
	corner := &w.Corners[after.start]
	if !corner.Junction || corner.Way.Kind == model.StraightWay {
		return angle, false
	}
	if math.Abs(angle) >= TurnDegrees || before.AcrossSquare || after.AcrossSquare {
		return angle, math.Abs(angle) >= TurnDegrees
	}
	// At a fork, the turn is to the side on which the way lies, however straight it is.
	arriving := w.arriving(before)
	for _, branch := range corner.Branches {
		other := difference(arriving, branch.Bearing)
		if math.Abs(other) < math.Abs(angle)+forkDegrees && isOneWay(branch.Way, after.Way) && math.Abs(angle-other) >= forkDegrees {
			return math.Copysign(max(math.Abs(angle), SlightDegrees), angle-other), true
		}
	}
	return angle, false
}

func (w *Writer) angle(before, after piece) float64 {
	if before.start == before.end || after.start == after.end { // a lift has no direction
		return 0
	}
	return difference(w.arriving(before), w.leaving(after))
}

// difference returns the turn from one bearing to another, from -180 to 180 degrees.
func difference(from, to float64) float64 { return math.Remainder(to-from, 360) }

// leaving returns the direction in which a piece starts.
func (w *Writer) leaving(p piece) float64 {
	return geo.Bearing(w.Corners[p.start].Point, w.pointAt(min(w.metres[p.start]+streets.SightMetres, w.metres[p.end])))
}

// arriving returns the direction in which it ends.
func (w *Writer) arriving(p piece) float64 {
	return geo.Bearing(w.pointAt(max(w.metres[p.end]-streets.SightMetres, w.metres[p.start])), w.Corners[p.end].Point)
}

// pointAt returns where the walk is after some metres.
func (w *Writer) pointAt(metres float64) geo.Point {
	i := min(max(sort.SearchFloat64s(w.metres, metres), 1), len(w.metres)-1)
	if w.metres[i] <= metres {
		return w.Corners[i].Point
	}
	return geo.Between(w.Corners[i-1].Point, w.Corners[i].Point, (metres-w.metres[i-1])/(w.metres[i]-w.metres[i-1]))
}
