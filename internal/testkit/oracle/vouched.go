package oracle

import (
	"cmp"
	"math"
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// WalkAsRulesSay adds the ways that rules of types 1 and 2 vouch for, as a build from a feed does: each is a
// transfer, and also a footpath if no other leads there. Call it before anything is asked.
func (o *Oracle) WalkAsRulesSay() {
	vouched := make([][]model.VertexID, len(o.Timetable.Places.Stops))
	for p, rules := range o.rules {
		if p.from != p.to && slices.ContainsFunc(rules, model.Rule.IsTransfer) {
			vouched[p.from] = append(vouched[p.from], model.VertexID(p.to))
		}
	}
	for from, stops := range vouched {
		for _, to := range o.footpaths.unreached(model.VertexID(from), stops) {
			o.walking.add(model.VertexID(from), to, o.unmappedWalk(pair{model.StopID(from), model.StopID(to)}))
		}
	}
	for from, stops := range vouched {
		for _, to := range stops {
			o.transfers.add(model.VertexID(from), to, o.walking.time(model.VertexID(from), to))
		}
	}
}

// unreached returns those of some vertices that no walk leads to. Most are near, so it looks there first.
func (g *graph) unreached(from model.VertexID, others []model.VertexID) []model.VertexID {
	others = slices.Clone(others)
	for _, limit := range []model.Seconds{900, model.Never} {
		if len(others) > 0 {
			times := g.dijkstra(from, limit)
			others = slices.DeleteFunc(others, func(v model.VertexID) bool { return times[v] < model.Never })
		}
	}
	return others
}

// unmappedWalk returns a minimum time for all trips, or else the straight walk, or else the longest stated time.
func (o *Oracle) unmappedWalk(p pair) model.Seconds {
	for _, rule := range o.rules[p] {
		if rule.Kind == model.MinimumChange && rule.ForAllTrips() {
			return rule.Time
		}
	}
	stops := o.Timetable.Places.Stops
	if from, to := stops[p.from].Point, stops[p.to].Point; from != geo.Nowhere && to != geo.Nowhere {
		return model.Seconds(math.Round(o.Footpaths.Speed.Seconds(geo.Distance(from, to))))
	}
	return slices.MaxFunc(o.rules[p], func(a, b model.Rule) int { return cmp.Compare(a.Time, b.Time) }).Time
}
