package motis

import (
	"context"
	"errors"
	"fmt"
	"hash/crc32"
	"strings"
	"time"

	"github.com/hubwalk/hubwalk/internal/runner/request"
	"github.com/hubwalk/hubwalk/transit"
)

// tripID names a run by what the next artifact says of it too. It is written as in
// "20240304_20240304T072600-5f0c1e2a_t17": the service date, the start in UTC, a checksum, and the GTFS trip_id.
// One client takes what follows the second underscore for the trip's number.
type tripID struct {
	date, start time.Time
	trip        string
	// check covers all that and the line, so that neither a damaged id nor a trip_id that a feed has reused passes.
	check uint32
}

const dateLayout, startLayout = "20060102", "20060102T150405"

func tripIDOf(ride *transit.Leg) tripID {
	id := tripID{date: ride.ServiceDate, start: ride.TripStart, trip: ride.Trip}
	id.check = id.checksum(ride.Line)
	return id
}

func (id tripID) checksum(line transit.Line) uint32 {
	id.check = 0
	return crc32.ChecksumIEEE([]byte(id.String() + "\x00" + line.ID))
}

func (id tripID) String() string {
	return fmt.Sprintf("%s_%s-%08x_%s", id.date.Format(dateLayout), id.start.UTC().Format(startLayout), id.check, id.trip)
}

// parseTripID accepts only what String writes.
func parseTripID(text string) (id tripID, ok bool) {
	date, rest, _ := strings.Cut(text, "_")
	start, rest, _ := strings.Cut(rest, "-")
	check, trip, _ := strings.Cut(rest, "_")
	// What does not parse is not written again as it was.
	id.date, _ = time.Parse(dateLayout, date)
	id.start, _ = time.Parse(startLayout, start)
	_, _ = fmt.Sscanf(check, "%x", &id.check)
	id.trip = trip
	return id, id.String() == text && !id.date.IsZero()
}

func (p *parameters) tripID(text string) tripID {
	id, ok := parseTripID(text)
	if !ok {
		p.fail("%.80q is not the id of a trip that this server has given", text)
	}
	return id
}

// find returns the whole run.
func (id tripID) find(ctx context.Context, n *request.Network, o *transit.Options) (transit.Leg, error) {
	ride, err := n.Trip(ctx, transit.TripQuery{ID: id.trip, Date: id.date, Start: id.start, Options: o})
	if err != nil {
		return ride, outdated(err)
	}
	// A live update may move the start of a vehicle that keeps to no timetable.
	if id.checksum(ride.Line) != id.check || ride.TripStart.Sub(id.start).Abs() > ride.Headway {
		return ride, fmt.Errorf("%w: the timetable has no run %.120q", ErrNotFound, id.String())
	}
	return ride, nil
}

// outdated marks an error that says that the artifact lacks what an id names.
func outdated(err error) error {
	if errors.Is(err, transit.ErrUnknownTrip) || errors.As(err, new(*transit.DateError)) {
		return fmt.Errorf("%w: %s", ErrNotFound, strings.TrimPrefix(err.Error(), transit.ErrInvalidQuery.Error()+": "))
	}
	return err
}

func readTrip(p *parameters) answerer {
	p.require("tripId")
	id, style, o := p.tripID(p.text("tripId")), p.style(), p.rules.Options()
	style.apply(o)
	return func(ctx context.Context, n *request.Network) (any, error) {
		ride, err := id.find(ctx, n, o)
		if err != nil {
			return nil, err
		}
		j := transit.Journey{Departure: ride.Departure, Arrival: ride.Arrival, Rides: 1, Legs: []transit.Leg{ride}}
		return newItineraryWriter(n, style).itinerary(j, idsOfTrip(&ride).of(j)), nil
	}
}
