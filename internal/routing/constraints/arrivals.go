package constraints

import (
	"iter"

	"github.com/hubwalk/hubwalk/internal/artifact/hublist"
	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/base/tuning"
	"github.com/hubwalk/hubwalk/internal/routing/lanes"
	"github.com/hubwalk/hubwalk/internal/routing/route"
	"github.com/hubwalk/hubwalk/internal/routing/scratch"
	"github.com/hubwalk/hubwalk/internal/routing/transfer"
)

// Cost is what a search minds besides time and walk, if anything. Less is better.
type Cost int64

// Arrival is where and when a search got off a vehicle. Going backward, its time includes the board slack.
type Arrival struct {
	End
	Ride route.RideID
	Time model.Seconds
	Walk model.Seconds // so far, if the search minds it
	Cost Cost
}

// entry is an arrival in the list of its stop.
type entry struct {
	Arrival
	named
	older    entryID
	bettered bool // whether a later entry makes it useless
}

// named is what the rules of one side at a stop say of a vehicle in particular.
type named struct {
	party   index.Party   // the narrowest that they know it by
	longest model.Seconds // that one of them takes
}

type entryID int32

const noEntry entryID = -1

// arrivals holds those of one search, and finds the ones that may make a boarding.
type arrivals struct {
	settings Settings
	rules    *index.Rules
	off, on  *side
	traits   []Traits
	labels   index.Labeling

	entries []entry
	newest  []entryID // per stop
	meter   transfer.Meter

	summarized entryID         // the entries before this one count in what follows
	soonest    []model.Seconds // per stop: the least time of an entry
	inBlock    []model.Seconds // the same per block of stops
	first      model.Seconds   // the least of all
}

func (s *Settings) direction() *direction {
	summarize := s.Rules.withoutSlack
	if s.Rules.walks.HasSlack && s.Rules.rules.Any() && s.Switches.Use(tuning.RuleSlack) {
		summarize = s.Rules.withSlack
	}
	if s.Backward {
		return &summarize().backward
	}
	return &summarize().forward
}

func (l *arrivals) reset(s Settings, d *direction) {
	l.settings, l.rules, l.labels = s, &s.Timetable.Rules, *s.Rules.walks.Labels
	if s.Backward {
		l.labels = l.labels.Reversed()
	}
	l.off, l.on, l.traits, l.entries = d.off, d.on, d.strict, l.entries[:0]
	l.summarized, l.first = 0, model.Never
	if s.Rules.Active() {
		l.newest = scratch.Fill(l.newest, len(l.traits), noEntry)
		l.soonest = scratch.Fill(l.soonest, len(l.traits), model.Never)
		l.inBlock = scratch.Fill(l.inBlock, len(l.traits)/hublist.Lanes, model.Never)
	}
}

// At returns the traits of a stop. Without rules, no stop has any.
func (l *arrivals) At(stop model.StopID) Traits {
	if uint(stop) >= uint(len(l.traits)) {
		return 0
	}
	return l.traits[stop]
}

// named returns what the rules of a side say of the vehicle at one end of a change.
func (l *arrivals) named(s *side, e End) (n named) {
	if s.stops[e.Stop].parties&(partyBit(e.Who.Line)|partyBit(e.Who.Trip)) == 0 {
		return n
	}
	for rule := range l.rules.At(s.RuleSide, e.Stop, e.Who) {
		if rule.Own == index.Anyone {
			continue
		}
		n.longest = max(n.longest, model.Seconds(rule.Constraint))
		if n.party >= index.Anyone {
			n.party = rule.Own
		}
	}
	return n
}

// dominated reports whether an arrival that the rules treat alike was no worse.
func (l *arrivals) dominated(a *Arrival, party index.Party) bool {
	for i := l.newest[a.Stop]; i != noEntry; i = l.entries[i].older {
		if e := &l.entries[i]; e.Time <= a.Time && e.Walk <= a.Walk && e.Cost <= a.Cost && l.alike(e, party, a.Who) {
			return true
		}
	}
	return false
}

// alike reports whether the rules from an entry's stop treat it as they do another vehicle.
func (l *arrivals) alike(e *entry, party index.Party, who index.Identity) bool {
	return e.party == party && (party == index.Anyone || e.Who.Line == who.Line)
}

func (l *arrivals) add(ride route.RideID, end End, time model.Seconds, n named) *entry {
	l.entries = append(l.entries, entry{})
	e := &l.entries[len(l.entries)-1] // filled in place, which is quicker than a copy
	e.Stop, e.Who.Line, e.Who.Trip, e.Ride, e.Time = end.Stop, end.Who.Line, end.Who.Trip, ride, time
	e.named, e.older = n, l.newest[end.Stop]
	l.newest[end.Stop] = entryID(len(l.entries) - 1)
	return e
}

