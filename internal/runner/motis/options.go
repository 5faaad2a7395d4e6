package motis

import (
	"cmp"
	"slices"
	"time"

	"github.com/hubwalk/hubwalk/transit"
)

// kmhPerMps turns metres per second into kilometres per hour.
const kmhPerMps = 3.6

// traveller reads who travels, and how along the streets. That is all that it takes to make a journey from its rides.
func (p *parameters) traveller() *transit.Options {
	o := p.rules.Options()
	if o.Traveller == transit.Bicycle { // MOTIS states this in three parameters, each of which a request may change
		o.Traveller, o.BicycleTrips, o.FirstLeg, o.LastLeg = transit.OnFoot, true, transit.ModeBicycle, transit.ModeBicycle
	}
	switch p.choice("pedestrianProfile", "FOOT", "WHEELCHAIR") {
	case "FOOT":
		o.Traveller = transit.OnFoot
	case "WHEELCHAIR":
		o.Traveller = transit.Wheelchair
	}
	if speed, stated := p.number("pedestrianSpeed"); stated {
		o.WalkSpeed = speed * kmhPerMps
		if o.WalkSpeed < transit.MinWalkSpeed || o.WalkSpeed > transit.MaxWalkSpeed {
			p.fail("pedestrianSpeed: %v is not from 0.56 to 1.94 metres per second", speed)
		}
	}
	p.endLeg("preTransitModes", &o.FirstLeg, &o.MaxFirstLeg)
	p.endLeg("postTransitModes", &o.LastLeg, &o.MaxLastLeg)
	o.BicycleTrips = p.truth("requireBikeTransport", o.BicycleTrips)
	if o.BicycleTrips && o.FirstLeg == transit.ModeBicycle && o.LastLeg == transit.ModeBicycle && o.Traveller != transit.Wheelchair {
		o.Traveller = transit.Bicycle
	}
	if ownMode(o) == bike {
		p.refuseOtherCycling()
	}
	return o
}

// endLeg reads the modes of the first or the last leg. With none, there is no such leg.
func (p *parameters) endLeg(name string, by *transit.Mode, limit *time.Duration) {
	switch modes, stated := p.choices(name, walk, bike); {
	case slices.Contains(modes, bike):
		*by = transit.ModeBicycle
	case len(modes) > 0:
		*by = transit.ModeWalk
	case stated:
		*limit = transit.None
	}
}

// ownMode returns that of the journey of no rides which a search with some options would find.
func ownMode(o *transit.Options) mode {
	if o.Traveller == transit.Bicycle || o.FirstLeg == transit.ModeBicycle || o.LastLeg == transit.ModeBicycle {
		return bike
	}
	return walk
}

// cyclingParameters are those that refuseOtherCycling reads.
var cyclingParameters = []string{"cyclingSpeed", "elevationCosts"}

// refuseOtherCycling is for requests with a bicycle, whose times the build has settled.
func (p *parameters) refuseOtherCycling() {
	if _, stated := p.number("cyclingSpeed"); stated {
		p.fail("cyclingSpeed is not supported: the speed is that of the artifact")
	}
	p.choice("elevationCosts", "NONE")
}

// options reads the rules that plans and isochrones share.
func (p *parameters) options() *transit.Options {
	o := p.traveller()
	if transfers, stated := p.count("maxTransfers"); stated {
		o.MaxRides = transfers + 1
	}
	p.modes("transitModes").restrict(o)
	if d, stated := p.duration("maxTravelTime", time.Minute); stated {
		o.MaxDuration = max(d, time.Nanosecond) // to transit, zero means the default
	}
	p.limit("maxPreTransitTime", &o.MaxFirstLeg)
	p.limit("maxPostTransitTime", &o.MaxLastLeg)
	return o
}

// limit reads the most seconds of a leg, unless the leg is ruled out already.
func (p *parameters) limit(name string, into *time.Duration) {
	if d, stated := p.duration(name, time.Second); stated && *into != transit.None {
		*into = cmp.Or(d, transit.None)
	}
}

// changeMargin is time that a request wants to spare at every change. Only the board slack holds at all of them, whatever
// the feed's rules say. It also holds before the first ride, so the search sets out that much earlier, and its journeys that much later.
type changeMargin time.Duration

// changeMargin reads one, and adds it to the options. A least time for changing takes the place of the usual change time.
func (p *parameters) changeMargin(o *transit.Options) changeMargin {
	least, _ := p.duration("minTransferTime", time.Minute)
	added, _ := p.duration("additionalTransferTime", time.Minute)
	least = max(least-o.BoardSlack, 0)
	o.ChangeTime = max(o.ChangeTime-least, 0)
	o.BoardSlack += least + added
	return changeMargin(least + added)
}

// widen returns a query that has the margin to spare before its first ride.
func (m changeMargin) widen(q transit.Query, info *transit.Info) transit.Query {
	o := *q.Options
	lead := time.Duration(m)
	if !q.ArriveBy {
		lead = max(min(lead, q.At.Sub(info.Start)), 0)
		q.At = q.At.Add(-lead)
	}
	o.MaxDuration = min(o.MaxDuration+lead, transit.MaxDuration)
	q.Options = &o
	return q
}

// trim takes the margin from before the first ride of a journey.
func (m changeMargin) trim(j *transit.Journey) {
	lead := time.Duration(m)
	j.Departure = j.Departure.Add(lead)
	if first := &j.Legs[0]; first.Mode != transit.ModeRide {
		first.Departure, first.Arrival = first.Departure.Add(lead), first.Arrival.Add(lead)
	}
}
