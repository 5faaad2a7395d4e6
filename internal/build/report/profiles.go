package report

import (
	"github.com/hubwalk/hubwalk/internal/artifact/hublist"
	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// Profile is what the network offers one traveller.
type Profile struct {
	Traveller model.Traveller `json:"traveller"`
	Speed     geo.Speed       `json:"speed"`
	// ReachedStops counts those that one gets to along the streets from the largest piece of them.
	ReachedStops int `json:"reached_stops"`
	// Trips counts those that the traveller may ride.
	Trips int `json:"trips"`
	// Heights is the share of the streets, by length, whose slope is known.
	Heights float64      `json:"share_with_heights"`
	Counts  index.Counts `json:"counts"`
}

// Profiles describes each traveller of a network. The first is on foot.
func Profiles(n *index.Network) (all []Profile) {
	for _, traveller := range n.Meta.Travellers() {
		w := n.WalkingFor(traveller)
		all = append(all, Profile{
			Traveller: traveller, Speed: n.SpeedOf(traveller), ReachedStops: mostReached(w), Trips: tripsFor(traveller, &n.Meta),
			Heights: float64(w.Counts.MetresWithHeights) / float64(max(w.Counts.StreetMetres, 1)), Counts: w.Counts,
		})
	}
	return all
}

// HeightsPercent returns the share of the streets with heights, as text.
func (p Profile) HeightsPercent() string { return percent(p.Heights, 1) }

// mostReached returns the most stops that one hub leads to. The first hub of a connected graph is in every label.
func mostReached(w *index.Walking) (most int) {
	for hub := range w.Unrestricted.Hubs() {
		if list := w.Unrestricted.In.Stops.At(hub); len(list)*hublist.Lanes > most {
			stops := 0
			for range hublist.Entries(list) {
				stops++
			}
			most = max(most, stops)
		}
	}
	return most
}

func tripsFor(traveller model.Traveller, m *index.Meta) int {
	var closed, takeBicycles int
	for _, feed := range m.Service {
		closed, takeBicycles = closed+feed.WheelchairTrips.Inaccessible, takeBicycles+feed.BicycleTrips.Accessible
	}
	return map[model.Traveller]int{model.OnFoot: m.Trips, model.Wheelchair: max(m.Trips-closed, 0), model.Bicycle: min(takeBicycles, m.Trips)}[traveller]
}
