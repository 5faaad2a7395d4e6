package transit

import (
	"slices"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/live"
)

// run is a trip on one day, as an answer tells of it. Its times are those of a route, unless live updates have changed it.
type run struct {
	trip  index.TripID // one that live updates add is numbered on from the artifact's
	day   int
	calls []index.Call

	route  *index.Route
	number int // among the route's runs

	changed *live.Run
	own     *live.Trip // set if only live updates have its trip
}

// run returns one of a timetable's runs.
func (t *timetable) run(id index.RunID) run {
	route := t.Route(id.Route)
	r := run{calls: route.Calls, route: route, number: int(id.Run), changed: t.changed(id)}
	r.trip, r.day = t.Trip(id.Route, r.number)
	r.own = t.snapshot.ownTrip(r.trip)
	return r
}

// changedRun returns one of a snapshot's runs. It has no calls if it is cancelled.
func (s *snapshot) changedRun(i int) run {
	changed := s.runs[i]
	return run{trip: s.edit.Runs[i].Trip, day: changed.Day, calls: changed.Calls, changed: changed, own: changed.Own}
}

func (r *run) arrival(position int) model.Seconds {
	if r.changed != nil {
		return r.changed.Arrivals[position]
	}
	return r.route.Arrival(r.number, position)
}

func (r *run) departure(position int) model.Seconds {
	if r.changed != nil {
		return r.changed.Departures[position]
	}
	return r.route.Departure(r.number, position)
}

func (r *run) skips(position int) bool {
	return r.changed != nil && slices.Contains(r.changed.Skipped, position)
}

// pattern returns the trip under which the artifact holds what belongs to the run's calls: headsigns, requests and shape.
// A trip that live updates add has none there, unless it is a copy.
func (r *run) pattern() index.TripID {
	if r.own != nil && r.own.Copies != live.NoTrip {
		return r.own.Copies
	}
	return r.trip
}

// namesake is pattern for the short name and the direction, which a replacement keeps too.
func (r *run) namesake() index.TripID {
	if r.own != nil && r.own.Replaces != live.NoTrip {
		return r.own.Replaces
	}
	return r.pattern()
}

// startOf returns when a run is scheduled to leave its real first stop, which the artifact may lack.
func (n *Network) startOf(r *run) model.Seconds {
	lead := n.index.Names.Lead(r.pattern())
	if r.changed != nil {
		return r.changed.ScheduledDepartures[0] - lead
	}
	return r.departure(0) - lead
}

func (n *Network) tripID(trip index.TripID) string {
	return text(n.trips, int(trip)*index.TripTexts+index.TripName)
}
