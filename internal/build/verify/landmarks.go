package verify

import (
	"fmt"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/artifact/landmark"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// sampledStops is about how many stops have their walks and their rules held against the landmarks.
const sampledStops = 1000

// landmarks checks that no step is faster than the lower bounds say. One that was would make searches miss journeys.
func landmarks(n *index.Network) error {
	l, t := &n.Landmarks, &n.Timetable
	if len(l.Stops) == 0 {
		return nil
	}
	var err error
	check := func(step string, stop model.StopID, from, to landmark.Node, time model.Seconds) {
		if least := landmark.Between(from, to); time < least && err == nil {
			err = fmt.Errorf("a %s at stop %d takes %d s, but the landmarks say at least %d s", step, stop, time, least)
		}
	}
	at := func(stop model.StopID) landmark.Node { return l.Stops.Node(int(stop)) }
	for ride := range t.FastestRides() {
		check("ride", ride.From, at(ride.From), at(ride.To), ride.Time)
	}
	for stop := model.StopID(0); int(stop) < n.Meta.Stops; stop += model.StopID(n.Meta.Stops/sampledStops + 1) {
		for _, hub := range n.Walking.Unrestricted.Out.Hubs.At(int(stop)) {
			check("walk", stop, at(stop), l.Hubs.Node(int(hub.ID)), hub.Time)
		}
		for _, hub := range n.Walking.Unrestricted.In.Hubs.At(int(stop)) {
			check("walk", stop, l.Hubs.Node(int(hub.ID)), at(stop), hub.Time)
		}
		for _, hub := range n.Walking.Restricted.Out.Hubs.At(int(stop)) {
			check("transfer", stop, at(stop), at(model.StopID(hub.ID)), hub.Time)
		}
		for _, hub := range n.Walking.Restricted.In.Hubs.At(int(stop)) {
			check("transfer", stop, at(model.StopID(hub.ID)), at(stop), hub.Time)
		}
		for rule := range t.Rules.At(&t.Rules.Alighting, stop, index.Identity{}) {
			for _, to := range t.Rules.Stops.At(int(rule.Site)) {
				if rule.Constraint.States() {
					check("stated change", stop, at(stop), at(to), model.Seconds(rule.Constraint))
				}
			}
		}
	}
	return err
}
