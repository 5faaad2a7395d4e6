package transit

import (
	"cmp"
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/live"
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
)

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
	if traveller == Wheelchair {
		return nil, invalid(`this artifact was built for those on foot alone: build it with "prep build --traveller wheelchair", ` +
			`or with travellers = ["wheelchair"] in the city file`)
	}
	return nil, invalid("unknown traveller %.60q: use %s or %s", traveller, OnFoot, Wheelchair)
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
