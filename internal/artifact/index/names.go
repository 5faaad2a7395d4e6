package index

import (
	"github.com/hubwalk/hubwalk/internal/artifact/narrow"
	"github.com/hubwalk/hubwalk/internal/artifact/texts"
	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// The texts of a place, in the order in which they are stored, and their number.
const (
	PlaceID = iota
	PlaceName
	PlacePlatform
	PlaceTexts
)

// The texts of a line.
const (
	LineID = iota
	LineShortName
	LineLongName
	LineAgency
	LineColor
	LineTexts
)

// The texts of a trip. TripHeadsigns is one headsign, or one per call with HeadsignSeparator between them.
const (
	TripName = iota
	TripHeadsigns
	TripTexts
)

// HeadsignSeparator is the ASCII unit separator.
const HeadsignSeparator = "\x1f"

// Names holds what only answers need. The places are the stops in order of id, so that a stop's place
// is its vertex, and then the stations in order of id.
type Names struct {
	Places, Lines, Trips texts.Table

	Points      []geo.Point               // per place
	StopStation narrow.Ints               // per place that is a stop: its station plus 1, or 0
	Children    model.Lists[model.StopID] // per station
	LineType    []int32                   // per line
	TripLine    narrow.Ints               // per trip

	Sequences     model.Lists[uint32] // the distinct lists of stop_sequence, one value per call
	TripSequences narrow.Ints         // per trip: its list, which may be empty; no array at all if none is known

	TripDirection, TripLead narrow.Ints // per trip; absent if all would be 0
}

// Direction returns a trip's direction_id.
func (n *Names) Direction(trip TripID) model.Direction {
	return model.Direction(ofTrip(n.TripDirection, trip))
}

// Lead returns for how long a trip has been under way when it leaves its first call.
// That is 0 unless it starts outside the area of the build.
func (n *Names) Lead(trip TripID) model.Seconds { return model.Seconds(ofTrip(n.TripLead, trip)) }
