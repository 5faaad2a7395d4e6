package gtfs

import (
	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// A timed change or a minimum time between stops that are further apart than this is a mistake in the feed.
const (
	nearMetres      = 500
	metresPerSecond = 4 // for each stated second
)

// ruleReader reads transfers.txt for the model Rider, in which its rows are rules for changing.
type ruleReader struct {
	*reader
	joined map[[2]int32]bool // the pairs of locations that the rules so far name
	pairs  int               // the pairs of stops that those stand for
}

func (r *reader) readRules() error {
	rules := ruleReader{reader: r, joined: map[[2]int32]bool{}}
	return r.each(transfersFile, []string{"transfer_type"}, func(t *row) error {
		t.key = t.Column("from_stop_id")
		kind, ok := t.number("transfer_type", 0, reboard)
		switch {
		case !ok:
		case kind >= inSeat:
			r.addLink(t, kind == reboard)
		default:
			return rules.add(t, model.RuleKind(kind))
		}
		return nil
	})
}

// add reads a row of type 0 to 3.
func (r *ruleReader) add(t *row, kind model.RuleKind) error {
	rule, ok := r.rule(t, kind)
	if !ok {
		return nil
	}
	a, b, ok := r.ends(t)
	if !ok {
		return nil
	}
	a, b = r.callingPoint(a), r.callingPoint(b)
	from, to := &r.locations.items[a], &r.locations.items[b]
	if !plausible(t, rule, from, to) {
		return nil
	}
	if !r.joined[[2]int32{a, b}] {
		r.joined[[2]int32{a, b}] = true
		if r.pairs += len(from.stops) * len(to.stops); r.pairs > maxPairs {
			return errTooManyPairs
		}
	}
	for _, rule.From = range r.place(rule.From, a) {
		for _, rule.To = range r.place(rule.To, b) {
			r.feed.Schedule.Rules = append(r.feed.Schedule.Rules, rule)
		}
	}
	return nil
}

// rule returns what a row says apart from its stops, or notes why it takes no part.
func (r *reader) rule(t *row, kind model.RuleKind) (rule model.Rule, ok bool) {
	rule.Kind = kind
	if rule.From, ok = r.ride(t, sides[0]); !ok {
		return rule, false
	}
	if rule.To, ok = r.ride(t, sides[1]); !ok {
		return rule, false
	}
	if rule.Days, ok = r.days(t); !ok {
		return rule, false
	}
	switch {
	case kind == model.UsualChange && rule.ForAllTrips():
		t.note(untimedTransfer, "a rule of type 0 that names no trip or route has no effect")
		return rule, false
	case kind != model.MinimumChange:
		return rule, true
	case len(t.cell("min_transfer_time")) == 0:
		t.note(untimedTransfer, "a rule of type 2 without min_transfer_time has no effect")
		return rule, false
	}
	seconds, ok := t.number("min_transfer_time", 0, int64(model.MaxEdge))
	rule.Time = model.Seconds(seconds)
	return rule, ok
}

// days returns the service that a row names, as Schedule.Rules holds it, or notes that it is unknown.
func (r *reader) days(t *row) (model.DaySet, bool) {
	if len(t.cell("service_id")) == 0 {
		return model.EveryDay, true
	}
	service, ok := r.services.find(t, "service_id", unknownService)
	if ok && r.services.items[service].lost() {
		t.note(idleTransfer, "the dates of service %.60q are in a row that was left out", t.cell("service_id"))
		return 0, false
	}
	return model.DaySet(service + 1), ok
}

// side names the columns of one end of a row.
type side struct{ stop, trip, route string }

var sides = [2]side{{"from_stop_id", "from_trip_id", "from_route_id"}, {"to_stop_id", "to_trip_id", "to_route_id"}}

// ride returns the trip that one end of a row names, or else its line, or neither.
func (r *reader) ride(t *row, s side) (model.RuleEnd, bool) {
	end := model.RuleEnd{Station: model.NoStation, Line: model.NoLine}
	switch {
	case len(t.cell(s.trip)) > 0:
		trip, ok := r.namedTrip(t, s)
		if ok {
			end.Trip = trip.ID
		}
		return end, ok
	case len(t.cell(s.route)) > 0:
		line, ok := r.lines.find(t, s.route, unknownRoute)
		end.Line = model.LineID(line)
		return end, ok
	}
	return end, true
}

// namedTrip returns the trip of one end of a row, or notes why no ride can match that end.
func (r *reader) namedTrip(t *row, s side) (*trip, bool) {
	index, ok := r.trips.find(t, s.trip, unknownTrip)
	if !ok {
		return nil, false
	}
	switch trip, route := &r.trips.items[index], t.text(s.route); {
	case trip.dropped:
		t.note(idleTransfer, "%s %.60q was left out", s.trip, t.cell(s.trip))
	case route != "" && route != r.lines.ids.List[trip.Line]:
		t.note(idleTransfer, "%s %.60q is not a trip of %s %.60q", s.trip, t.cell(s.trip), s.route, route)
	default:
		return trip, true
	}
	return nil, false
}

// plausible reports whether a rule can govern a change between two locations, and notes why if not.
func plausible(t *row, rule model.Rule, from, to *location) bool {
	for i, l := range [...]*location{from, to} {
		if len(l.stops) == 0 {
			if !t.reader.selects() {
				t.note(idleTransfer, "no trip calls at %s %.60q", sides[i].stop, t.cell(sides[i].stop))
			}
			return false
		}
	}
	if !rule.IsTransfer() || from.point == geo.Nowhere || to.point == geo.Nowhere {
		return true
	}
	metres, most := geo.Distance(from.point, to.point), nearMetres+metresPerSecond*float64(rule.Time)
	if from.misplaced != to.misplaced {
		// Rows are often made from the positions, and one to the wrong neighbours would be a short cut across the map.
		if metres <= most {
			t.note(distantTransfer, "%.60q is near only by the position of a misplaced stop", t.cell("to_stop_id"))
		}
		return metres > most
	}
	if metres > most {
		t.note(distantTransfer, "%.60q is %.0f m away, and a change of %d s can span %.0f m", t.cell("to_stop_id"), metres, rule.Time, most)
	}
	return metres <= most
}

// place returns an end at a location: once if that is a station, and otherwise for each stop that it stands for.
func (r *reader) place(end model.RuleEnd, index int32) (ends []model.RuleEnd) {
	stops, places := r.locations.items[index].stops, &r.feed.Places
	if s := places.Stops[stops[0]].Station; s != model.NoStation && places.Stations[s].ID == r.qualify(r.locations.ids.List[index]) {
		end.Station = s
		return []model.RuleEnd{end}
	}
	for _, end.Stop = range stops {
		ends = append(ends, end)
	}
	return ends
}
