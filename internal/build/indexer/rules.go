package indexer

import (
	"cmp"
	"slices"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// ruleWriter numbers what rules name.
type ruleWriter struct {
	index.Rules
	vertexStop []model.StopID
	running    map[string]bool // the trips of these dates that rules name
	lines      map[model.LineID]index.Party
	trips      map[string]index.Party
	stations   map[model.StationID]index.Site
}

// row is a rule with both its ends numbered: that of alighting, then that of boarding.
type row struct {
	sites   [2]index.Site
	parties [2]index.Party
	ruling  index.Ruling
}

// rules lays out the rules for changing. A station's rule stays one rule, however many stops it has.
func rules(t *model.Timetable, vertexStop []model.StopID) index.Rules {
	w := ruleWriter{
		vertexStop: vertexStop, running: namedTrips(t),
		lines: map[model.LineID]index.Party{}, trips: map[string]index.Party{}, stations: map[model.StationID]index.Site{},
	}
	var rows []row
	for _, rule := range t.Rules {
		if w.runs(rule.From) && w.runs(rule.To) {
			rows = append(rows, row{
				sites:   [2]index.Site{w.site(rule.From), w.site(rule.To)},
				parties: [2]index.Party{w.party(rule.From), w.party(rule.To)}, ruling: ruling(rule),
			})
		}
	}
	if len(rows) > 0 {
		w.addSites(t.Places.Stops)
		w.addIdentities(t.Routes)
		w.Alighting, w.Boarding = w.side(rows, 0), w.side(rows, 1)
	}
	return w.Rules
}

// namedTrips says of each trip that a rule names whether it runs.
func namedTrips(t *model.Timetable) map[string]bool {
	running := map[string]bool{}
	for _, rule := range t.Rules {
		running[rule.From.Trip], running[rule.To.Trip] = false, false
	}
	for _, route := range t.Routes {
		for i := range route.Trips {
			if _, named := running[route.Trips[i].ID]; named {
				running[route.Trips[i].ID] = true
			}
		}
	}
	return running
}

func (w *ruleWriter) runs(end model.RuleEnd) bool { return end.Trip == "" || w.running[end.Trip] }

func (w *ruleWriter) site(end model.RuleEnd) index.Site {
	if end.Station == model.NoStation {
		return index.Site(w.vertexStop[end.Stop])
	}
	return intern(w.stations, end.Station, index.Site(len(w.vertexStop)+len(w.stations)))
}

func (w *ruleWriter) party(end model.RuleEnd) index.Party {
	switch {
	case end.Trip != "":
		return intern(w.trips, end.Trip, -index.Party(len(w.trips)+1))
	case end.Line != model.NoLine:
		return intern(w.lines, end.Line, index.LineParty(end.Line))
	}
	return index.Anyone
}

// intern returns the number of a key, which is next if it is new.
func intern[K comparable, N any](numbers map[K]N, key K, next N) N {
	if _, ok := numbers[key]; !ok {
		numbers[key] = next
	}
	return numbers[key]
}

func ruling(rule model.Rule) index.Ruling {
	switch rule.Kind {
	case model.UsualChange:
		return index.Usual
	case model.BannedChange:
		return index.Banned
	}
	return index.Ruling(rule.Time)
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

func (w *ruleWriter) addIdentities(routes []model.Route) {
	if len(w.lines)+len(w.trips) == 0 {
		return
	}
	for _, route := range routes {
		for i := range route.Trips {
			w.Identities = append(w.Identities, index.Identity{Line: w.lines[route.Trips[i].Line], Trip: w.trips[route.Trips[i].ID]})
		}
	}
}

// side groups the rules by one of their two ends.
func (w *ruleWriter) side(rows []row, own int) (side index.RuleSide) {
	side.Rules = model.Group(w.Stops.Len(), func(add func(int, index.Rule)) {
		for _, r := range rows {
			add(int(r.sites[own]), index.Rule{Own: r.parties[own], Other: r.parties[1-own], Site: r.sites[1-own], Ruling: r.ruling})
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
			longest = max(longest, model.Seconds(rule.Ruling))
		}
	}
	return longest
}
