package search

import (
	"github.com/hubwalk/hubwalk/internal/artifact/hublist"
	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/artifact/landmark"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/lanes"
)

// Cost is what a search minds besides time, if anything. Less is better.
type Cost int64

// Arrival is where and when a search got off a vehicle. Going backward, its time includes the board slack.
type Arrival struct {
	Label LabelID
	Stop  model.StopID
	Time  model.Seconds
	Who   index.Identity
	Cost  Cost
}

// entry is an arrival in the list of its stop.
type entry struct {
	Arrival
	party index.Party // the narrowest that a rule at the stop knows it by
	older int32
}

const noEntry = -1

// Ledger is how a search obeys the rules for changing, although a hub forgets where a walk began.
//
// The search walks as in the paper, as if there were no rules, and also takes each stated time that might
// apply at its word. That gives every stop a time which is never too late. Meanwhile the ledger keeps the
// arrivals by vehicle, and before the search gets on a vehicle where rules lead, it asks the ledger whether
// one of those really may (admit.go). Few boardings improve anything, so few are asked about.
// A lenient search asks less still (lenient.go).
//
// Like a search, it speaks as if time ran forward. The zero value is ready for Reset.
type Ledger struct {
	// Active is false if there is nothing to keep: no rule, and no stop that walks may not pass.
	Active bool
	// Strict is set if it is active, and the search is not lenient.
	Strict bool
	// Needless is, per stop, the time from which one more arrival is of no use, if cost plays no part.
	// A walk under a rule does not lower it: whoever comes by vehicle may be allowed what the walker is not.
	Needless []model.Seconds
	// Promised is, per stop, the earliest time that a rule might let one board there.
	Promised []model.Seconds

	lenient   bool
	governing trait // of the stops where a boarding is asked about

	q       *Query
	rules   *index.Rules
	off, on *index.RuleSide
	labels  index.Labeling

	entries []entry
	newest  []int32         // per stop: its first entry
	soonest []model.Seconds // per block of stops: the least time of an entry
	first   model.Seconds   // the least of all
	traits  traits
	meter   Meter
	stating []stating // scratch
	fallen  lanes.Set // scratch
}

// Reset starts a search.
func (l *Ledger) Reset(q *Query) {
	l.q, l.rules, l.entries = q, &q.Timetable.Rules, l.entries[:0]
	l.off, l.on = q.Sides()
	l.Strict, l.lenient = false, false
	if l.Active = l.rules.Any() || len(q.Terminals) > 0; !l.Active {
		return
	}
	stops := len(q.Access)
	l.labels, l.first = q.Labeling(), model.Never
	l.newest, l.soonest = Fill(l.newest, stops, noEntry), Fill(l.soonest, stops/hublist.Lanes, model.Never)
	l.traits.use(q)
	if l.lenient = q.Lenient && len(l.traits.calls) > 0; l.lenient {
		l.governing = states
	} else {
		l.Strict, l.governing = true, ruled
	}
	// No rule governs a first walk, so whoever rides to a stop later needs a stated time or a terminal to be better off.
	l.Needless, l.Promised = q.Seed(l.Needless), Fill(l.Promised, stops, model.Never)
	for _, s := range l.traits.off.special {
		l.Needless[s.stop] = min(l.Needless[s.stop]+s.saves, model.Never)
	}
}

// Terminal reports whether an arrival by vehicle has to walk on from a stop that was reached earlier on foot.
func (l *Ledger) Terminal(stop model.StopID) bool {
	return l.Active && l.traits.off.ofStop[stop]&terminal != 0
}

// Governs reports whether a rule leads to a stop, so that boarding there has to be asked about.
func (l *Ledger) Governs(stop model.StopID) bool {
	return l.Active && l.traits.on.ofStop[stop]&l.governing != 0
}

// Binds reports whether a rule from a stop may take much longer than its walk.
func (l *Ledger) Binds(stop model.StopID) bool {
	return l.Strict && l.traits.off.ofStop[stop]&binds != 0
}

// States reports whether a rule from a stop states a time, which may be less than any change takes.
func (l *Ledger) States(stop model.StopID) bool {
	return l.Active && l.traits.off.ofStop[stop]&states != 0
}

// Delay returns the most that a rule adds to the usual change from a stop that binds nobody.
func (l *Ledger) Delay() model.Seconds {
	if !l.Strict {
		return 0
	}
	return max(l.traits.off.costs-l.q.Change, 0)
}

