// Package live turns the trip updates of a GTFS Realtime message into the changed runs of a view, and reads its alerts.
// docs/live.md says how each part of the reference is read.
package live

import (
	"cmp"
	"time"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/view"
)

// Reason says why an update was not applied. The texts are shown to users, and promised for good.
type Reason string

// The reasons.
const (
	applied Reason = ""

	Unreadable      Reason = "unreadable"       // it is not valid protobuf, or has a bad date or time
	Unsupported     Reason = "unsupported"      // it names no trip in a way that is known, or has an unknown schedule_relationship
	UnknownTrip     Reason = "unknown_trip"     // no trip of that id runs on the artifact's dates
	UnknownRun      Reason = "unknown_run"      // the trip does not run on that date, or at that time
	OtherRoute      Reason = "other_route"      // its route_id is not that of the trip
	OtherDirection  Reason = "other_direction"  // its direction_id is not
	OtherStart      Reason = "other_start_time" // its start_time is not
	AmbiguousRun    Reason = "ambiguous_run"    // it has no trip_id, and fits several runs
	UnknownCalls    Reason = "unknown_calls"    // it predicts nothing for any call of the trip, or adds a run of under two calls
	NeedsSequences  Reason = "needs_sequences"  // it names calls by stop_sequence alone, which the artifact lacks
	Repeated        Reason = "repeated"         // an earlier update is about the same run
	ImplausibleTime Reason = "implausible_time" // a time is over 12 hours early or a day late, or far outside the artifact's dates
	TooMany         Reason = "too_many"         // the message has changed maxCalls calls already
)

// NoTrip stands for a trip that the artifact lacks.
const NoTrip index.TripID = -1

// Run is a run as a message has it. Its Trip is NoTrip if it has an Own.
type Run struct {
	view.Run
	// ScheduledArrivals and ScheduledDepartures are what its delays count from.
	ScheduledArrivals, ScheduledDepartures []model.Seconds
	Skipped                                []int // the positions of the calls at which it does not halt
	Own                                    *Trip
	// Wheelchair is what the message says of its vehicle, or else the artifact of its trip.
	Wheelchair model.Accessibility
	Bikes      model.Accessibility // as the artifact has it for its trip, or for the one that it copies or replaces
	// Announced is set if it is cancelled, and riders are to be told so. A run that is deleted or replaced just vanishes.
	Announced bool

	timings       []timing // per call
	headsign      string
	stopHeadsigns []string // none, or one per call up to the last that has one
}

// timing says where the times of a call come from.
type timing uint8

const (
	unstated  timing = iota // it comes before the first prediction
	noData                  // it has NO_DATA, or follows a call that has
	held                    // it is unstated, and the vehicle comes late from another run
	predicted               // an update states its times, or a delay that carries on to it
)

func (run *Run) cancelled() bool { return len(run.Calls) == 0 }

// KnowsDeparture reports whether a call's departure is a prediction. If not, it is just the earliest that is possible.
func (run *Run) KnowsDeparture(position int) bool {
	return run.timings[position] == predicted || run.timings[position] == held
}

// KnowsArrival is the same for its arrival.
func (run *Run) KnowsArrival(position int) bool {
	return run.timings[position] == predicted || run.timings[position] == held && position > 0 && run.timings[position-1] == held
}

// Headsign returns what the message says that the vehicle shows at a call, if anything.
func (run *Run) Headsign(position int) string {
	if position < len(run.stopHeadsigns) {
		return cmp.Or(run.stopHeadsigns[position], run.headsign)
	}
	return run.headsign
}

// Trip is one that only a message has.
type Trip struct {
	ID       string
	Line     model.LineID // or model.NoLine
	Copies   index.TripID // the trip whose calls it makes, or NoTrip
	Replaces index.TripID // the trip in whose place it runs, or NoTrip
}

// Batch is what one message says.
type Batch struct {
	Timestamp time.Time // zero if it has none
	// Version is the feed_version of the message, and OwnVersion that of the artifact's feed. Either may be empty.
	Version, OwnVersion string
	Runs                []Run
	Alerts              Alerts
	// BarsWheelchairs is set if some run is not accessible.
	BarsWheelchairs bool

	Matched, Added int            // updates of the timetable's runs, and updates that add one
	Unmatched      map[Reason]int // the other updates
	UnmatchedCalls int            // the stop time updates of those first two that were passed over
}
