package model

import "slices"

// Model says how stops join the streets, and what a feed's rules mean.
type Model string

// The models. An empty one is Paper.
const (
	Paper Model = "paper" // the paper's network, with no rules for changing
	Rider Model = "rider" // only journeys that a person can make
)

// RuleKind is the transfer_type of a row of transfers.txt.
type RuleKind uint8

// The kinds of rule, with their numbers in GTFS.
const (
	UsualChange   RuleKind = iota // the walk and the change time, as if there were no rule
	TimedChange                   // no time at all
	MinimumChange                 // Rule.Time, and nothing on top
	BannedChange
)

// NoLine is the Line of a rule's end that names none.
const NoLine LineID = -1

// RuleEnd is what a rule says of one of the two rides.
type RuleEnd struct {
	Stop    StopID    // unless it names a station
	Station StationID // or NoStation
	Line    LineID    // or NoLine
	Trip    string    // the ID of a trip, or empty
}

// Rule governs the changes from one ride to the next that match both its ends. Of several, the most specific wins.
type Rule struct {
	From, To RuleEnd
	Kind     RuleKind
	Time     Seconds // of a MinimumChange; otherwise 0
	Days     DaySet  // it holds only for arriving runs of these service days
}

// DaySet is EveryDay, or an index into Timetable.DaySets plus 1.
type DaySet int32

// EveryDay is the Days of a row that names no service.
const EveryDay DaySet = 0

// Holds reports whether a service day is in a set.
func (t *Timetable) Holds(set DaySet, day int16) bool {
	if set == EveryDay {
		return true
	}
	_, found := slices.BinarySearch(t.DaySets[set-1], day)
	return found
}

// Ways returns the rules and, as timed changes, the SameStops in both directions: all that vouches for a way
// between two stops. Those of SameStops govern no change.
func (t *Timetable) Ways() []Rule {
	ways := slices.Clip(t.Rules)
	for _, pair := range t.SameStops {
		a, b := RuleEnd{Stop: pair.Duplicate, Station: NoStation, Line: NoLine}, RuleEnd{Stop: pair.Kept, Station: NoStation, Line: NoLine}
		ways = append(ways, Rule{From: a, To: b, Kind: TimedChange}, Rule{From: b, To: a, Kind: TimedChange})
	}
	return ways
}

// ForAllTrips reports whether the rule names no trip and no line.
func (r Rule) ForAllTrips() bool {
	return r.From.Trip == "" && r.To.Trip == "" && r.From.Line == NoLine && r.To.Line == NoLine
}

// IsTransfer reports whether the rule vouches for a way between its stops, and so is an edge of the transfer graph.
func (r Rule) IsTransfer() bool { return r.Kind == TimedChange || r.Kind == MinimumChange }

// TripLink says whether one may stay seated from a trip into another: a row of type 4, or if Forbidden of type 5.
type TripLink struct {
	From, To  string // the IDs of trips
	Forbidden bool
	Days      DaySet // it holds only for the runs of From on these service days
	// BeforeEnd counts the calls that From makes after the place, and AfterStart those that To has made before it.
	// Each trip has a ride on its side of the place.
	BeforeEnd, AfterStart int32
}
