package search

import (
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
//
// Promised must hold the promises of just the arrivals before the boarding's.
func (l *Ledger) Admits(b *Boarding, walked model.Seconds) bool {
	if l.lenient {
		return min(l.Promised[b.Stop], walked) <= b.Latest
	}
	if promised := l.Promised[b.Stop]; l.traits.on.ofStop[b.Stop]&simple != 0 && !l.q.WalkMustFit {
		// Here promises are kept. Whoever walked in under a rule has made one, and not much later.
		if promised <= b.Latest || walked > b.Latest {
			return promised <= b.Latest
		}
		if walked-l.q.Change+l.traits.on.longest[b.Stop] < min(promised, model.Never/2) {
			return true
		}
	}
	return l.underRules(b, anyone) != nil || walked <= b.Latest && (!l.inDoubt(b, walked) || l.onFoot(b, anyone) != nil)
}

func (l *Ledger) inDoubt(b *Boarding, walked model.Seconds) bool {
	if l.Promised[b.Stop]+l.q.Change <= walked { // HLCSA takes such a promise for a walk
		return true
	}
	return nil != l.partner(b, func(a *Arrival) bool {
		return a.Time+l.q.Change <= walked && a.Time+l.Ruled(a, b.Stop, index.Usual).Time <= walked
	})
}

// Source returns an arrival that may make a boarding, or nil.
func (l *Ledger) Source(b *Boarding) *Arrival {
	if a := l.underRules(b, anyone); a != nil {
		return a
	}
	return l.onFoot(b, anyone)
}

// Cheapest returns the source with the least cost below a limit, or nil. Without rules it would be hope, which may be nil.
func (l *Ledger) Cheapest(b *Boarding, hope *Arrival, limit Cost) (best *Arrival) {
	offer := func(a *Arrival) bool {
		if a.Cost < limit {
			best, limit = a, a.Cost
		}
		return false
	}
	l.underRules(b, offer)
	switch {
	case hope == nil || hope.Cost >= limit:
	case l.decide(hope, b) == index.Usual:
		offer(hope)
	default:
		l.onFoot(b, offer)
	}
	return best
}

// Each of the following offers some arrivals to accept, perhaps more than once, and returns the first that it takes, or nil.

func anyone(*Arrival) bool { return true }

// partner offers those in time for a boarding that some rule to it is about.
func (l *Ledger) partner(b *Boarding, accept func(*Arrival) bool) *Arrival {
	for rule := range l.rules.At(l.on, b.Stop, b.Who) {
		for _, stop := range l.rules.Stops.At(int(rule.Site)) {
			for i := l.newest[stop]; i != noEntry; i = l.entries[i].older {
				if a := l.At(int(i)); a.Time <= b.Latest && a.Label < b.Before && a.Who.Is(rule.Other) && accept(a) {
					return a
				}
			}
		}
	}
	return nil
}

// underRules offers those that a stated time lets board.
func (l *Ledger) underRules(b *Boarding, accept func(*Arrival) bool) *Arrival {
	return l.partner(b, func(a *Arrival) bool {
		ruling := l.decide(a, b)
		fits := ruling.States() && a.Time+model.Seconds(ruling) <= b.Latest
		return fits && (!l.q.WalkMustFit || a.Time+l.Ruled(a, b.Stop, ruling).Time <= b.Latest) && accept(a)
	})
}

// onFoot offers those that make a boarding by the usual change.
func (l *Ledger) onFoot(b *Boarding, accept func(*Arrival) bool) *Arrival {
	return l.Walker(b, model.Never, func(a *Arrival, _ model.Seconds) bool { return l.decide(a, b) == index.Usual && accept(a) })
}

// Walker offers those that could make a boarding if there were no rules, by a walk shorter than reach.
// It takes the two hops backward, so an arrival comes once for each hub, with the walk through that.
func (l *Ledger) Walker(b *Boarding, reach model.Seconds, accept func(*Arrival, model.Seconds) bool) *Arrival {
	due := b.Latest - l.q.Change
	reach = min(reach, due-l.first+1)
	for _, hub := range l.labels.In.Hubs.At(int(b.Stop)) {
		list := l.labels.Out.Stops.At(int(hub.ID))
		for j := 0; j < len(list) && hub.Time+list[j].Time < reach; j++ {
			room := min(reach, due-l.soonest[list[j].First/hublist.Lanes]+1) - hub.Time
			if room <= list[j].Time {
				continue
			}
			for e := range list[j].Within(room) {
				for i := l.newest[e.Stop]; i != noEntry; i = l.entries[i].older {
					if a, walk := l.At(int(i)), hub.Time+e.Time; a.Time+walk <= due && a.Label < b.Before && accept(a, walk) {
						return a
					}
				}
			}
		}
	}
	return nil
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
