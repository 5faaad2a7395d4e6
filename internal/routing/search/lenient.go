package search

import (
	"errors"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// A lenient search takes the rules that let one change sooner, and ignores those that forbid or delay a change. It finds
// all that a strict one does, or better, so an answer of its that breaks no rule is exact. And since walks then prune
// as in the paper, the ledger has to watch only the stops of stated times, and the terminals.

// ErrForbidden means that the answer of a lenient search breaks a rule.
var ErrForbidden = errors.New("a journey breaks a rule for changing")

// Leniently runs a search of the query that fills journeys: first as a lenient one, and then if need be as a strict one.
func (q *Query) Leniently(journeys *Journeys, search func() error) error {
	q.Lenient = true
	err := search()
	if q.Lenient = false; errors.Is(err, ErrForbidden) {
		journeys.Reset()
		return search()
	}
	return err
}

// A lenient search saves about a fifth, so it has to be right four times in five. That is likely while no more than
// one call in watchedShare is at a watched stop, or so few that trying costs next to nothing.
const watchedShare, fewWatched = 16, 32

// watch returns a timetable's calls, with both boarding rules set at the watched stops so that no quick test passes
// over them. It returns none if a lenient search is unlikely to pay.
func (t *traits) watch(old []index.Call, timetable *index.Timetable) []index.Call {
	if rules := &timetable.Rules; rules.Named() || len(rules.Alighting.Rules.Items) > len(timetable.Change)+fewWatched {
		return old[:0]
	}
	calls, watched := append(old[:0], timetable.Calls.Items...), 0
	for i, call := range calls {
		if t.watched(call.Stop()) {
			calls[i], watched = call|index.NoBoarding|index.NoAlighting, watched+1
		}
	}
	if watched > max(len(calls)/watchedShare, fewWatched) {
		return calls[:0]
	}
	return calls
}

func (t *traits) watched(stop model.StopID) bool {
	return (t.alighting.ofStop[stop]|t.boarding.ofStop[stop])&(states|terminal) != 0
}

// Watches reports whether a search is lenient, and has to tell the ledger of arrivals at a stop even so.
func (l *Ledger) Watches(stop model.StopID) bool { return l.lenient && l.traits.watched(stop) }

// Keeps reports whether the ledger has to be told of an arrival at a stop.
func (l *Ledger) Keeps(stop model.StopID) bool { return l.Strict || l.Watches(stop) }

// Calls returns the timetable's, for the quick tests of a search. See traits.watch.
func (l *Ledger) Calls() []index.Call {
	if l.lenient {
		return l.traits.calls
	}
	return l.q.Timetable.Calls.Items
}

// breaksRule reports whether a journey has too little time for one of its changes.
func (t *Trail) breaksRule(q *Query, rides []Ride) bool {
	rules := &q.Timetable.Rules
	for i, ride := range rides[1:] {
		_, alight := rides[i].Ends(q.Timetable)
		if !ride.Seated && rules.Has(&rules.Alighting, alight.Stop) {
			if board, _ := ride.Ends(q.Timetable); alight.Time+t.between(q, rides[i], ride).Time+q.Slack > board.Time {
				return true
			}
		}
	}
	return false
}