// summarize brings soonest up to the rides before one.
func (l *arrivals) summarize(before route.RideID) {
	for ; int(l.summarized) < len(l.entries) && l.entries[l.summarized].Ride < before; l.summarized++ {
		a := &l.entries[l.summarized]
		block := uint(a.Stop) / hublist.Lanes
		l.first, l.inBlock[block], l.soonest[a.Stop] = min(l.first, a.Time), min(l.inBlock[block], a.Time), min(l.soonest[a.Stop], a.Time)
	}
}

func (l *arrivals) decide(a *Arrival, b *Boarding) index.Constraint {
	return l.rules.Decide(l.off.RuleSide, a.Stop, a.Who, b.Stop, b.Who)
}

// gap returns what it takes to change from an arrival to a stop under a constraint. It is exact if that fits before a time.
func (l *arrivals) gap(a *Arrival, to model.StopID, constraint index.Constraint, latest model.Seconds) Gap {
	bound := latest - a.Time + 1
	if constraint != index.Usual && !l.settings.Rules.walks.MustFit {
		bound = min(bound, model.Seconds(constraint))
	}
	return l.settings.Rules.gap(constraint, l.meter.Between(&l.labels, a.Stop, to, bound), l.settings.Change)
}

// stated yields each stop that a rule may lead to from an arrival, with the time that it states.
func (l *arrivals) stated(a *Arrival) iter.Seq2[model.StopID, index.Constraint] {
	return func(yield func(model.StopID, index.Constraint) bool) {
		for rule := range l.rules.At(l.off.RuleSide, a.Stop, a.Who) {
			if !rule.Constraint.States() {
				continue
			}
			for _, stop := range l.rules.Stops.At(int(rule.Site)) {
				if !yield(stop, rule.Constraint) {
					return
				}
			}
		}
	}
}

// Each of the following offers some arrivals to accept, perhaps more than once, and returns the first that it takes, or nil.

// from offers those at one stop that are before a boarding.
func (l *arrivals) from(stop model.StopID, b *Boarding, accept func(*Arrival) bool) *Arrival {
	for i := l.newest[stop]; i != noEntry; i = l.entries[i].older {
		if a := &l.entries[i].Arrival; a.Time <= b.Latest && a.Ride < b.Before && accept(a) {
			return a
		}
	}
	return nil
}

// concerned offers those that some rule to the boarding may be about.
func (l *arrivals) concerned(b *Boarding, accept func(*Arrival) bool) *Arrival {
	for rule := range l.rules.At(l.on.RuleSide, b.Stop, b.Who) {
		for _, stop := range l.rules.Stops.At(int(rule.Site)) {
			if a := l.from(stop, b, accept); a != nil {
				return a
			}
		}
	}
	return nil
}

// fitsByRule reports whether a stated time lets an arrival make a boarding.
func (l *arrivals) fitsByRule(a *Arrival, b *Boarding) bool {
	constraint := l.decide(a, b)
	if !constraint.States() || a.Time+model.Seconds(constraint) > b.Latest {
		return false
	}
	return !l.settings.Rules.walks.MustFit || a.Time+l.gap(a, b.Stop, constraint, b.Latest).Time <= b.Latest
}

// onFoot offers those that make a boarding by the usual change.
func (l *arrivals) onFoot(b *Boarding, accept func(*Arrival) bool) *Arrival {
	return l.walkers(b, model.Never, func(a *Arrival, _ model.Seconds) bool { return l.decide(a, b) == index.Usual && accept(a) })
}

// walkers offers those that could make a boarding if there were no rules, by a walk shorter than reach.
// It takes the two hops backward, so an arrival comes once for each hub, with the walk through that.
func (l *arrivals) walkers(b *Boarding, reach model.Seconds, accept func(*Arrival, model.Seconds) bool) *Arrival {
	l.summarize(b.Before)
	latest := b.Latest - l.settings.Change
	reach = min(reach, latest-l.first+1)
	for _, hub := range l.labels.In.Hubs.At(int(b.Stop)) {
		list := l.labels.Out.Stops.At(int(hub.ID))
		for j := 0; j < len(list) && hub.Time+list[j].Time < reach; j++ {
			room := min(reach, latest-l.inBlock[list[j].First/hublist.Lanes]+1) - hub.Time
			if room <= list[j].Time {
				continue
			}
			for e := range list[j].Within(room) {
				if l.soonest[e.Stop]+hub.Time+e.Time > latest {
					continue
				}
				for i := l.newest[e.Stop]; i != noEntry; i = l.entries[i].older {
					if a, walk := &l.entries[i].Arrival, hub.Time+e.Time; a.Time+walk <= latest && a.Ride < b.Before && accept(a, walk) {
						return a
					}
				}
			}
		}
	}
	return nil
}

// stopSet is a set of a few stops.
type stopSet struct {
	stops []model.StopID
	holds lanes.Set
}

func (s *stopSet) reset(stops int) {
	s.stops = s.stops[:0]
	s.holds.Reset(stops)
}

func (s *stopSet) has(stop model.StopID) bool { return s.holds.Has(int(stop)) }

func (s *stopSet) add(stop model.StopID) {
	if !s.has(stop) {
		s.holds.Add(int(stop))
		s.stops = append(s.stops, stop)
	}
}
