package oracle

import (
	"cmp"
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/transit"
)

type pair struct{ from, to model.StopID }

// visit is a trip at a stop: one side of a change.
type visit struct {
	stop model.StopID
	trip *model.Trip
	day  int
}

// change is what it takes to get from one ride to the next.
type change struct {
	needs model.Seconds // from the arrival to the departure; model.Never or more if it cannot be made
	walk  model.Seconds // the part of that which counts as walking
}

func (o *Oracle) listRules() {
	o.rules = map[pair][]model.Rule{}
	for _, rule := range slices.SortedFunc(slices.Values(o.Timetable.Rules), precedence) {
		for _, from := range o.stopsOf(rule.From) {
			for _, to := range o.stopsOf(rule.To) {
				o.rules[pair{from, to}] = append(o.rules[pair{from, to}], rule)
			}
		}
	}
}

func (o *Oracle) stopsOf(e model.RuleEnd) (stops []model.StopID) {
	if e.Station == model.NoStation {
		return []model.StopID{e.Stop}
	}
	for s, stop := range o.Timetable.Places.Stops {
		if stop.Station == e.Station {
			stops = append(stops, model.StopID(s))
		}
	}
	return stops
}

// precedence puts first the rule that wins if both apply.
func precedence(a, b model.Rule) int {
	rank := func(r model.Rule) []int {
		ends := func(holds func(model.RuleEnd) bool) int { return count(holds(r.From)) + count(holds(r.To)) }
		return []int{
			ends(func(e model.RuleEnd) bool { return e.Trip != "" }),
			ends(func(e model.RuleEnd) bool { return e.Trip == "" && e.Line != model.NoLine }),
			ends(func(e model.RuleEnd) bool { return e.Station == model.NoStation }),
			count(r.Kind == model.BannedChange),
			int(r.Time),
			count(r.Kind == model.UsualChange), // it never takes less than no time
		}
	}
	return slices.Compare(rank(b), rank(a))
}

func count(holds bool) int {
	if holds {
		return 1
	}
	return 0
}

func (v visit) matches(e model.RuleEnd) bool {
	return cmp.Or(e.Trip, v.trip.ID) == v.trip.ID && (e.Line == model.NoLine || e.Line == v.trip.Line)
}

// winner returns the rule that governs a change, or else one for the usual change.
func (o *Oracle) winner(off, on visit) model.Rule {
	for _, rule := range o.rules[pair{off.stop, on.stop}] {
		if off.matches(rule.From) && on.matches(rule.To) && o.isOn(rule.Days, off.day) {
			return rule
		}
	}
	return model.Rule{Kind: model.UsualChange}
}

func (o *Oracle) change(off, on visit, options *transit.Options) change {
	walks := o.walking
	if options.Walking == transit.Restricted {
		walks = o.transfers
	}
	slack, walk := seconds(options.BoardSlack), walks.time(model.VertexID(off.stop), model.VertexID(on.stop))
	if options.WalkSpeed != 0 {
		walk = o.paced(o.atStop(off.stop), o.atStop(on.stop), walk, options)
	}
	mustFit := cmp.Or(options.Traveller, transit.OnFoot) != transit.OnFoot || o.slowdown(options) > 1
	switch rule, stated := o.winner(off, on), o.Timetable.Places.Stops[on.stop].Change; {
	case rule.Kind == model.BannedChange:
		return change{needs: model.Never}
	case rule.Kind != model.UsualChange && mustFit:
		return change{needs: slack + max(walk, rule.Time), walk: walk}
	case rule.Kind != model.UsualChange:
		return change{needs: slack + rule.Time, walk: min(walk, rule.Time)}
	case stated != model.DefaultChange:
		return change{needs: slack + walk + stated, walk: walk}
	}
	return change{needs: slack + walk + seconds(options.ChangeTime), walk: walk}
}
