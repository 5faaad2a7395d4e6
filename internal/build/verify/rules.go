package verify

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// rules checks that searches forward and backward in time obey the same rules, and that what guides them to
// the rules is complete.
func rules(n *index.Network) error {
	r := &n.Timetable.Rules
	if n.Meta.Model != model.Rider && (r.Any() || r.AnyStaySeated()) {
		return fmt.Errorf("it has rules for changing, but is not of the model %s", model.Rider)
	}
	if digestRules(&r.Alighting, 0) != digestRules(&r.Boarding, 1) {
		return errors.New("its rules for alighting differ from those for boarding")
	}
	return cmp.Or(sites(r), lingers(r, &r.Alighting), lingers(r, &r.Boarding), ruleSlacks(n), stays(n), copies(n))
}

// digestRules takes the end that a side is sorted by, 0 for alighting or 1 for boarding.
func digestRules(side *index.RuleSide, own int) (d digest) {
	for site := range side.Rules.Len() {
		for _, rule := range side.Rules.At(site) {
			var ends [2]digest
			ends[own].add(int32(site), int32(rule.Own), 0)
			ends[1-own].add(int32(rule.Site), int32(rule.Other), 0)
			d.add(int32(ends[0]), int32(ends[1]), int32(rule.Constraint))
		}
	}
	return d
}

// sites checks that a stop's site holds just that stop, and a station's the stops that name it.
func sites(r *index.Rules) error {
	var named, held digest
	for stop, station := range r.Station {
		if named.add(int32(stop), int32(stop), 0); station != index.NoSite {
			named.add(int32(station), int32(stop), 0)
		}
	}
	for site := range r.Stops.Len() {
		for _, stop := range r.Stops.At(site) {
			held.add(int32(site), int32(stop), 0)
		}
	}
	if named != held {
		return errors.New("the stations of its rules differ from their stops")
	}
	return nil
}

// lingers checks that a search waits at each stop for as long as the rules there can make it worth while.
func lingers(r *index.Rules, side *index.RuleSide) error {
	for site := range side.Rules.Len() {
		for _, stop := range r.Stops.At(site) {
			for _, rule := range side.Rules.At(site) {
				need := model.Never
				if rule.Own == index.Anyone {
					if need = 0; r.Covers(rule.Site, stop) {
						need = model.Seconds(rule.Constraint)
					}
				}
				if side.Linger[stop] < need {
					return fmt.Errorf("stop %d lingers for %d s, but its rules need %d s", stop, side.Linger[stop], need)
				}
			}
		}
	}
	return nil
}

func ruleSlacks(n *index.Network) error {
	r := &n.Timetable.Rules
	if len(r.Alighting.RuleSlacks)+len(r.Boarding.RuleSlacks) == 0 {
		return nil
	}
	// Format 2 counts more rules toward the costs, which is safe.
	covers := func(stored, least index.RuleSlack) bool {
		return stored.Saves == least.Saves && stored.Costs >= least.Costs
	}
	off, on := r.FindRuleSlacks(&n.Walking.Unrestricted)
	if !slices.EqualFunc(r.Alighting.RuleSlacks, off, covers) || !slices.EqualFunc(r.Boarding.RuleSlacks, on, covers) {
		return errors.New("its rule slacks are not those of its rules and walks")
	}
	return nil
}

// stays checks that both sides join the same runs, in order, and that their calls bear the marks that HLCSA looks for.
func stays(n *index.Network) error {
	t := &n.Timetable
	var digests [2]digest
	for own, side := range [...]*index.RuleSide{&t.Rules.Alighting, &t.Rules.Boarding} {
		for route := range side.StaySeated.Len() {
			list, calls := side.StaySeated.At(route), t.Calls.At(route)
			marks := [2]index.Call{calls[len(calls)-1] & index.NoBoarding, calls[0] & index.NoAlighting}
			if len(list) > 0 && marks[own] == 0 || !slices.IsSortedFunc(list, func(a, b index.StaySeated) int { return cmp.Compare(a.Run, b.Run) }) {
				return fmt.Errorf("the stay-seated transfers of route %d are out of order, or not marked in its calls", route)
			}
			for _, stay := range list {
				var ends [2]digest
				ends[own].add(int32(route), stay.Run, 0)
				ends[1-own].add(int32(stay.Other.Route), stay.Other.Run, 0)
				digests[own].add(int32(ends[0]), int32(ends[1]), 0)
			}
		}
	}
	if digests[0] != digests[1] || len(t.Rules.Alighting.StaySeated.Items) != n.Meta.Rules.StaySeated {
		return errors.New("its stay-seated transfers for alighting differ from those for boarding, or from their count")
	}
	return nil
}
