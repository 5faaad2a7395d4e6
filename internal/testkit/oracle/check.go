package oracle

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/transit"
)

// Check returns an error unless a journey can be travelled as it says, leg by leg, within the rules and
// the times of a query, whose Options must be set. It does not ask whether there is a better one.
func (o *Oracle) Check(q transit.Query, j transit.Journey) error {
	total, at, longest := o.outcome(j), o.Seconds(q.At), maxDuration(q.Options)
	if q.ArriveBy {
		at -= longest
	}
	if total.Departure < at || total.Arrival > at+longest {
		return errors.New("it lies outside the times asked for")
	}
	travelled, err := o.travel(q, j)
	if err != nil {
		return err
	}
	if travelled != total {
		return fmt.Errorf("its legs add up to %v", travelled)
	}
	return o.checkEnds(q, j)
}

// travel follows the legs from the journey's departure.
func (o *Oracle) travel(q transit.Query, j transit.Journey) (Outcome, error) {
	so := Outcome{Departure: o.Seconds(j.Departure), Arrival: o.Seconds(j.Departure)}
	for i, leg := range j.Legs {
		departure, arrival := o.Seconds(leg.Departure), o.Seconds(leg.Arrival)
		var err error
		switch {
		case leg.From.IsStation || leg.To.IsStation:
			err = errors.New("it ends at a station")
		case i > 0 && (leg.From != j.Legs[i-1].To || leg.From.ID == ""):
			err = errors.New("it does not start at the stop where the last ends")
		case departure < so.Arrival:
			err = errors.New("it leaves before one is there")
		case leg.Mode == transit.ModeRide:
			err = o.checkRide(leg, departure-so.Arrival, so.Rides == 0, q.Options)
			so.Rides++
		case leg.Mode != transit.ModeWalk || i > 0 && j.Legs[i-1].Mode == transit.ModeWalk:
			err = errors.New("walks and rides do not alternate")
		default:
			err = o.checkWalk(leg, q.Options)
			so.Walk += arrival - departure
		}
		if err != nil {
			return so, fmt.Errorf("leg %d: %w", i, err)
		}
		so.Arrival = arrival
	}
	return so, nil
}

// checkEnds holds the journey to its origin and destination, by the shortest walks from and to them.
func (o *Oracle) checkEnds(q transit.Query, j transit.Journey) error {
	from, to := o.end(q.From), o.end(q.To)
	same := from.point && from.anchor == to.anchor ||
		!from.point && !to.point && slices.ContainsFunc(from.arcs, func(a model.Arc) bool { return slices.Contains(to.arcs, a) })
	if same != (len(j.Legs) == 0) {
		return errors.New("it must have no leg if the origin is the destination, and only then")
	}
	if same {
		return nil
	}
	if !o.holds(from, j.Legs[0].From) || !o.holds(to, j.Legs[len(j.Legs)-1].To) {
		return errors.New("it does not lead from the origin to the destination")
	}
	rides := slices.DeleteFunc(slices.Clone(j.Legs), func(leg transit.Leg) bool { return leg.Mode != transit.ModeRide })
	if len(rides) == 0 {
		return nil
	}
	first, last := rides[0], rides[len(rides)-1]
	if want := o.Seconds(first.Departure) - seconds(q.Options.BoardSlack) - o.walk(from, o.end(first.From), q.Options); o.Seconds(j.Departure) != want {
		return fmt.Errorf("the last moment to leave is %d", want)
	}
	if want := o.Seconds(last.Arrival) + o.walk(o.end(last.To), to, q.Options); o.Seconds(j.Arrival) != want {
		return fmt.Errorf("its last ride gets one there at %d", want)
	}
	return nil
}

func (o *Oracle) holds(e end, place transit.Place) bool {
	other := o.end(place)
	return e.anchor == other.anchor && slices.Contains(e.arcs, other.arcs[0])
}

func (o *Oracle) checkWalk(leg transit.Leg, options *transit.Options) error {
	if leg.From.ID != "" && leg.From.ID == leg.To.ID {
		return errors.New("it walks from a stop to itself")
	}
	if want := o.walk(o.end(leg.From), o.end(leg.To), options); seconds(leg.Arrival.Sub(leg.Departure)) != want {
		return fmt.Errorf("the walk takes %d s", want)
	}
	return o.checkWalkPath(leg, options)
}

func (o *Oracle) checkRide(leg transit.Leg, wait model.Seconds, first bool, options *transit.Options) error {
	if leg.From.ID == "" || leg.To.ID == "" {
		return errors.New("it rides from or to a point")
	}
	if margin := o.margin(model.StopID(o.end(leg.From).arcs[0].To), first, options); wait < margin {
		return fmt.Errorf("it is boarded after %d s, and needs %d", wait, margin)
	}
	err := errors.New("no run of the trip makes this ride")
	for _, route := range o.Timetable.Routes {
		for _, trip := range route.Trips {
			for i := 0; trip.ID == leg.Trip && leg.Stops > 0 && i+leg.Stops < len(route.Calls); i++ {
				if o.makes(route.Calls, &trip, i, leg) {
					if err = o.checkDetails(route.Calls, &trip, i, leg, options); err == nil {
						return nil
					}
				}
			}
		}
	}
	return err
}

// makes reports whether a trip, boarded at call i, makes a ride on the ride's service date.
func (o *Oracle) makes(calls []model.Call, trip *model.Trip, i int, leg transit.Leg) bool {
	on, off, stops := calls[i], calls[i+leg.Stops], o.Timetable.Places.Stops
	return !on.NoBoarding && !off.NoAlighting && stops[on.Stop].ID == leg.From.ID && stops[off.Stop].ID == leg.To.ID &&
		slices.ContainsFunc(trip.Runs, func(run model.Run) bool {
			year, month, day := o.start.Date()
			return run.Start+trip.Departures[i] == o.Seconds(leg.Departure) && run.Start+trip.Arrivals[i+leg.Stops] == o.Seconds(leg.Arrival) &&
				leg.ServiceDate.Equal(time.Date(year, month, day+int(run.Day), 12, 0, 0, 0, o.start.Location()))
		})
}

func (o *Oracle) checkDetails(calls []model.Call, trip *model.Trip, i int, leg transit.Leg, options *transit.Options) error {
	headsign := trip.Headsign
	if len(trip.StopHeadsigns) > 0 {
		headsign = cmp.Or(trip.StopHeadsigns[i], headsign)
	}
	if line := transit.Line(o.Timetable.Lines[trip.Line]); leg.Line != line || leg.Headsign != headsign {
		return fmt.Errorf("it is %v to %q, not %v to %q", line, headsign, leg.Line, leg.Headsign)
	}
	return o.checkRidePath(leg, calls[i:i+leg.Stops+1], options)
}
