package indexer

import (
	"cmp"
	"slices"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// ruleWriter numbers the places that rules name.
type ruleWriter struct {
	index.Rules
	vertexStop []model.StopID
	stations   map[model.StationID]index.Site
}

// row is a rule with both its ends numbered: that of alighting, then that of boarding.
type row struct {
	sites      [2]index.Site
	parties    [2]index.Party
	constraint index.Constraint
}

// rules lays out the rules for changing. A station's rule stays one rule, however many stops it has.
func rules(l *layout, vertexStop []model.StopID) index.Rules {
	if len(l.Rules) == 0 {
		return index.Rules{}
	}
	w := ruleWriter{vertexStop: vertexStop, stations: map[model.StationID]index.Site{}}
	identities := make([]index.Identity, 0, l.trips)
	for _, route := range l.Routes {
		for i := range route.Trips {
			identities = append(identities, l.parties.identity(&route.Trips[i], route.Trips[i].Runs[0].Day))
		}
	}
	var rows []row
	for _, rule := range l.Rules {
		for _, from := range l.parties.matching(rule.From, rule.Days) {
			for _, to := range l.parties.matching(rule.To, model.EveryDay) {
				rows = append(rows, row{[2]index.Site{w.site(rule.From), w.site(rule.To)}, [2]index.Party{from, to}, constraint(rule)})
			}
		}
	}
	if slices.ContainsFunc(rows, func(r row) bool { return r.parties != [2]index.Party{} }) {
		w.Identities = identities
	}
	if len(rows) > 0 {
		w.addSites(l.Places.Stops)
		w.Alighting, w.Boarding = w.side(rows, 0), w.side(rows, 1)
	}
	return w.Rules
}

func (w *ruleWriter) site(end model.RuleEnd) index.Site {
	if end.Station == model.NoStation {
		return index.Site(w.vertexStop[end.Stop])
	}
	return intern(w.stations, end.Station, index.Site(len(w.vertexStop)+len(w.stations)))
}

// intern returns the number of a key, which is next if it is new.
func intern[K comparable, N any](numbers map[K]N, key K, next N) N {
	if _, ok := numbers[key]; !ok {
		numbers[key] = next
	}
	return numbers[key]
}

func constraint(rule model.Rule) index.Constraint {
	switch rule.Kind {
	case model.UsualChange:
		return index.Usual
	case model.BannedChange:
		return index.Banned
	}
	return index.Constraint(rule.Time)
}

func (w *ruleWriter) addSites(stops []model.Stop) {
	w.Station = slices.Repeat([]index.Site{index.NoSite}, len(stops))
	w.Stops = model.Group(len(stops)+len(w.stations), func(add func(int, model.StopID)) {
		for v, stop := range w.vertexStop {
			add(int(stop), stop)
			if station, named := w.stations[stops[v].Station]; named {
				add(int(station), stop)
				w.Station[stop] = station
			}
		}
	})
}

// side groups the rules by one of their two ends.
func (w *ruleWriter) side(rows []row, own int) (side index.RuleSide) {
	side.Rules = model.Group(w.Stops.Len(), func(add func(int, index.Rule)) {
		for _, r := range rows {
			add(int(r.sites[own]), index.Rule{Own: r.parties[own], Other: r.parties[1-own], Site: r.sites[1-own], Constraint: r.constraint})
		}
	})
	side.Linger = make([]model.Seconds, len(w.vertexStop))
	for site := range side.Rules.Len() {
		rules := side.Rules.At(site)
		slices.SortStableFunc(rules, func(a, b index.Rule) int { return cmp.Compare(a.Own, b.Own) })
		for _, stop := range w.Stops.At(site) {
			side.Linger[stop] = max(side.Linger[stop], w.linger(rules, stop))
		}
	}
	return side
}

func (w *ruleWriter) linger(rules []index.Rule, stop model.StopID) (longest model.Seconds) {
	for _, rule := range rules {
		if rule.Own != index.Anyone {
			return model.Never
		}
		if w.Covers(rule.Site, stop) {
			longest = max(longest, model.Seconds(rule.Constraint))
		}
	}
	return longest
}
