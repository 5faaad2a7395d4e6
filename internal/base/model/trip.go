package model

import "github.com/hubwalk/hubwalk/internal/base/geo"

// Direction is the direction_id of a trip.
type Direction uint8

// The directions.
const (
	NoDirection Direction = iota
	Direction0
	Direction1
)

// DirectionOf returns the direction with an id, or NoDirection.
func DirectionOf(id uint32) Direction {
	if id > 1 {
		return NoDirection
	}
	return Direction0 + Direction(id)
}

// Cut says which calls of a trip lie outside the area of the build. The zero value is a whole trip.
type Cut struct {
	Start, Middle, End bool
	Lead               Seconds // from its real first departure to the first that is kept
}

// Terminus is the last stop of a trip. The network need not have it.
type Terminus struct {
	ID, Name string
	Point    geo.Point
}

// SameAs names the trip of an earlier feed that makes the same runs. The zero value names none.
type SameAs struct {
	Trip string
	Days int16 // by how many days the service days of that trip are later
}

// IsDuplicate reports whether nobody rides the trip, because another feed has its runs.
// Its links and its block hold for those.
func (t *Trip) IsDuplicate() bool { return t.SameAs.Trip != "" }

// SameStop is a stop of a trip that is a duplicate, and the stop at which the trip that is kept calls instead.
type SameStop struct{ Duplicate, Kept StopID }
