package constraints

import (
	"errors"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
)

// The speed-up lenient-first. A lenient search takes the rules that let one change sooner, and ignores those that forbid
// or delay a change. It finds all that a strict one does, or better, so an answer of its that breaks no rule is exact.
// Its walks prune as in the paper, and only the few Watched stops cost it anything.

// ErrForbidden means that the answer of a lenient search breaks a rule.
var ErrForbidden = errors.New("a journey breaks a rule for changing")

// LenientFirst runs a search as a lenient one and, if that ends with ErrForbidden, again as a strict one.
func LenientFirst(search func(lenient bool) error) error {
	if err := search(true); !errors.Is(err, ErrForbidden) {
		return err
	}
	return search(false)
}

// A lenient search saves about a fifth, so it has to be right four times in five. That is likely while no more than
// one call in watchedShare is at a Watched stop, or so few that trying costs next to nothing.
const watchedShare, fewWatched = 16, 32

// watch remembers from search to search whether leniency pays on a timetable.
type watch struct {
	rules     *Rules
	timetable *index.Timetable
	calls     []index.Call // as Times.Calls returns them; none if leniency does not pay
}

func (w *watch) pays(s Settings, d *direction) bool {
	if w.rules != s.Rules || w.timetable != s.Timetable {
		w.rules, w.timetable, w.calls = s.Rules, s.Timetable, markWatched(w.calls, s.Timetable, d.lenient)
	}
	return len(w.calls) > 0
}

func markWatched(old []index.Call, t *index.Timetable, traits []Traits) []index.Call {
	if t.Rules.Named() || len(t.Rules.Alighting.Rules.Items) > len(traits)+fewWatched {
		return old[:0]
	}
	calls, watched := append(old[:0], t.Calls.Items...), 0
	for i, call := range calls {
		if traits[call.Stop()].Has(Watched) {
			calls[i] |= index.NoBoarding | index.NoAlighting
			watched++
		}
	}
	if watched > max(len(calls)/watchedShare, fewWatched) {
		return calls[:0]
	}
	return calls
}

// Lenient reports whether the search's journeys have to be checked against the rules.
func (t *Times) Lenient() bool { return t.lenient }

// Calls returns the timetable's calls for a search's quick tests, which never pass over a call with a boarding rule.
// Those at Watched stops are given both.
func (t *Times) Calls() []index.Call {
	if t.lenient {
		return t.watch.calls
	}
	return t.settings.Timetable.Calls.Items
}
