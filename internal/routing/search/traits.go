package search

import (
	"slices"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/artifact/landmark"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// trait is something that sets a stop apart from those of the paper.
type trait uint8

const (
	ruled  trait = 1 << iota // it has rules on a side
	states                   // some of those state a time
	// simple means that each of those is about all trips, from or to one other stop, and that no other rule can overrule it.
	simple
	terminal
	binds // those rules may take much longer than the walks
)

// fewCosts is by how much a rule may take longer than its walk without binding. It changes only the speed.
const fewCosts model.Seconds = 120

// special is a stop that is a terminal or states a time, so that riding there may pay although a walk is sooner.
type special struct {
	stop  model.StopID
	saves model.Seconds // as in index.Leeway; model.Never for a terminal, or if it is not known
}

// sideTraits sums up one side of the rules.
type sideTraits struct {
	ofStop  []trait
	special []special
	costs   model.Seconds    // the most of any stop that does not bind
	exempt  []landmark.Least // per stop: landmark.Most if it is special, which masks it in lanes.Lower
	longest []model.Seconds  // per simple stop: the most that a rule there takes, which is model.Never for a ban
}

// traits sums the rules up for a search's inner loops. It is kept from one query to the next.
type traits struct {
	off, on *sideTraits  // in the direction of the search
	named   []bool       // per route, if the rules name lines or trips
	calls   []index.Call // as watch returns them

	alighting, boarding sideTraits
	timetable           *index.Timetable
	labels              *index.Labeling
}

func (t *traits) use(q *Query) {
	if t.off, t.on = &t.alighting, &t.boarding; q.Backward {
		t.off, t.on = t.on, t.off
	}
	if rules := &q.Timetable.Rules; t.labels != q.Labels { // all views of a timetable have the same rules
		t.alighting.find(q, &rules.Alighting)
		t.boarding.find(q, &rules.Boarding)
	}
	if t.timetable != q.Timetable {
		t.findRoutes(q.Timetable)
	}
	if t.timetable != q.Timetable || t.labels != q.Labels {
		t.calls = t.watch(t.calls, q.Timetable)
	}
	t.timetable, t.labels = q.Timetable, q.Labels
}

func (t *sideTraits) find(q *Query, side *index.RuleSide) {
	rules, all, stops := &q.Timetable.Rules, trait(0), len(q.Timetable.Change)
	if q.Restricted && len(q.Terminals) > 0 {
		all = terminal // transfers chain through any stop, so they may lead where a first walk along the streets could not go on
	}
	t.ofStop, t.longest = Fill(t.ofStop, stops, all), Fill(t.longest, stops, 0)
	for _, stop := range q.Terminals {
		t.ofStop[stop] |= terminal
	}
	partner := make([]model.StopID, stops) // per stop: the last that had a rule with it, plus 1
	for stop := range model.StopID(stops) {
		if !rules.Has(side, stop) {
			continue
		}
		found := ruled | simple
		if station := rules.Station[stop]; station != index.NoSite && len(side.Rules.At(int(station))) > 0 {
			found = ruled | states
		}
		for _, rule := range side.Rules.At(int(stop)) {
			if rule.Ruling.States() {
				found |= states
			}
			if rule.Own != index.Anyone || rule.Other != index.Anyone || int(rule.Site) >= stops || partner[rule.Site] == stop+1 {
				found &^= simple
			} else {
				partner[rule.Site], t.longest[stop] = stop+1, max(t.longest[stop], model.Seconds(rule.Ruling))
			}
		}
		t.ofStop[stop] |= found
	}
	t.findLeeways(q, side)
}

func (t *sideTraits) findLeeways(q *Query, side *index.RuleSide) {
	t.special, t.exempt, t.costs = t.special[:0], Fill(t.exempt, len(q.Access), 0), 0
	for stop, found := range t.ofStop {
		leeway := index.Leeway{Saves: model.Never, Costs: model.Never}
		if found&(simple|terminal) == simple && q.Indexed && len(side.Leeways) > 0 {
			leeway = side.Leeways[stop]
		}
		if leeway.Costs <= fewCosts {
			t.costs = max(t.costs, leeway.Costs)
		} else if found&ruled != 0 {
			t.ofStop[stop] |= binds
		}
		if found&(terminal|states) != 0 {
			t.special, t.exempt[stop] = append(t.special, special{model.StopID(stop), leeway.Saves}), landmark.Most
		}
	}
}

func (t *traits) findRoutes(timetable *index.Timetable) {
	rules := &timetable.Rules
	if t.named = t.named[:0]; !rules.Named() {
		return
	}
	for route := range timetable.Calls.Len() {
		t.named = append(t.named, slices.ContainsFunc(timetable.Calls.At(route), func(c index.Call) bool {
			return max(rules.Alighting.Linger[c.Stop()], rules.Boarding.Linger[c.Stop()]) == model.Never
		}))
	}
}
