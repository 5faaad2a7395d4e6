// Package finding holds what a build has to tell its operator, and the verdict that follows from it.
package finding

import (
	"cmp"
	"slices"
)

// Verdict is how a build has gone. It is also the severity of a finding: the verdict that it alone would give.
type Verdict string

// The verdicts.
const (
	Good    Verdict = "good"
	Check   Verdict = "check" // fit to publish, but someone should look
	Refused Verdict = "refused"
)

// Kind is a stable name for a kind of finding. docs/nightly.md lists them.
type Kind string

// The kinds that the gate finds.
const (
	NobodyBoards  Kind = "nobody_boards"
	Settings      Kind = "settings_changed"
	OwnTrip       Kind = "own_trip"
	CountFell     Kind = "count_fell"
	ShiftedTimes  Kind = "shifted_times"
	SlowerTrips   Kind = "slower_trips"
	WorseWalks    Kind = "worse_walks"
	LostLines     Kind = "lost_lines"
	UnreadableOld Kind = "unreadable_old"
	ThinDate      Kind = "thin_date"
)

// The kinds that show in a build on its own.
const (
	StaleSource Kind = "stale_source"
	RunsOut     Kind = "runs_out"
	Mismatch    Kind = "extract_mismatch"
	OffStreets  Kind = "off_streets"
	IdleDates   Kind = "idle_dates"
	TripsLeft   Kind = "trips_left_out"
	Misplaced   Kind = "misplaced_stop"
	Unread      Kind = "unread_column"
)

var (
	ofGate = []Kind{NobodyBoards, Settings, OwnTrip, CountFell, ShiftedTimes, SlowerTrips, WorseWalks, LostLines, UnreadableOld, ThinDate}
	// byHarm orders findings of one severity. What has just changed comes before what a network has always had.
	byHarm = slices.Concat([]Kind{StaleSource, RunsOut}, ofGate, []Kind{Mismatch, OffStreets, IdleDates, TripsLeft, Misplaced, Unread})
)

// OfGate reports whether the gate finds this kind, and so finds it anew when a candidate is published.
func (k Kind) OfGate() bool { return slices.Contains(ofGate, k) }

// Finding is one thing that is wrong, or may be.
type Finding struct {
	Severity Verdict `json:"severity"`
	Kind     Kind    `json:"kind"`
	Feed     string  `json:"feed,omitempty"` // if it is about one of several
	Message  string  `json:"message"`
	Action   string  `json:"action"` // what to do
}

// Refuses reports whether the finding keeps an artifact from being published.
func (f Finding) Refuses() bool { return f.Severity == Refused }

// Sort puts the worst first.
func Sort(findings []Finding) {
	severities := []Verdict{Refused, Check}
	slices.SortStableFunc(findings, func(a, b Finding) int {
		return cmp.Or(slices.Index(severities, a.Severity)-slices.Index(severities, b.Severity), slices.Index(byHarm, a.Kind)-slices.Index(byHarm, b.Kind))
	})
}
