package transit

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/live"
	"github.com/hubwalk/hubwalk/internal/routing/search"
)

func (s *searcher) fillRide(leg *Leg, part *stretch) {
	t, rides, ride := s.request.Timetable, &s.index.Rides, *part.ride
	trip, day := t.Trip(ride.Route, int(ride.Run))
	leg.Mode, leg.Departure, leg.Arrival = ModeRide, s.clock(part.from.Time), s.clock(part.to.Time)
	s.fillStop(&leg.From, part.from.Stop)
	s.fillStop(&leg.To, part.to.Stop)
	trip = s.nameTrip(leg, trip)
	changed := s.timetable.changed(index.RunID{Route: ride.Route, Run: ride.Run})
	if changed != nil {
		leg.Live, leg.Headsign = s.prediction(changed, ride), changed.Headsign(int(ride.Board))
	}
	leg.ServiceDate, leg.Stops = s.serviceDate(day), int(ride.Alight-ride.Board)
	leg.StaySeated, leg.Wheelchair = ride.Seated, s.accessibility(ride, changed, part.staysOn)
	leg.Headsign, leg.Headway = cmp.Or(leg.Headsign, s.headsign(trip, t.Calls.At(int(ride.Route)), int(ride.Board))), duration(rides.Headway(trip))
	leg.Boarding = request(rides.RequestsAt(trip, int(ride.Board)), model.PhoneToBoard, model.TellDriverToBoard)
	leg.Alighting = request(rides.RequestsAt(trip, int(ride.Alight)), model.PhoneToAlight, model.TellDriverToAlight)
	if s.calls {
		leg.Calls = s.callsOf(ride, changed)
	}
	if s.paths {
		leg.trace(s.pathOf(ride, trip))
	}
}

// nameTrip gives a leg its trip and its line, and returns the trip under which the artifact holds its other details.
// A trip that live updates add has none there, unless it is a copy.
func (s *searcher) nameTrip(leg *Leg, trip index.TripID) index.TripID {
	leg.Line.Type = -1
	if line := s.timetable.snapshot.lineOf(trip); line != model.NoLine {
		leg.Line = s.line(int(line))
	}
	own := s.timetable.snapshot.ownTrip(trip)
	if own == nil {
		leg.Trip = text(s.trips, int(trip)*index.TripTexts+index.TripName)
		return trip
	}
	if leg.Trip = own.ID; own.Copies != live.NoTrip {
		return own.Copies
	}
	return trip
}

// serviceDate returns noon of a service day. It remembers the last, since a zone's rules are slow to apply.
func (s *searcher) serviceDate(day int) time.Time {
	if s.noon.IsZero() || day != s.day {
		s.day, s.noon = day, model.Noon(s.info.Start, day, s.info.Start.Location())
	}
	return s.noon
}

func (n *Network) line(line int) Line {
	field := func(i int) string { return text(n.lines, line*index.LineTexts+i) }
	return Line{
		ID: field(index.LineID), ShortName: field(index.LineShortName), LongName: field(index.LineLongName),
		Agency: field(index.LineAgency), Color: field(index.LineColor), Type: int(n.index.Names.LineType[line]),
		TextColor: optionalText(n.lineDetails, line*index.LineDetailTexts+index.LineTextColor),
	}
}

// headsign returns what a trip shows at one of its calls or, if the feed does not say, the name of its last stop.
func (n *Network) headsign(trip index.TripID, calls []index.Call, position int) (sign string) {
	signs, more := "", int(trip) < n.index.Meta.Trips
	if more {
		signs = text(n.trips, int(trip)*index.TripTexts+index.TripHeadsigns)
	}
	for ; more && position >= 0; position-- {
		sign, signs, more = strings.Cut(signs, index.HeadsignSeparator)
	}
	if i, ok := n.index.Names.Terminus(trip); ok && sign == "" {
		return text(n.termini, i*index.TerminusTexts+index.TerminusName)
	}
	if sign == "" {
		return n.placeName(int(n.index.Walking.StopVertex[calls[len(calls)-1].Stop()]))
	}
	return sign
}

func request(at, phone, driver model.Requests) Request {
	switch {
	case at&phone != 0:
		return PhoneAhead
	case at&driver != 0:
		return TellDriver
	default:
		return NoRequest
	}
}

func (s *searcher) callsOf(ride search.Ride, changed *live.Run) []Call {
	route := s.request.Timetable.Route(ride.Route)
	calls := make([]Call, ride.Alight-ride.Board+1)
	for i := range calls {
		run, position := int(ride.Run), int(ride.Board)+i
		calls[i] = Call{
			Arrival: s.clock(route.Arrival(run, position)), Departure: s.clock(route.Departure(run, position)),
			Skipped: changed != nil && slices.Contains(changed.Skipped, position),
		}
		s.fillStop(&calls[i].Stop, route.Calls[position].Stop())
	}
	return calls
}

// pathOf follows the trip's shape. It leaves that for a stop only at the ends of the ride, and where the shape is not known.
func (s *searcher) pathOf(ride search.Ride, trip index.TripID) []geo.Point {
	calls := s.request.Timetable.Calls.At(int(ride.Route))
	stop := func(position int32) geo.Point { return s.stopPoint(calls[position].Stop()) }
	points := append(s.points[:0], stop(ride.Board))
	for position := ride.Board; position < ride.Alight; position++ {
		before := len(points)
		if points = s.index.Rides.AppendBends(points, trip, int(position), stop(position)); len(points) == before {
			points = append(points, stop(position), stop(position+1))
		}
	}
	s.points = slices.Compact(append(points, stop(ride.Alight)))
	return s.points
}
