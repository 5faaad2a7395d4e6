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

// The details of a line.
const (
	LineTextColor = iota
	LineAgencyID
	LineDetailTexts
)

// The texts of a terminus.
const (
	TerminusID = iota
	TerminusName
	TerminusTexts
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

	TripDirection, TripLead, TripBikes narrow.Ints // per trip; absent if all would be 0

	// These tables are absent if all their texts would be empty.
	Codes, LineDetails, ShortNames, Termini texts.Table // per place, line, trip and terminus

	TerminusPoints []geo.Point
	TripTerminus   narrow.Ints // per trip that goes on after its last call: its terminus plus 1
}

// Terminus returns the number of a trip's real last stop among the termini, unless that is its last call.
func (n *Names) Terminus(trip TripID) (int, bool) {
	i := ofTrip(n.TripTerminus, trip)
	return i - 1, i > 0
}

// TextCounts returns how many strings each table of names must hold.
func (n *Network) TextCounts() map[*texts.Table]int {
	names, m := &n.Names, &n.Meta
	counts := map[*texts.Table]int{
		&names.Places: len(names.Points) * PlaceTexts, &names.Lines: m.Lines * LineTexts, &names.Trips: m.Trips * TripTexts,
		&names.Codes: len(names.Points), &names.LineDetails: m.Lines * LineDetailTexts, &names.ShortNames: m.Trips,
		&names.Termini: len(names.TerminusPoints) * TerminusTexts,
	}
	for _, table := range []*texts.Table{&names.Codes, &names.LineDetails, &names.ShortNames} {
		if table.Len() == 0 {
			counts[table] = 0
		}
	}
	return counts
}

// Direction returns a trip's direction_id.
func (n *Names) Direction(trip TripID) model.Direction {
	return model.Direction(ofTrip(n.TripDirection, trip))
}

// Bikes returns a trip's bikes_allowed.
func (n *Names) Bikes(trip TripID) model.Accessibility {
	return model.Accessibility(ofTrip(n.TripBikes, trip))
}

// Lead returns for how long a trip has been under way when it leaves its first call.
// That is 0 unless it starts outside the area of the build, or is a later part of another.
func (n *Names) Lead(trip TripID) model.Seconds { return model.Seconds(ofTrip(n.TripLead, trip)) }
