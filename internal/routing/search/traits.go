package search

import (
	"slices"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// trait is something that sets a stop apart from those of the paper.
type trait uint8

const (
	ruledAlighting trait = 1 << iota
	ruledBoarding
	terminal
)

// traits sums the rules up for a search's inner loops. It is kept from one query to the next.
type traits struct {
	ofStop  []trait
	named   []bool // per route, if the rules name lines or trips
	off, on trait  // in the direction of the search

	timetable *index.Timetable
	labels    *index.Labeling
}

func (t *traits) use(q *Query) {
	if t.off, t.on = ruledAlighting, ruledBoarding; q.Backward {
		t.off, t.on = t.on, t.off
	}
	if t.timetable != q.Timetable || t.labels != q.Labels {
		t.timetable, t.labels = q.Timetable, q.Labels
		t.findStops(q)
		t.findRoutes(q.Timetable)
	}
}

func (t *traits) findStops(q *Query) {
	rules, all := &q.Timetable.Rules, trait(0)
	if q.Restricted && len(q.Terminals) > 0 {
		all = terminal // transfers chain through any stop, so they may lead where a first walk along the streets could not go on
	}
	t.ofStop = Fill(t.ofStop, len(q.Timetable.Change), all)
	for stop := range model.StopID(len(t.ofStop)) {
		if rules.Has(&rules.Alighting, stop) {
			t.ofStop[stop] |= ruledAlighting
		}
		if rules.Has(&rules.Boarding, stop) {
			t.ofStop[stop] |= ruledBoarding
		}
	}
	for _, stop := range q.Terminals {
		t.ofStop[stop] |= terminal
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
