package indexer

import (
	"math"
	"slices"
	"strconv"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// subject is a trip or, if it has none, a line.
type subject struct {
	trip string
	line model.LineID
}

func subjectOf(end model.RuleEnd) subject {
	if end.Trip != "" {
		return subject{trip: end.Trip}
	}
	return subject{line: end.Line}
}

// anyone is the subject of an end that names no trip and no line.
var anyone = subject{line: model.NoLine}

// variant is a subject on the days on which the same dated rules hold for it.
type variant struct {
	party index.Party
	day   int16 // one of those days
}

// noDay is in no set of days.
const noDay = math.MinInt16

// parties numbers the trips and lines that rules name. A search knows no calendar, so a subject of dated rules is
// several parties, one for each variant. A dated rule that names nobody counts as one for each line at its stop.
type parties struct {
	*model.Timetable
	dated    map[subject][]model.DaySet // the days of the rules for its arrivals
	variants map[subject][]variant      // has every subject that a rule names
	numbers  map[variantKey]index.Party
	lines    map[model.RuleEnd][]model.LineID // at the places that dated rules for anyone start from
}

type variantKey struct {
	subject
	holding string      // which of its dated rules hold
	line    index.Party // of a trip, so that its party tells all rules that are about it
}

func newParties(t *model.Timetable) *parties {
	p := &parties{
		Timetable: t, dated: map[subject][]model.DaySet{}, variants: map[subject][]variant{},
		numbers: map[variantKey]index.Party{}, lines: linesOfDatedRules(t),
	}
	for _, rule := range t.Rules {
		p.name(subjectOf(rule.To), model.EveryDay)
		p.name(subjectOf(rule.From), rule.Days)
		if isDatedForAnyone(rule) {
			for _, line := range p.lines[placeOf(rule.From)] {
				p.name(subject{line: line}, rule.Days)
			}
		}
	}
	return p
}

func isDatedForAnyone(rule model.Rule) bool {
	return rule.Days != model.EveryDay && subjectOf(rule.From) == anyone
}

// placeOf returns an end with only its stop or its station.
func placeOf(end model.RuleEnd) model.RuleEnd {
	if end.Station != model.NoStation {
		return model.RuleEnd{Station: end.Station}
	}
	return model.RuleEnd{Stop: end.Stop, Station: model.NoStation}
}

// linesOfDatedRules lists the lines that call at a whole station, since a live update may move a call within it.
func linesOfDatedRules(t *model.Timetable) map[model.RuleEnd][]model.LineID {
	around := func(stop model.StopID) model.RuleEnd {
		return placeOf(model.RuleEnd{Stop: stop, Station: t.Places.Stops[stop].Station})
	}
	lines, within := map[model.RuleEnd][]model.LineID{}, map[model.RuleEnd]model.RuleEnd{}
	for _, rule := range t.Rules {
		if place := placeOf(rule.From); isDatedForAnyone(rule) {
			if within[place] = place; place.Station == model.NoStation {
				within[place] = around(place.Stop)
			}
			lines[within[place]] = nil
		}
	}
	for _, route := range t.Routes {
		for _, call := range route.Calls {
			known, wanted := lines[around(call.Stop)]
			for i := 0; wanted && i < len(route.Trips); i++ {
				if line := route.Trips[i].Line; !slices.Contains(known, line) {
					known = append(known, line)
					lines[around(call.Stop)] = known
				}
			}
		}
	}
	for place, whole := range within {
		lines[place] = lines[whole]
	}
	return lines
}

// name records that a rule for some days is about a subject.
func (p *parties) name(s subject, days model.DaySet) {
	if s == anyone {
		return
	}
	if _, known := p.variants[s]; !known {
		p.variants[s] = nil
		if s.trip == "" { // a line keeps its plain party, for the runs that live updates add
			p.variants[s] = []variant{{index.LineParty(s.line), noDay}}
			p.numbers[variantKey{subject: s}] = index.LineParty(s.line)
		}
	}
	if days != model.EveryDay && !slices.Contains(p.dated[s], days) {
		p.dated[s] = append(p.dated[s], days)
	}
}

// identity returns that of a trip's run on a day, and numbers its parties if they are new.
func (p *parties) identity(trip *model.Trip, day int16) index.Identity {
	next := index.Party(len(p.numbers) + 1)
	line := p.party(variantKey{subject: subject{line: trip.Line}}, day, index.Party(len(p.Lines))+next)
	return index.Identity{Line: line, Trip: p.party(variantKey{subject: subject{trip: trip.ID}, line: line}, day, -next)}
}

func (p *parties) party(key variantKey, day int16, next index.Party) index.Party {
	if _, named := p.variants[key.subject]; !named {
		return index.Anyone
	}
	for i, days := range p.dated[key.subject] {
		if p.Holds(days, day) {
			key.holding += strconv.Itoa(i) + " "
		}
	}
	if _, known := p.numbers[key]; !known {
		p.numbers[key] = next
		p.variants[key.subject] = append(p.variants[key.subject], variant{next, day})
	}
	return p.numbers[key]
}

// splitByDays returns the routes with each trip divided into those runs that have one identity.
func (p *parties) splitByDays() []model.Route {
	if len(p.dated) == 0 {
		return p.Routes
	}
	isDated := func(trip model.Trip) bool {
		return len(p.dated[subject{trip: trip.ID}])+len(p.dated[subject{line: trip.Line}]) > 0
	}
	routes := slices.Clone(p.Routes)
	for r, route := range routes {
		if slices.ContainsFunc(route.Trips, isDated) {
			routes[r].Trips = nil
			for _, trip := range route.Trips {
				routes[r].Trips = append(routes[r].Trips, p.splitTrip(trip)...)
			}
		}
	}
	return routes
}

func (p *parties) splitTrip(trip model.Trip) (trips []model.Trip) {
	runs, places := trip.Runs, map[index.Identity]int{}
	trip.Runs = nil
	for _, run := range runs {
		i := intern(places, p.identity(&trip, run.Day), len(trips))
		if i == len(trips) {
			trips = append(trips, trip)
		}
		trips[i].Runs = append(trips[i].Runs, run)
	}
	return trips
}

// matching returns the parties that an end is about on some days. The identities of all trips must have been taken.
func (p *parties) matching(end model.RuleEnd, days model.DaySet) (all []index.Party) {
	add := func(s subject, mark index.Party) {
		for _, v := range p.variants[s] {
			if p.Holds(days, v.day) {
				all = append(all, v.party|mark)
			}
		}
	}
	switch s := subjectOf(end); {
	case s != anyone:
		add(s, 0)
	case days == model.EveryDay:
		return []index.Party{index.Anyone}
	default:
		for _, line := range p.lines[placeOf(end)] {
			add(subject{line: line}, index.Unnamed)
		}
	}
	return all
}
