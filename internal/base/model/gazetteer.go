package model

import "github.com/hubwalk/hubwalk/internal/base/geo"

// Gazetteer holds the names of the streets and of the entrances. No search reads it.
type Gazetteer struct {
	// Names starts with the empty one, unless there are none at all.
	Names []string
	// Places has a list for each name of the map: a point on each of the separate streets that bear it, the largest first.
	Places Lists[geo.Point]
	Spots  []Spot
}

// NameID is an index into Gazetteer.Names.
type NameID int32

// NoName stands for the empty name.
const NoName NameID = 0

// Spot is a point of the streets that directions mention: an entrance with a name, or else a lift.
type Spot struct {
	Point    geo.Point
	Entrance NameID
}

// Description is what directions say of a way.
type Description struct {
	Name NameID
	Kind WayKind
}

// WayKind says what sort of thing a way is. The numbers are stored.
type WayKind uint8

// The kinds of way.
const (
	PathWay WayKind = iota
	StreetWay
	MainStreetWay // from tertiary roads up
	StepsWay
	EscalatorWay
	LiftWay
	CrossingWay
	SquareWay
	StationWay
)

// IsStreet reports whether it is a street, main or not.
func (k WayKind) IsStreet() bool { return k == StreetWay || k == MainStreetWay }
