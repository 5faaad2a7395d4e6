package search

import (
	"iter"

	"github.com/hubwalk/hubwalk/internal/artifact/hublist"
	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// Boarding is a search's wish to get on a vehicle after another.
type Boarding struct {
	Stop   model.StopID
	Who    index.Identity
	Latest model.Seconds // by when one must be ready; going forward, the board slack is already taken off
	Before LabelID       // only the arrivals with a lower label count
}

// Gap returns what it takes to change from an arrival to a boarding, whether there is time for that or not.
func (l *Ledger) Gap(a *Arrival, b *Boarding) Gap { return l.Ruled(a, b.Stop, l.decide(a, b)) }

// Ruled returns what it takes to change from an arrival to a stop under a ruling.
func (l *Ledger) Ruled(a *Arrival, stop model.StopID, ruling index.Ruling) Gap {
	return l.q.gap(ruling, l.meter.Between(&l.labels, a.Stop, stop), l.q.Change)
}

func (l *Ledger) decide(a *Arrival, b *Boarding) index.Ruling {
	return l.rules.Decide(l.off, a.Stop, a.Who, b.Stop, b.Who)
}

// Admits reports whether some arrival may make a boarding. The search's own walks, which know no rules,
// are ready there at a time. Unless an arrival under a rule could have made that time, it stands.
func (l *Ledger) Admits(b *Boarding, walked model.Seconds) bool {
	for range l.underRules(b) {
		return true
	}
	if walked > b.Latest {
		return false
	}
	if !l.inDoubt(b, walked) {
		return true
	}
	for range l.onFoot(b) {
		return true
	}
	return false
}

func (l *Ledger) inDoubt(b *Boarding, walked model.Seconds) bool {
	for a := range l.partners(b) {
		if a.Time+l.q.Change <= walked && a.Time+l.Ruled(a, b.Stop, index.Usual).Time <= walked {
			return true
		}
	}
	return l.Promised[b.Stop]+l.q.Change <= walked // HLCSA takes such a promise for a walk
}

// Sources yields the arrivals that may make a boarding, some more than once: first those under a rule, then the others.
func (l *Ledger) Sources(b *Boarding) iter.Seq[*Arrival] {
	return func(yield func(*Arrival) bool) {
		for a := range l.underRules(b) {
			if !yield(a) {
				return
			}
		}
		l.onFoot(b)(yield)
	}
}

// Cheapest returns the source of a boarding with the least cost below a limit, or nil. Without rules it would be hope, which may be nil.
func (l *Ledger) Cheapest(b *Boarding, hope *Arrival, limit Cost) (best *Arrival) {
	offer := func(a *Arrival) {
		if a.Cost < limit {
			best, limit = a, a.Cost
		}
	}
	for a := range l.underRules(b) {
		offer(a)
	}
	switch {
	case hope == nil || hope.Cost >= limit:
	case l.decide(hope, b) == index.Usual:
		offer(hope)
	default:
		for a := range l.onFoot(b) {
			offer(a)
		}
	}
	return best
}

// partners yields the arrivals in time for a boarding that some rule to it is about.
func (l *Ledger) partners(b *Boarding) iter.Seq[*Arrival] {
	return func(yield func(*Arrival) bool) {
		for rule := range l.rules.At(l.on, b.Stop, b.Who) {
			for _, stop := range l.rules.Stops.At(int(rule.Site)) {
				for a := range l.at(stop, b, b.Latest) {
					if a.Who.Is(rule.Other) && !yield(a) {
						return
					}
				}
			}
		}
	}
}

// underRules yields those that a stated time lets board.
func (l *Ledger) underRules(b *Boarding) iter.Seq[*Arrival] {
	return func(yield func(*Arrival) bool) {
		for a := range l.partners(b) {
			ruling := l.decide(a, b)
			fits := ruling.States() && a.Time+model.Seconds(ruling) <= b.Latest
			if fits && (!l.q.WalkMustFit || a.Time+l.Ruled(a, b.Stop, ruling).Time <= b.Latest) && !yield(a) {
				return
			}
		}
	}
}

// onFoot yields the arrivals that make a boarding by the usual change.
func (l *Ledger) onFoot(b *Boarding) iter.Seq[*Arrival] {
	return func(yield func(*Arrival) bool) {
		for a := range l.Walkers(b, model.Never) {
			if l.decide(a, b) == index.Usual && !yield(a) {
				return
			}
		}
	}
}

// Walkers yields the arrivals that could make a boarding if there were no rules, by a walk shorter than reach.
// It takes the two hops backward, so an arrival comes once for each hub, with the walk through that.
func (l *Ledger) Walkers(b *Boarding, reach model.Seconds) iter.Seq2[*Arrival, model.Seconds] {
	return func(yield func(*Arrival, model.Seconds) bool) {
		due := b.Latest - l.q.Change
		reach = min(reach, due-l.first+1)
		for _, hub := range l.labels.In.Hubs.At(int(b.Stop)) {
			list := l.labels.Out.Stops.At(int(hub.ID))
			for i := 0; i < len(list) && hub.Time+list[i].Time < reach; i++ {
				room := min(reach, due-l.soonest[list[i].First/hublist.Lanes]+1) - hub.Time
				if room <= list[i].Time {
					continue
				}
				for e := range list[i].Within(room) {
					for a := range l.at(e.Stop, b, due-hub.Time-e.Time) {
						if !yield(a, hub.Time+e.Time) {
							return
						}
					}
				}
			}
		}
	}
}

// Touches reports whether some rule leads from an arrival to a stop, for whichever vehicle there.
func (l *Ledger) Touches(a *Arrival, stop model.StopID) bool {
	for rule := range l.rules.At(l.off, a.Stop, a.Who) {
		if l.rules.Covers(rule.Site, stop) {
			return true
		}
	}
	return false
}
