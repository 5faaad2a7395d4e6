package index

import (
	"errors"
	"slices"

	"github.com/hubwalk/hubwalk/internal/artifact/guard"
	"github.com/hubwalk/hubwalk/internal/artifact/narrow"
	"github.com/hubwalk/hubwalk/internal/artifact/texts"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// Check reports whether every index is in bounds and no ride or walk goes back in time: what a search
// needs in order to end. It reads each array once, and says nothing of whether the answers are right.
// On the way, it surveys the timetable.
func (n *Network) Check() error {
	// No part relies on another.
	checks := []func() error{
		part("dates", n.validDates),
		part("routes", n.surveyRoutes),
		part("rules", n.validRules),
		part("connections", n.validConnections),
		part("landmarks", n.validLandmarks),
		part("exits", n.validPrunedHubs),
		part("names", n.validNames),
		part("shapes, headways and requests", n.validRides),
		part("stops and trips for wheelchairs", n.validWheelchair),
		part("travellers' stops", n.validProfiles),
	}
	for _, traveller := range slices.Backward(n.Meta.Travellers()) {
		checks = append(n.WalkingFor(traveller).checks(n.Meta.Stops), checks...)
	}
	return guard.Each(checks, func(check func() error) error { return check() })
}

func part(name string, valid func() bool) func() error {
	return func() error {
		if !valid() {
			return errors.New("its " + name + " are out of bounds")
		}
		return nil
	}
}

func every[T any](items []T, ok func(T) bool) bool {
	for _, item := range items {
		if !ok(item) {
			return false
		}
	}
	return true
}

// below reports whether 0 <= v < limit.
func below[T ~int32 | ~uint32, L ~int | ~int32](v T, limit L) bool {
	return uint64(uint32(v)) < uint64(max(limit, 0))
}

func (n *Network) validDates() bool {
	const yearTenThousand = 253402300800
	m := &n.Meta
	return m.Days > 0 && len(m.TripsPerDay) == m.Days && every(m.Service, func(s Service) bool { return len(s.TripsPerDay) == m.Days }) &&
		below(m.End-1, MaxTime) && max(m.Epoch, -m.Epoch) < yearTenThousand
}

func (n *Network) surveyRoutes() bool {
	if !n.validRoutes() {
		return false
	}
	n.Timetable.Survey()
	return n.Timetable.validStaySeated() && n.validCopies()
}

func (n *Network) validRoutes() bool {
	t, m := &n.Timetable, &n.Meta
	runs := len(t.Runs.Items)
	shaped := t.Calls.Valid(m.Routes) && t.Runs.Valid(m.Routes) && t.Profiles.Valid(m.Routes) && t.Visits.Valid(m.Stops) &&
		len(t.Dwells) == m.Routes && len(t.Change) == m.Stops &&
		(len(t.High) == 0 || len(t.High) == len(t.Profiles.Items)) &&
		t.RunTrip.Holds(runs, m.Trips) && t.RunDay.Holds(runs, 2*DayBias)
	if !shaped {
		return false
	}
	for id := range RouteID(m.Routes) {
		if route := t.cutRoute(id); t.Dwells[id] > 1 || !route.valid() {
			return false
		}
	}
	return every(t.Calls.Items, func(c Call) bool { return below(c.Stop(), m.Stops) }) &&
		every(t.Change, func(s model.Seconds) bool { return s == model.DefaultChange || below(s, MaxTime) }) &&
		every(t.Visits.Items, func(v Visit) bool {
			return below(v.Route, m.Routes) && below(v.Position, len(t.Calls.At(int(v.Route))))
		})
}

func (r *Route) valid() bool {
	if len(r.Calls) < 2 || len(r.Runs) == 0 || len(r.low)%r.stride != 0 {
		return false
	}
	for row := 0; row < len(r.low); row += r.stride {
		if !r.validProfile(row) {
			return false
		}
	}
	profiles := len(r.low) / r.stride
	return every(r.Runs, func(run Run) bool { return below(run.Profile, profiles) && -MaxTime < run.Start && run.Start < MaxTime })
}

func (r *Route) validProfile(row int) bool {
	if r.high == nil && r.departures == 0 {
		return slices.IsSorted(r.low[row : row+r.stride])
	}
	last := model.Seconds(0)
	for i := range r.Calls {
		arrival, departure := r.Offset(row+i), r.Offset(row+r.departures+i)
		if arrival < last || departure < arrival {
			return false
		}
		last = departure
	}
	return last < MaxTime
}

func (n *Network) validConnections() bool {
	c := &n.Connections
	patterns, long := c.Minutes.Len()/int(Hour/Minute), c.LongRides
	if !c.Minutes.Valid(patterns*int(Hour/Minute)) || len(c.Hours) > int(2*MaxTime/Hour)+1 ||
		c.Fleet.Vehicles < 0 || c.Fleet.Vehicles > len(n.Timetable.Runs.Items) || !below(c.Fleet.Longest, MaxTime+1) {
		return false
	}
	calls, vehicles := len(n.Timetable.Calls.Items)-1, c.Fleet.Vehicles
	for i, conn := range c.Minutes.Items {
		if int(conn.Call()) >= calls || int(conn.Vehicle()) >= vehicles || conn.Second() >= Minute {
			return false
		}
		if conn.Ride() == LongRide {
			if len(long) == 0 || int(long[0].Connection) != i || !below(long[0].Ride, MaxTime) {
				return false
			}
			long = long[1:]
		}
	}
	return len(long) == 0 && every(c.Hours, func(pattern uint32) bool { return below(pattern, patterns) })
}

// validPerTrip checks an array that is absent, or has a value below a limit for each trip.
func (n *Network) validPerTrip(values narrow.Ints, limit int) bool {
	return len(values) == 0 || values.Holds(n.Meta.Trips, limit)
}

func (n *Network) validNames() bool {
	names, m := &n.Names, &n.Meta
	for table, count := range n.TextCounts() {
		if !table.Valid(texts.Blocks(count)) {
			return false
		}
	}
	return names.Children.Valid(m.Stations) && len(names.Points) == m.Stops+m.Stations && len(names.LineType) == m.Lines &&
		names.TripLine.Holds(m.Trips, m.Lines) && names.StopStation.Holds(m.Stops, m.Stations+1) &&
		every(names.Children.Items, func(s model.StopID) bool { return below(s, m.Stops) }) &&
		names.Sequences.Valid(names.Sequences.Len()) && n.validPerTrip(names.TripSequences, names.Sequences.Len()) &&
		n.validPerTrip(names.TripDirection, int(model.Direction1)+1) && n.validPerTrip(names.TripLead, int(MaxTime)) &&
		n.validPerTrip(names.TripBikes, int(model.Inaccessible)+1) && n.validPerTrip(names.TripTerminus, len(names.TerminusPoints)+1)
}
