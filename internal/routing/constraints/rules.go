// Package constraints is all that the searches know of the operators' rules for changing, and of staying seated.
//
// A hub forgets where a walk began, and a rule depends on just that. So a search walks as in the paper, and also takes
// every stated time that might apply at its word. That gives each stop a time that is never too late. Meanwhile this
// package keeps the search's arrivals by vehicle. Before the search gets on a vehicle at a constrained stop, it asks
// whether one of those arrivals really may. Few boardings improve anything, so few are asked about.
//
//   - Rules says what one change takes.
//   - Times serves the searches that keep one time per stop, and Rounds adds what HLRaptor needs.
//   - Bags serves those that keep several labels per stop.
//   - SingleRuns lists the runs that a scan of their route would miss.
//
// Like a search, the package speaks as if time ran forward.
package constraints

import (
	"iter"
	"sync"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/base/tuning"
	"github.com/hubwalk/hubwalk/internal/routing/route"
)

// Walks are the walks between rides of one street profile.
type Walks struct {
	Labels     *index.Labeling
	Restricted bool // whether those are the labels of the transfer graph
	// NoThroughWalk lists the stops through which no walk passes. Whoever rides to one may walk on, and whoever walks to one may not.
	NoThroughWalk []model.StopID
	// KeepArrivals treats every stop so, and has a search record its earliest arrival by vehicle at each.
	KeepArrivals bool
	// MustFit makes a stated time only a least time.
	MustFit bool
	// HasSlack says that the rules' slack was computed for these labels.
	HasSlack bool
}

// Rules are the rules of a timetable and of all its views, as they bear on some walks. They may be shared by goroutines.
type Rules struct {
	walks Walks
	rules *index.Rules
	// The summaries are made when a search first needs them.
	withSlack, withoutSlack func() *summary
	keepingArrivals         func() *Rules
}

// New returns the rules of a timetable for some walks.
func New(t *index.Timetable, walks Walks) *Rules {
	r := &Rules{walks: walks, rules: &t.Rules}
	r.withSlack = sync.OnceValue(func() *summary { return r.summarize(true) })
	r.withoutSlack = sync.OnceValue(func() *summary { return r.summarize(false) })
	r.keepingArrivals = sync.OnceValue(func() *Rules {
		walks.KeepArrivals = true
		return New(t, walks)
	})
	return r
}

// KeepingArrivals returns the same rules with Walks.KeepArrivals. They serve a search to all stops whose last walks
// cannot follow another walk.
func (r *Rules) KeepingArrivals() *Rules { return r.keepingArrivals() }

// Gap is what a change from one ride to the next takes.
type Gap struct {
	Time model.Seconds // from the arrival to the departure, but for the board slack; model.Never or more if it cannot be made
	Walk model.Seconds // the part of that which counts as walking
}

// End is one end of a change.
type End struct {
	Stop model.StopID
	Who  index.Identity
}

// Gap returns what a change takes, forward in time, given the walk between its stops and the change time at the second.
func (r *Rules) Gap(from, to End, walk, change model.Seconds) Gap {
	constraint := index.Usual
	if r.rules.Any() {
		constraint = r.rules.Decide(&r.rules.Alighting, from.Stop, from.Who, to.Stop, to.Who)
	}
	return r.gap(constraint, walk, change)
}

// gap is all that a rule means to a search.
func (r *Rules) gap(constraint index.Constraint, walk, change model.Seconds) Gap {
	switch stated := model.Seconds(constraint); {
	case constraint == index.Usual:
		return Gap{walk + change, walk}
	case r.walks.MustFit:
		return Gap{max(stated, walk), walk}
	default:
		return Gap{stated, min(stated, walk)}
	}
}

// Stated yields the stops to which some rule states a time from a stop, for whichever vehicles, with that time.
// A search that only makes bounds takes these, and lets no rule forbid anything.
func (r *Rules) Stated(from model.StopID, backward bool) iter.Seq2[model.StopID, model.Seconds] {
	return func(yield func(model.StopID, model.Seconds) bool) {
		if off := Side(r.rules, backward); r.rules.Has(off, from) {
			r.rules.Stated(off, from)(yield)
		}
	}
}

// Side returns a timetable's rules by the end at which a search gets off.
func Side(rules *index.Rules, backward bool) *index.RuleSide {
	if backward {
		return &rules.Boarding
	}
	return &rules.Alighting
}

// Settings say how a search keeps the rules.
type Settings struct {
	Rules     *Rules
	Timetable *index.Timetable
	Backward  bool
	Change    model.Seconds // only a network without rules has stops with change times of their own
	SlackOn   model.Seconds // the board slack that is paid on getting on
	Switches  *tuning.Switches
}

// Boarding is a search's wish to get on a vehicle after another.
type Boarding struct {
	End
	Latest model.Seconds // by when one must be ready
	Before route.RideID  // only the rides with a lower number count
}

func (s *Settings) boarding(r *route.Route, run, position int, before route.RideID) Boarding {
	return Boarding{End{r.Calls[position].Stop(), r.Identity(run)}, r.Time(r.On(run), position) - s.SlackOn, before}
}
