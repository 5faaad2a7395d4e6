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

const (
	// forkDegrees is by how much a way must be straighter than another, for everyone to take it for the way on.
	forkDegrees = 15
	// turnMetres is over how much of the walk, on each side, a turn is measured. That takes in a rounded corner.
	turnMetres = 20
)

// turn returns the angle from one piece into a later one, and whether one who was told nothing might go wrong there.
func (w *Writer) turn(before, after piece) (angle float64, isChoice bool) {
	angle = w.angle(before, after)
	adjoins := before.end == after.start // or else short pieces lie between them
	switch {
	case adjoins && !w.Corners[after.start].Junction && before.Unmapped == after.Unmapped, w.Corners[before.end].Way.Kind == model.StraightWay:
		return angle, false
	case math.Abs(angle) >= TurnDegrees:
		return angle, true
	case before.AcrossSquare || after.AcrossSquare, !adjoins && after.Way.Name != model.NoName, after.start == after.end:
		return angle, false
	}
	// At a fork, the turn is to the side on which the way lies, however straight it is.
	arriving, ahead := w.arriving(before), w.pointAt(min(w.metres[after.start]+streets.SightMetres, w.metres[after.end]))
	for _, corner := range w.Corners[before.end : after.start+1] {
		own := difference(arriving, geo.Bearing(corner.Point, ahead))
		for _, branch := range corner.Branches {
			if other := difference(arriving, branch.Bearing); misleads(branch.Way, other, after.Way, own) {
				return math.Copysign(max(math.Abs(angle), SlightDegrees), own-other), true
			}
		}
	}
	return angle, false
}

// misleads reports whether a branch may be taken for the way on: one like it that is about as straight,
// or one that is no lesser and clearly straighter.
func misleads(branch model.Description, branchAngle float64, way model.Description, angle float64) bool {
	straighter := math.Abs(angle) - math.Abs(branchAngle)
	if isOneWay(branch, way) {
		return straighter > -forkDegrees && math.Abs(angle-branchAngle) >= forkDegrees
	}
	return straighter >= SlightDegrees && (branch.Kind.IsStreet() || !way.Kind.IsStreet())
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
	return geo.Bearing(w.Corners[p.start].Point, w.pointAt(min(w.metres[p.start]+turnMetres, w.metres[p.end])))
}

// arriving returns the direction in which it ends.
func (w *Writer) arriving(p piece) float64 {
	return geo.Bearing(w.pointAt(max(w.metres[p.end]-turnMetres, w.metres[p.start])), w.Corners[p.end].Point)
}

// pointAt returns where the walk is after some metres.
func (w *Writer) pointAt(metres float64) geo.Point {
	i := min(max(sort.SearchFloat64s(w.metres, metres), 1), len(w.metres)-1)
	if w.metres[i] <= metres {
		return w.Corners[i].Point
	}
	return geo.Between(w.Corners[i-1].Point, w.Corners[i].Point, (metres-w.metres[i-1])/(w.metres[i]-w.metres[i-1]))
}
