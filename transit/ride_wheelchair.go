package transit

import (
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/model"
)

// Accessibility says whether a vehicle or a stop takes a wheelchair, or a vehicle a bicycle.
type Accessibility string

const (
	// Accessible means that the feed says so. Of a whole ride, it means that the vehicle and both stops are.
	Accessible Accessibility = "accessible"
	// UnknownAccessibility means that the feed is silent, or silent about some part of a whole ride.
	UnknownAccessibility Accessibility = "unknown"
	// Inaccessible means that the feed says no. No journey of that traveller has such a part.
	Inaccessible Accessibility = "inaccessible"
)

var accessibilities = [...]Accessibility{
	model.UnknownAccessibility: UnknownAccessibility, model.Accessible: Accessible, model.Inaccessible: Inaccessible,
}

// vehicleOf says whether a run takes wheelchairs and bicycles. Only an artifact for wheelchairs knows the former.
func (n *Network) vehicleOf(r *run) (wheelchairs, bicycles Accessibility) {
	switch {
	case r.changed != nil:
		return accessibilities[r.changed.Wheelchair], accessibilities[r.changed.Bikes]
	case n.index.Meta.Wheelchair == nil:
		return UnknownAccessibility, accessibilities[n.index.Names.Bikes(r.trip)]
	default:
		return accessibilities[n.index.Wheelchair.Trips[r.trip]], accessibilities[n.index.Names.Bikes(r.trip)]
	}
}

// judgeRide tells a wheelchair of a ride's stops, and of the whole. A stop at which one stays seated does not count.
func (s *searcher) judgeRide(leg *Leg, board, alight model.StopID, staysOn bool) {
	if s.profile.traveller != Wheelchair {
		return
	}
	if !leg.StaySeated {
		leg.WheelchairBoarding = accessibilities[s.index.Wheelchair.Stops[board]]
	}
	if !staysOn {
		leg.WheelchairAlighting = accessibilities[s.index.Wheelchair.Stops[alight]]
	}
	leg.Wheelchair = Accessible
	for _, part := range [...]Accessibility{leg.TakesWheelchairs, leg.WheelchairBoarding, leg.WheelchairAlighting} {
		if part != "" && part != Accessible {
			leg.Wheelchair = UnknownAccessibility
		}
	}
}

// Obstacle is something that may stop a wheelchair on a walk.
type Obstacle string

// The obstacles. Only those that the map marks close a way, and it says nothing of most.
const (
	Slopes   Obstacle = "slopes"
	Widths   Obstacle = "widths"
	Surfaces Obstacle = "surfaces"
	Kerbs    Obstacle = "kerbs"
	// Lifts means that the walk takes one, which may be out of order.
	Lifts Obstacle = "lifts"
)

// noteUnchecked tells a wheelchair what a walk may still hold. The leg must have its steps, if it is to get any.
func (s *searcher) noteUnchecked(leg *Leg) {
	if s.profile.traveller != Wheelchair {
		return
	}
	leg.Unchecked = []Obstacle{Slopes, Widths, Surfaces, Kerbs}
	if slices.ContainsFunc(leg.Steps, func(step Step) bool { return step.Way == WayLift }) {
		leg.Unchecked = append(leg.Unchecked, Lifts)
	}
}
