package motis

import (
	"context"
	"slices"
	"time"

	"github.com/hubwalk/hubwalk/internal/runner/request"
	"github.com/hubwalk/hubwalk/transit"
)

// directRequest asks for the journeys that stay on the streets all the way.
type directRequest struct {
	modes []mode
	limit time.Duration // as transit.Options.MaxFirstLeg
	// stated is false if the request leaves them to the plan, which lists one only where it is worth taking.
	stated bool
}

func (p *parameters) direct(o *transit.Options) (d directRequest) {
	known := []mode{walk, bike}
	if p.version == 5 {
		// KPublicTransport adds this to every plan of version 5. It gets what a MOTIS without rentals would give: none.
		known = append(known, "RENTAL")
	}
	given, stated := p.choices("directModes", known...)
	if !stated {
		given = []mode{ownMode(o)}
	}
	for _, m := range []mode{walk, bike} {
		if slices.Contains(given, m) {
			d.modes = append(d.modes, m)
		}
	}
	if slices.Contains(d.modes, bike) {
		p.refuseOtherCycling()
	}
	p.limit("maxDirectTime", &d.limit)
	d.stated = stated || d.limit != 0
	return d
}

// search returns a journey for each mode that has one.
func (d directRequest) search(ctx context.Context, n *request.Network, q transit.Query) (journeys []transit.Journey, err error) {
	o := *q.Options
	o.FirstLeg, o.LastLeg, o.MaxFirstLeg, o.MaxLastLeg, o.MaxRides, o.MaxWalk = "", "", d.limit, d.limit, 0, 0
	walker := transit.OnFoot
	if o.Traveller == transit.Wheelchair {
		walker = transit.Wheelchair
	}
	q.Algorithm, q.Options = transit.Walk, &o
	for _, m := range d.modes {
		o.Traveller = map[mode]transit.Traveller{walk: walker, bike: transit.Bicycle}[m]
		found, err := n.Search(ctx, q)
		if err != nil {
			return nil, err
		}
		journeys = append(journeys, found...)
	}
	return journeys, nil
}

// streetMode returns that of a journey of no rides.
func streetMode(j transit.Journey) mode {
	if slices.ContainsFunc(j.Legs, func(l transit.Leg) bool { return l.Mode == transit.ModeBicycle }) {
		return bike
	}
	return walk
}
