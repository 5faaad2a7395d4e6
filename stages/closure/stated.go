package closure

import (
	"github.com/hubwalk/hubwalk/internal/base/model"
)

func stopsByStation(places *model.Places) *model.Lists[model.StopID] {
	stations := model.Group(len(places.Stations), func(add func(int, model.StopID)) {
		for id, stop := range places.Stops {
			if stop.Station != model.NoStation && len(places.Stations) > 0 {
				add(int(stop.Station), model.StopID(id))
			}
		}
	})
	return &stations
}

// addTransfers adds transfers that are in order of From, one per pair. Those from one stop to all the stops of
// a large station become one, to a concourse from which the stops are no time away, and only the quicker ones stay.
func (s *sketch) addTransfers(transfers []model.Transfer, stops []model.Stop, stations *model.Lists[model.StopID]) {
	concourses := map[model.StationID]model.VertexID{}
	for len(transfers) > 0 {
		from, n := transfers[0].From, 1
		for n < len(transfers) && transfers[n].From == from {
			n++
		}
		whole := wholeStations(transfers[:n], stops, stations)
		for _, t := range transfers[:n] {
			station := stops[t.To].Station
			switch longest, isWhole := whole[station]; {
			case !isWhole || t.Time < longest.Time:
				s.addEdge(model.VertexID(from), model.VertexID(t.To), t.Time)
			case t == longest:
				if _, ok := concourses[station]; !ok {
					concourses[station] = s.addConcourse(stations.At(int(station)))
				}
				s.addEdge(model.VertexID(from), concourses[station], t.Time)
			}
		}
		transfers = transfers[n:]
	}
}

// wholeStations returns the large stations to all of whose other stops one stop has transfers, with the longest to each.
func wholeStations(transfers []model.Transfer, stops []model.Stop, stations *model.Lists[model.StopID]) map[model.StationID]model.Transfer {
	if len(transfers) < crowd || stations.Len() == 0 {
		return nil
	}
	count := map[model.StationID]int{stops[transfers[0].From].Station: 1}
	longest := map[model.StationID]model.Transfer{}
	for _, t := range transfers {
		station := stops[t.To].Station
		if count[station]++; t.Time >= longest[station].Time {
			longest[station] = t
		}
	}
	for station, n := range count {
		if station == model.NoStation || n <= crowd || n < len(stations.At(int(station))) {
			delete(longest, station)
		}
	}
	return longest
}

func (s *sketch) addConcourse(stops []model.StopID) model.VertexID {
	concourse := s.addVertex()
	for _, stop := range stops {
		s.addEdge(concourse, model.VertexID(stop), 0)
	}
	return concourse
}