// Trust lowers Needless by the times of walks from such stops. Whoever rides to a stop after one of those
// walkers gains at most the Delay, and by a stated time the change and what its rule saves.
func (l *Ledger) Trust(walked []model.Seconds) {
	off, delay := l.traits.off, l.Delay()
	l.fallen.Reset(len(walked))
	lanes.Lower(l.fallen, l.Needless, walked, off.exempt, delay, landmark.Most)
	needless, stated := l.Needless[:len(walked)], delay+l.q.Change
	for _, s := range off.special {
		needless[s.stop] = min(needless[s.stop], walked[s.stop]+stated+s.saves)
	}
}

// Frees reports whether whoever boards at a stop could as well have walked on from it.
func (l *Ledger) Frees(stop model.StopID) bool {
	return !l.q.RideOnly && !l.Terminal(stop) && !l.Governs(stop)
}

// Names reports whether a rule at some stop of a route names a line or a trip there.
func (l *Ledger) Names(route index.RouteID) bool { return l.rules.Named() && l.traits.named[route] }

// TellsApart reports whether the rules from a stop may allow a later vehicle what they deny an earlier one.
func (l *Ledger) TellsApart(stop model.StopID) bool {
	return l.rules.Named() && l.off.Linger[stop] == model.Never
}

// Record keeps an arrival, unless one that the rules treat alike was no later and no dearer. The ledger must be active.
func (l *Ledger) Record(a Arrival) bool {
	party := l.party(a)
	for i := l.newest[a.Stop]; i != noEntry; i = l.entries[i].older {
		if e := &l.entries[i]; e.party == party && e.Time <= a.Time && e.Cost <= a.Cost {
			return false
		}
	}
	e := l.add(a.Label, a.Stop, a.Time)
	e.Who, e.Cost, e.party = a.Who, a.Cost, party
	return true
}

// Arrive is Record for a search without costs. Unless the rules tell vehicles apart, it seldom has to look at the others.
func (l *Ledger) Arrive(label LabelID, stop model.StopID, time model.Seconds, who index.Identity) bool {
	if l.rules.Named() || time+l.linger(stop) >= l.Needless[stop] {
		return l.Record(Arrival{Label: label, Stop: stop, Time: time, Who: who})
	}
	l.add(label, stop, time)
	return true
}

func (l *Ledger) add(label LabelID, stop model.StopID, time model.Seconds) *entry {
	i := len(l.entries)
	l.entries = append(l.entries, entry{})
	e, block := &l.entries[i], uint(stop)/hublist.Lanes
	e.Label, e.Stop, e.Time, e.older = label, stop, time, l.newest[stop]
	l.newest[stop], l.first, l.soonest[block] = int32(i), min(l.first, time), min(l.soonest[block], time)
	l.Needless[stop] = min(l.Needless[stop], time+l.linger(stop))
	return e
}

func (l *Ledger) linger(stop model.StopID) model.Seconds {
	if l.traits.off.ofStop[stop]&ruled == 0 {
		return 0
	}
	return l.off.Linger[stop]
}

func (l *Ledger) party(a Arrival) index.Party {
	party := index.Anyone
	if a.Who != (index.Identity{}) && l.TellsApart(a.Stop) {
		for rule := range l.rules.At(l.off, a.Stop, a.Who) {
			if rule.Own != index.Anyone && party >= index.Anyone {
				party = rule.Own
			}
		}
	}
	return party
}

// Settle ends a search that will be taken up again, and tell no journey. It drops the arrivals that have been
// bettered, which would pile up from one departure to the next, and leaves the others without labels.
func (l *Ledger) Settle() {
	for i := range l.entries {
		e := &l.entries[i]
		for j := e.older; j != noEntry; j = l.entries[j].older {
			if old := &l.entries[j]; old.party == e.party && old.Time >= e.Time && old.Cost >= e.Cost {
				old.Time = model.Never
			}
		}
		l.newest[e.Stop] = noEntry
	}
	kept := l.entries[:0]
	for _, e := range l.entries {
		if e.Time < model.Never {
			e.Label, e.older, l.newest[e.Stop] = NoLabel, l.newest[e.Stop], int32(len(kept))
			kept = append(kept, e)
		}
	}
	l.entries = kept
}

// Len returns the number of arrivals.
func (l *Ledger) Len() int { return len(l.entries) }

// At returns an arrival. They are numbered as they were recorded.
func (l *Ledger) At(i int) *Arrival { return &l.entries[i].Arrival }
