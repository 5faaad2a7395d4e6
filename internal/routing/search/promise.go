package search

import (
	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/prefetch"
)

// stating is an arrival at a stop with simple rules.
type stating struct {
	rules []index.Rule
	time  model.Seconds
}

// Stated offers each stop that a rule may lead to from an arrival, with the time that it states.
func (l *Ledger) Stated(a *Arrival, offer func(model.StopID, index.Ruling)) {
	for rule := range l.rules.At(l.off, a.Stop, a.Who) {
		if rule.Ruling.States() {
			for _, stop := range l.rules.Stops.At(int(rule.Site)) {
				offer(stop, rule.Ruling)
			}
		}
	}
}

// Promise lowers Promised to those times, and a search's own times too. It reports whether there were any.
func (l *Ledger) Promise(a *Arrival, own []model.Seconds) bool {
	promised, traits := l.Promised, l.traits.off.ofStop[a.Stop]
	switch {
	case traits&states == 0:
		return false
	case traits&simple != 0:
		for _, rule := range l.off.Rules.At(int(a.Stop)) {
			time := a.Time + model.Seconds(rule.Ruling) // which a ban makes model.Never or more
			promised[rule.Site], own[rule.Site] = min(promised[rule.Site], time), min(own[rule.Site], time)
		}
	default:
		l.Stated(a, func(stop model.StopID, stated index.Ruling) {
			time := a.Time + model.Seconds(stated)
			promised[stop], own[stop] = min(promised[stop], time), min(own[stop], time)
		})
	}
	return true
}

// PromiseSince is Promise for the arrivals from one on that have not been bettered. Knowing them all, it can fetch their rules ahead.
func (l *Ledger) PromiseSince(first int) (promised bool) {
	list := l.stating[:0]
	for i := first; i < len(l.entries); i++ {
		switch a := l.At(i); {
		case a.Time > l.Needless[a.Stop]:
		case l.traits.off.ofStop[a.Stop]&(states|simple) == states|simple:
			list = append(list, stating{l.off.Rules.At(int(a.Stop)), a.Time})
		default:
			promised = l.Promise(a, l.Promised) || promised
		}
	}
	times := l.Promised
	for i, s := range list {
		prefetch.List(list[min(i+prefetch.Ahead, len(list)-1)].rules)
		for _, rule := range s.rules {
			times[rule.Site] = min(times[rule.Site], s.time+model.Seconds(rule.Ruling))
		}
	}
	l.stating = list
	return promised || len(list) > 0
}
