package motis

import (
	"context"
	"fmt"
	"maps"
	"net/url"
	"slices"
	"strconv"
	"time"

	"github.com/hubwalk/hubwalk/internal/runner/request"
	"github.com/hubwalk/hubwalk/transit"
)

// The id of an itinerary is sealed parameters: those of its request that shape the legs on the streets, and for each ride
// a list under "ride0", "ride1" and so on. A journey of no rides has its mode and its time in their place.

// travellerParameters are those that parameters.traveller reads.
var travellerParameters = []string{"pedestrianProfile", "pedestrianSpeed", "preTransitModes", "postTransitModes", "requireBikeTransport"}

// The items of a ride's list. Its times are the scheduled ones, in seconds after the run's start.
const (
	rideTrip = iota
	rideFrom
	rideTo
	rideDeparture
	rideArrival
	rideSeated
	rideItems
)

// itineraryIDs holds what the ids of one answer share.
type itineraryIDs url.Values

func (p *parameters) itineraryIDs() itineraryIDs {
	ids := itineraryIDs{"fromPlace": p.values["fromPlace"], "toPlace": p.values["toPlace"]}
	for _, name := range travellerParameters {
		ids[name] = p.values[name]
	}
	return ids
}

func idsOfTrip(ride *transit.Leg) itineraryIDs {
	return itineraryIDs{"fromPlace": {ride.From.ID}, "toPlace": {ride.To.ID}}
}

func (ids itineraryIDs) of(j transit.Journey) string {
	values, rides := url.Values(maps.Clone(ids)), 0
	for i := range j.Legs {
		if ride := &j.Legs[i]; ride.Mode == transit.ModeRide {
			departure, arrival := scheduledTimes(ride)
			values[rideName(rides)] = []string{
				rideTrip: tripIDOf(ride).String(), rideFrom: ride.From.ID, rideTo: ride.To.ID, rideSeated: strconv.FormatBool(ride.StaySeated),
				rideDeparture: strconv.Itoa(seconds(ride.TripStart, departure)), rideArrival: strconv.Itoa(seconds(ride.TripStart, arrival)),
			}
			rides++
		}
	}
	if rides == 0 {
		values.Set("directModes", streetMode(j))
		values.Set("time", stamp(j.Departure))
	}
	return seal(values)
}

func rideName(i int) string { return "ride" + strconv.Itoa(i) }

// namedRide is a ride of an itinerary's id.
type namedRide struct {
	id                 tripID
	from, to           string
	departure, arrival time.Duration
	seated             bool
}

func (p *parameters) rides() (rides []namedRide) {
	for p.values.Has(rideName(len(rides))) {
		items := p.values[rideName(len(rides))]
		if len(items) != rideItems {
			p.fail("itineraryId: a ride has %d items", len(items))
			return nil
		}
		afterStart := func(item int) time.Duration {
			count, err := strconv.ParseInt(items[item], 10, 32)
			if err != nil {
				p.fail("itineraryId: %.40q is not a time", items[item])
			}
			return time.Duration(count) * time.Second
		}
		rides = append(rides, namedRide{
			p.tripID(items[rideTrip]), items[rideFrom], items[rideTo], afterStart(rideDeparture), afterStart(rideArrival), items[rideSeated] == "true",
		})
	}
	return rides
}

type refreshRequest struct {
	ends
	query  transit.Query
	rides  []namedRide
	direct directRequest
	style  style
	ids    itineraryIDs
}

func readRefresh(p *parameters) answerer {
	p.require("itineraryId")
	inside := p.sealed("itineraryId", "fromPlace")
	for _, name := range slices.Concat(travellerParameters, cyclingParameters) {
		if p.values.Has(name) {
			inside.values[name] = p.values[name]
		}
	}
	r := refreshRequest{ends: inside.ends(), rides: inside.rides(), style: p.style(), ids: inside.itineraryIDs()}
	r.query.Options = inside.traveller()
	r.style.apply(r.query.Options)
	if len(r.rides) == 0 {
		inside.require("time", "directModes")
		r.query.At, r.direct = inside.time(), inside.direct(r.query.Options)
	}
	return r.answer
}

func (r refreshRequest) answer(ctx context.Context, n *request.Network) (any, error) {
	if err := r.locate(n, &r.query); err != nil {
		return nil, err
	}
	refresh := r.withRides
	if len(r.rides) == 0 {
		refresh = r.withoutRides
	}
	j, err := refresh(ctx, n)
	if err != nil {
		return nil, outdated(err)
	}
	return newItineraryWriter(n, r.style).itinerary(j, r.ids.of(j)), nil
}

func (r *refreshRequest) withRides(ctx context.Context, n *request.Network) (transit.Journey, error) {
	var legs []transit.Leg
	for _, named := range r.rides {
		run, err := named.id.find(ctx, n, &transit.Options{IgnoreLive: r.query.Options.IgnoreLive})
		if err != nil {
			return transit.Journey{}, err
		}
		legs = append(legs, transit.Leg{
			Mode: transit.ModeRide, Trip: run.Trip, ServiceDate: run.ServiceDate, TripStart: run.TripStart, StaySeated: named.seated,
			From: transit.Place{ID: named.from}, Departure: run.TripStart.Add(named.departure),
			To: transit.Place{ID: named.to}, Arrival: run.TripStart.Add(named.arrival),
		})
	}
	return n.Refresh(ctx, r.query, legs)
}

func (r *refreshRequest) withoutRides(ctx context.Context, n *request.Network) (transit.Journey, error) {
	journeys, err := r.direct.search(ctx, n, r.query)
	if err != nil {
		return transit.Journey{}, err
	}
	if len(journeys) == 0 {
		return transit.Journey{}, fmt.Errorf("%w: no way leads along the streets between the places", ErrNotFound)
	}
	return journeys[0], nil
}
