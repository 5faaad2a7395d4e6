package index

import "github.com/hubwalk/hubwalk/internal/base/model"

func (n *Network) validRules() bool {
	r, m := &n.Timetable.Rules, &n.Meta
	if r.Named() && len(r.Identities) != m.Trips || !n.validVehicles() {
		return false
	}
	if !r.Any() {
		return !r.Named()
	}
	sites := r.Stops.Len()
	return len(r.Station) == m.Stops && sites >= m.Stops && r.Stops.Valid(sites) &&
		every(n.Timetable.Change, func(own model.Seconds) bool { return own == model.DefaultChange }) && // rules take their place
		every(r.Station, func(s Site) bool { return s == NoSite || below(s, sites) }) &&
		every(r.Stops.Items, func(s model.StopID) bool { return below(s, m.Stops) }) &&
		r.Alighting.valid(m.Stops, sites) && r.Boarding.valid(m.Stops, sites)
}

func (n *Network) validVehicles() bool {
	c, r := &n.Connections, &n.Timetable.Rules
	if len(c.VehicleTrip) == 0 {
		return !r.Named() && !r.AnyStaySeated()
	}
	return c.VehicleTrip.Holds(c.Fleet.Vehicles, n.Meta.Trips)
}

func (s *RuleSide) valid(stops, sites int) bool {
	if !s.Rules.Valid(sites) || len(s.Linger) != stops || len(s.RuleSlacks) != 0 && len(s.RuleSlacks) != stops {
		return false
	}
	for site := range sites {
		rules := s.Rules.At(site)
		for i, rule := range rules {
			if !below(rule.Site, sites) || rule.Constraint < Usual || rule.Constraint > Banned || i > 0 && rule.Own < rules[i-1].Own {
				return false
			}
		}
	}
	isTime := func(t model.Seconds) bool { return below(t, model.Never+1) }
	return every(s.Linger, isTime) && every(s.RuleSlacks, func(l RuleSlack) bool { return isTime(l.Saves) && isTime(l.Costs) })
}

// validStaySeated needs valid routes. It also holds that no stay-seated transfer goes back in time.
func (t *Timetable) validStaySeated() bool {
	return t.validSide(&t.Rules.Alighting, t.joins) &&
		t.validSide(&t.Rules.Boarding, func(later, earlier RunID) bool { return t.joins(earlier, later) })
}

func (t *Timetable) validSide(side *RuleSide, inTime func(own, other RunID) bool) bool {
	routes := t.Calls.Len() * count(t.Rules.AnyStaySeated())
	if !side.StaySeated.Valid(routes) {
		return false
	}
	exists := func(r RunID) bool { return below(r.Route, routes) && below(r.Run, len(t.Runs.At(int(r.Route)))) }
	for route := range RouteID(routes) {
		for _, stay := range side.StaySeated.At(int(route)) {
			if own := (RunID{route, stay.Run}); !exists(own) || !exists(stay.Other) || !inTime(own, stay.Other) {
				return false
			}
		}
	}
	return true
}
