package transit

import (
	"cmp"
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/routing/pace"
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

// mode returns that of a traveller's legs on the streets.
func (t Traveller) mode() Mode {
	if t == Bicycle {
		return ModeBicycle
	}
	return ModeWalk
}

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
