package model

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
}
