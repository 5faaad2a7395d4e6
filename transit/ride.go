package transit

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// fillRide describes a ride of a journey.
func (s *searcher) fillRide(leg *Leg, part *stretch) {
	r := s.timetable.run(index.RunID{Route: part.ride.Route, Run: part.ride.Run})
	leg.StaySeated = part.ride.Seated
	s.describeRide(leg, &r, int(part.ride.Board), int(part.ride.Alight))
	s.judgeRide(leg, part.from.Stop, part.to.Stop, part.staysOn)
	leg.Alerts = s.alertsOn(leg, &r, &leg.From, &leg.To)
}

// describeRide tells of a run between two positions.
func (s *searcher) describeRide(leg *Leg, r *run, board, alight int) {
	rides, pattern := &s.index.Rides, r.pattern()
	leg.Mode, leg.Departure, leg.Arrival = ModeRide, s.clock(r.departure(board)), s.clock(r.arrival(alight))
	s.fillStop(&leg.From, r.calls[board].Stop())
	s.fillStop(&leg.To, r.calls[alight].Stop())
	s.describeRun(leg, r)
	if r.changed != nil {
		leg.Live, leg.Headsign = s.prediction(r.changed, board, alight), r.changed.Headsign(board)
	}
	leg.Headsign, leg.Stops = cmp.Or(leg.Headsign, s.headsign(pattern, board), leg.Terminus.Name), alight-board
	leg.Boarding = request(rides.RequestsAt(pattern, board), model.PhoneToBoard, model.TellDriverToBoard)
	leg.Alighting = request(rides.RequestsAt(pattern, alight), model.PhoneToAlight, model.TellDriverToAlight)
	if s.calls {
		leg.Calls = s.callsOf(r, board, alight)
	}
	if s.paths {
		leg.trace(s.pathOf(r, board, alight))
	}
}

// describeRun gives a leg what holds for all of its run.
func (s *searcher) describeRun(leg *Leg, r *run) {
	leg.Line.Type = unknownType
	if line := s.timetable.snapshot.lineOf(r.trip); line != model.NoLine {
		leg.Line = s.line(int(line))
	}
	if r.own != nil {
		leg.Trip = r.own.ID
	} else {
		leg.Trip = s.tripID(r.trip)
	}
	if trip := r.namesake(); int(trip) < s.info.Trips {
		leg.TripShortName, leg.Direction = optionalText(s.shortNames, int(trip)), Direction(s.index.Names.Direction(trip))
	}
	leg.ServiceDate, leg.TripStart, leg.Headway = s.serviceDate(r.day), s.clock(s.startOf(r)), duration(s.index.Rides.Headway(r.pattern()))
	leg.TakesWheelchairs, leg.TakesBicycles = s.vehicleOf(r)
	s.fillStop(&leg.Origin, r.calls[0].Stop())
	s.fillTerminus(&leg.Terminus, r)
}

// fillTerminus describes a run's last stop. The artifact knows only the id, the name and the position of one outside its area.
func (n *Network) fillTerminus(p *Place, r *run) {
	i, goesOn := n.index.Names.Terminus(r.pattern())
	if !goesOn {
		n.fillStop(p, r.calls[len(r.calls)-1].Stop())
		return
	}
	p.ID, p.Name = text(n.termini, i*index.TerminusTexts+index.TerminusID), text(n.termini, i*index.TerminusTexts+index.TerminusName)
	if stop, known := n.find(p.ID); known {
		n.fillPlace(p, stop)
	} else if point := n.index.Names.TerminusPoints[i]; point != geo.Nowhere {
		p.Position, p.HasPosition = position(point), true
	}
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

// headsign returns what a trip shows at one of its calls, if the feed says.
func (n *Network) headsign(trip index.TripID, position int) (sign string) {
	signs, more := "", int(trip) < n.index.Meta.Trips
	if more {
		signs = text(n.trips, int(trip)*index.TripTexts+index.TripHeadsigns)
	}
	for ; more && position >= 0; position-- {
		sign, signs, more = strings.Cut(signs, index.HeadsignSeparator)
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

func (s *searcher) callsOf(r *run, board, alight int) []Call {
	calls := make([]Call, alight-board+1)
	for i := range calls {
		call, position := &calls[i], board+i
		call.Arrival, call.Departure, call.Skipped = s.clock(r.arrival(position)), s.clock(r.departure(position)), r.skips(position)
		bans := s.index.Copies.Stated(r.trip, position, r.calls[position])
		call.NoBoarding, call.NoAlighting = bans&index.NoBoarding != 0, bans&index.NoAlighting != 0
		s.fillStop(&call.Stop, r.calls[position].Stop())
		if r.changed != nil {
			call.Live = s.prediction(r.changed, position, position)
		}
	}
	return calls
}

// pathOf follows the trip's shape. It leaves that for a stop only at the ends of the ride, and where the shape is not known.
func (s *searcher) pathOf(r *run, board, alight int) []geo.Point {
	stop := func(position int) geo.Point { return s.stopPoint(r.calls[position].Stop()) }
	points := append(s.points[:0], stop(board))
	for position := board; position < alight; position++ {
		before := len(points)
		if points = s.index.Rides.AppendBends(points, r.pattern(), position, stop(position)); len(points) == before {
			points = append(points, stop(position), stop(position+1))
		}
	}
	s.points = slices.Compact(append(points, stop(alight)))
	return s.points
}
