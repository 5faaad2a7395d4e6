package diff

import (
	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

const hour model.Seconds = 3600

// countDepartures counts them by stop, by date, by feed and by hour, and the trips of each line.
func (s *Survey) countDepartures(n *index.Network) {
	s.Departures, s.FeedDepartures, s.hours = make([]int, s.Days), map[string][]int{}, make([]int, s.End/hour+1)
	for _, feed := range s.Service {
		s.FeedDepartures[feed.Feed] = make([]int, s.Days)
	}
	counted := map[index.RunID]bool{}
	for id := range index.RouteID(n.Timetable.Calls.Len()) {
		if positions := boardable(&n.Timetable, id); len(positions) > 0 {
			s.countRoute(n, id, positions, counted)
		}
	}
}

// countRoute counts a vehicle that is stored as several runs as one trip, and notes it in counted.
func (s *Survey) countRoute(n *index.Network, id index.RouteID, positions []int, counted map[index.RunID]bool) {
	route := n.Timetable.Route(id)
	var stops []model.VertexID
	for _, call := range route.Calls {
		stops = append(stops, n.Walking.StopVertex[call.Stop()])
	}
	for _, position := range positions {
		s.stops[stops[position]].departures += len(route.Runs)
	}
	s.AllDepartures += len(positions) * len(route.Runs)
	ofFeed := s.FeedDepartures[FeedOf(&s.Meta, s.stops[stops[0]].id)]
	ofLine := map[*line][]int{}
	for run := range route.Runs {
		// All of a run's departures count at its middle one, so that the work grows with the runs alone.
		if middle := route.Departure(run, positions[len(positions)/2]); 0 <= middle && middle < s.End {
			s.hours[middle/hour] += len(positions)
		}
		trip, day := n.Timetable.Trip(id, run)
		if day < 0 || day >= s.Days {
			continue
		}
		s.Departures[day] += len(positions)
		if ofFeed != nil {
			ofFeed[day] += len(positions)
		}
		if vehicle := n.SameVehicle(index.RunID{Route: id, Run: int32(run)}); len(vehicle) > 0 {
			if counted[vehicle[0]] {
				continue
			}
			counted[vehicle[0]] = true
		}
		l := &s.lines[n.Names.TripLine.At(int(trip))]
		if ofLine[l] == nil {
			ofLine[l] = make([]int, s.Days)
			l.routes = append(l.routes, service{stops, ofLine[l]})
		}
		ofLine[l][day]++
	}
}

// boardable returns the positions of a route at which one may get on, with a later one at which to get off or stay seated.
func boardable(t *index.Timetable, id index.RouteID) (positions []int) {
	calls := t.Route(id).Calls
	last := len(calls) - 1
	if len(t.Rules.Alighting.StaySeatedOfRoute(id)) == 0 {
		for last > 0 && calls[last]&index.NoAlighting != 0 {
			last--
		}
	}
	for position, call := range calls[:last] {
		if call&index.NoBoarding == 0 {
			positions = append(positions, position)
		}
	}
	return positions
}
