package model

import (
	"strings"
	"unicode"

	"github.com/hubwalk/hubwalk/internal/base/geo"
)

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

// maxName is the most characters of a name. It is OpenStreetMap's own limit.
const maxName = 255

// AsName returns a text as Names holds it: one short line of UTF-8.
func AsName(text string) string {
	words := strings.FieldsFunc(text, func(r rune) bool { return unicode.IsSpace(r) || unicode.IsControl(r) })
	characters := []rune(strings.Join(words, " "))
	return string(characters[:min(len(characters), maxName)])
}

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
	StraightWay // stands in for the streets of a build without a map
)

// IsStreet reports whether it is a street, main or not.
func (k WayKind) IsStreet() bool { return k == StreetWay || k == MainStreetWay }
