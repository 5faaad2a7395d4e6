package transit

import (
	"slices"
	"strings"
	"time"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/search"
)

func (s *searcher) addRide(ride search.Ride, board, alight search.Event) {
	t, rides := s.query.Timetable, &s.index.Rides
	trip, day := t.Trip(ride.Route, int(ride.Run))
	leg := s.addLeg(ModeRide, board.Time, alight.Time)
	leg.From, leg.To = s.stop(board.Stop), s.stop(alight.Stop)
	leg.Line, leg.Trip = s.line(int(s.index.Names.TripLine.At(int(trip)))), text(s.trips, int(trip)*index.TripTexts+index.TripName)
	leg.ServiceDate, leg.Stops = s.serviceDate(day), int(ride.Alight-ride.Board)
	leg.StaySeated = ride.Seated
	leg.Headsign, leg.Headway = s.headsign(trip, t.Calls.At(int(ride.Route)), int(ride.Board)), duration(rides.Headway(trip))
	leg.Boarding = request(rides.RequestsAt(trip, int(ride.Board)), model.PhoneToBoard, model.TellDriverToBoard)
	leg.Alighting = request(rides.RequestsAt(trip, int(ride.Alight)), model.PhoneToAlight, model.TellDriverToAlight)
	if s.calls {
		leg.Calls = s.callsOf(ride)
	}
	if s.paths {
		leg.trace(s.pathOf(ride, trip))
	}
}

// serviceDate returns noon of a service day. It remembers the last, since a zone's rules are slow to apply.
func (s *searcher) serviceDate(day int) time.Time {
	if s.noon.IsZero() || day != s.day {
		year, month, date := s.info.Start.Date()
		s.day, s.noon = day, time.Date(year, month, date+day, 12, 0, 0, 0, s.info.Start.Location())
	}
	return s.noon
}

func (n *Network) line(line int) Line {
	field := func(i int) string { return text(n.lines, line*index.LineTexts+i) }
	return Line{
		ID: field(index.LineID), ShortName: field(index.LineShortName), LongName: field(index.LineLongName),
		Agency: field(index.LineAgency), Color: field(index.LineColor), Type: int(n.index.Names.LineType[line]),
	}
}

// headsign returns what a trip shows at one of its calls or, if the feed does not say, the name of its last stop.
func (n *Network) headsign(trip index.TripID, calls []index.Call, position int) (sign string) {
	signs, more := text(n.trips, int(trip)*index.TripTexts+index.TripHeadsigns), true
	for ; more && position >= 0; position-- {
		sign, signs, more = strings.Cut(signs, index.HeadsignSeparator)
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

func (s *searcher) callsOf(ride search.Ride) []Call {
	var route index.Route
	s.query.Timetable.Route(ride.Route, &route)
	calls := make([]Call, ride.Alight-ride.Board+1)
	for i := range calls {
		run, position := int(ride.Run), int(ride.Board)+i
		calls[i] = Call{s.stop(route.Calls[position].Stop()), s.clock(route.Arrival(run, position)), s.clock(route.Departure(run, position))}
	}
	return calls
}

// pathOf follows the trip's shape. It leaves that for a stop only at the ends of the ride, and where the shape is not known.
func (s *searcher) pathOf(ride search.Ride, trip index.TripID) []geo.Point {
	calls := s.query.Timetable.Calls.At(int(ride.Route))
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
