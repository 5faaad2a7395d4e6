package gtfs

import "github.com/hubwalk/hubwalk/internal/base/model"

// markVehicles tells each stop what calls there. A spare platform takes what calls at its station.
func (r *reader) markVehicles() error {
	s, stops := &r.feed.Schedule, r.feed.Places.Stops
	byPattern := make([]model.Vehicles, s.Patterns.Len())
	for _, trip := range s.Trips {
		byPattern[trip.Shape.Pattern] |= vehicles(r.lines.items[trip.Line].Type)
	}
	ofStation, called := map[model.StationID]model.Vehicles{}, make([]bool, len(stops))
	for pattern, kinds := range byPattern {
		for _, call := range s.Patterns.At(pattern) {
			stops[call.Stop()].Vehicles |= kinds
			called[call.Stop()] = true
		}
	}
	for _, stop := range stops {
		ofStation[stop.Station] |= stop.Vehicles
	}
	for i := range stops {
		if station := stops[i].Station; r.Model == model.Rider && !called[i] && station != model.NoStation {
			stops[i].Vehicles = ofStation[station]
		}
	}
	return nil
}

// SameKind reports whether two values of route_type may stand for one vehicle. Feeds differ in how finely they class them.
func SameKind(a, b int) bool { return vehicles(a) == vehicles(b) }

// vehicles classes a route_type. An extended one counts by its hundreds.
func vehicles(routeType int) model.Vehicles {
	if routeType >= 100 {
		routeType -= routeType % 100
	}
	switch routeType {
	case 3, 11, 200, 700, 800:
		return model.ByBus
	case 0, 5, 900:
		return model.ByTram
	case 1, 2, 7, 12, 100, 300, 400, 500, 600, 1400:
		return model.ByRail
	}
	return 0
}
