package transit

import (
	"cmp"
	"slices"
	"time"

	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/live"
	"github.com/hubwalk/hubwalk/internal/routing/pace"
	"github.com/hubwalk/hubwalk/internal/routing/search"
)

// Traveller says who makes a journey.
type Traveller string

const (
	// OnFoot may take any path and any vehicle. It is the default.
	OnFoot Traveller = "foot"
	// Wheelchair takes no steps, and no stop or trip that is known not to be accessible. What is unknown is open.
	// The artifact must have been built for it.
	Wheelchair Traveller = "wheelchair"
	// Bicycle takes one along: every leg on the streets is cycled, and only trips that take bicycles are ridden.
	// The artifact must have been built for it.
	Bicycle Traveller = "bicycle"
)

// ModeBicycle is the Mode of a cycled leg. Its time counts wherever a walk's does.
const ModeBicycle Mode = "bicycle"

// BicycleTime returns how much of Walk is cycled.
func (j Journey) BicycleTime() (cycled time.Duration) {
	for i := range j.Legs {
		if leg := &j.Legs[i]; leg.Mode == ModeBicycle {
			cycled += leg.Arrival.Sub(leg.Departure)
		}
	}
	return cycled
}

// mode returns that of a traveller's legs on the streets.
func (t Traveller) mode() Mode {
	if t == Bicycle {
		return ModeBicycle
	}
	return ModeWalk
}

// Accessibility says what is known of a ride for a wheelchair.
type Accessibility string

const (
	// Accessible means that the trip is, and so are the stops at which one gets on and off.
	Accessible Accessibility = "accessible"
	// UnknownAccessibility means that the feed is silent about at least one of those.
	UnknownAccessibility Accessibility = "unknown"
)

// Travellers lists those that the artifact was built for. The first is OnFoot.
func (n *Network) Travellers() (all []Traveller) {
	for _, p := range n.profiles {
		all = append(all, p.traveller)
	}
	return all
}

// profileFor returns a traveller's street profile.
func (n *Network) profileFor(traveller Traveller) (*streetProfile, error) {
	traveller = cmp.Or(traveller, OnFoot)
	if i := slices.IndexFunc(n.profiles, func(p *streetProfile) bool { return p.traveller == traveller }); i >= 0 {
		return n.profiles[i], nil
	}
	if traveller == Wheelchair || traveller == Bicycle {
		return nil, invalid(`this artifact was not built for a %[1]s: build it with "prep build --traveller %[1]s", `+
			`or with travellers = [%[1]q] in the city file`, traveller)
	}
	return nil, invalid("unknown traveller %.60q: use %s, %s or %s", traveller, OnFoot, Wheelchair, Bicycle)
}

// profileOf returns the street profile of some options: the traveller's, at their walking speed.
func (n *Network) profileOf(o *Options) (*streetProfile, error) {
	own, err := n.profileFor(o.Traveller)
	switch {
	case err != nil, o.WalkSpeed == 0:
		return own, err
	case !(MinWalkSpeed <= o.WalkSpeed && o.WalkSpeed <= MaxWalkSpeed): // or is not a number
		return nil, invalid("the walking speed is %v km/h, and must be from %d to %d", o.WalkSpeed, MinWalkSpeed, MaxWalkSpeed)
	case own.walking.Streets.Speed <= 0:
		return nil, invalid("the walks of this artifact are given as times, at no known speed, so they cannot be scaled")
	case own.traveller == Bicycle:
		return own, nil
	}
	return n.atPace(own, pace.New(own.walking.Streets.Speed, geo.Speed(o.WalkSpeed)))
}

// barsWheelchairs reports whether some stop, trip or changed run is closed to them.
func (s *snapshot) barsWheelchairs() bool {
	bars := s.Meta.Wheelchair.Closed > 0
	for _, batch := range s.batches {
		bars = bars || batch.BarsWheelchairs
	}
	return bars
}

// accessibility judges a ride that the search has allowed. A stop at which one stays seated does not count.
func (s *searcher) accessibility(ride search.Ride, changed *live.Run, staysOn bool) Accessibility {
	if s.profile.traveller != Wheelchair {
		return ""
	}
	var vehicle model.Accessibility
	if trip, _ := s.request.Timetable.Trip(ride.Route, int(ride.Run)); changed == nil {
		vehicle = s.index.Wheelchair.Trips[trip]
	} else {
		vehicle = changed.Wheelchair
	}
	board, alight := ride.Ends(s.request.Timetable)
	stops := s.index.Wheelchair.Stops
	if vehicle == model.Accessible && (ride.Seated || stops[board.Stop] == model.Accessible) && (staysOn || stops[alight.Stop] == model.Accessible) {
		return Accessible
	}
	return UnknownAccessibility
}
