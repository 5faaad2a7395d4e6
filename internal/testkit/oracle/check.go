package oracle

import (
	"errors"
	"fmt"
	"slices"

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
	if !withinLimits(total, q.Options) {
		return errors.New("it has too many rides, or walks for too long")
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

// traveller follows the legs of a journey.
type traveller struct {
	*Oracle
	Outcome // so far
	options *transit.Options
	legs    []transit.Leg
	last    ride // the latest
}

func (o *Oracle) travel(q transit.Query, j transit.Journey) (Outcome, error) {
	t := traveller{Oracle: o, options: q.Options, legs: j.Legs}
	t.Departure, t.Arrival = o.Seconds(j.Departure), o.Seconds(j.Departure)
	for i, leg := range j.Legs {
		if err := t.follow(i); err != nil {
			return t.Outcome, fmt.Errorf("leg %d: %w", i, err)
		}
		t.Arrival = o.Seconds(leg.Arrival)
	}
	return t.Outcome, nil
}

func (t *traveller) follow(i int) error {
	switch leg := t.legs[i]; {
	case leg.From.IsStation || leg.To.IsStation:
		return errors.New("it ends at a station")
	case leg.StaySeated && (i == 0 || leg.Mode != transit.ModeRide || t.legs[i-1].Mode != transit.ModeRide):
		return errors.New("one stays seated only from a ride into a ride")
	case i > 0 && !leg.StaySeated && (leg.From != t.legs[i-1].To || leg.From.ID == ""):
		return errors.New("it does not start at the stop where the last ends")
	case t.Seconds(leg.Departure) < t.Arrival:
		return errors.New("it leaves before one is there")
	case leg.Mode == transit.ModeRide:
		return t.followRide(i)
	case i > 0 && t.legs[i-1].Mode != transit.ModeRide:
		return errors.New("walks and rides do not alternate")
	case leg.From.ID != "" && leg.From.ID == leg.To.ID:
		return errors.New("it walks from a stop to itself")
	default:
		t.Walk += seconds(leg.Arrival.Sub(leg.Departure))
		return t.followWalk(i)
	}
}

func (t *traveller) followWalk(i int) error {
	leg := t.legs[i]
	switch from, to := t.end(leg.From), t.end(leg.To); {
	case len(t.legs) == 1:
		return t.checkWalk(leg, t.directLeg(from, to, t.options))
	case i == 0:
		return t.checkWalk(leg, t.firstLeg(from, to, t.options))
	case i == len(t.legs)-1:
		return t.checkWalk(leg, t.lastLeg(from, to, t.options))
	default:
		return nil // the next ride decides which rule holds
	}
}

func (t *traveller) followRide(i int) error {
	leg, into := t.legs[i], ""
	if i+1 < len(t.legs) && t.legs[i+1].StaySeated {
		into = t.legs[i+1].Trip
	}
	next, err := t.findRide(leg, t.last, into, t.options)
	if err != nil {
		return err
	}
	if !t.allows(t.options, next.run) {
		return errors.New("a filter leaves it out")
	}
	last := t.last
	if t.last = next; leg.StaySeated {
		return nil
	}
	needs, since := seconds(t.options.BoardSlack), t.Arrival
	if t.Rides++; t.Rides > 1 {
		c := t.change(t.visit(last.run, last.off), t.visit(next.run, next.on), t.options)
		if c.needs >= model.Never {
			return errors.New("the change to it cannot be made")
		}
		if before := t.legs[i-1]; before.Mode != transit.ModeRide {
			if err := t.checkWalk(before, way{modeOf(t.options), c.walk}); err != nil {
				return err
			}
		}
		needs, since = c.needs, last.arrivals[last.off]
	}
	if gap := t.Seconds(leg.Departure) - since; gap < needs {
		return fmt.Errorf("it is boarded after %d s, and needs %d", gap, needs)
	}
	return nil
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
	if want := o.Seconds(first.Departure) - seconds(q.Options.BoardSlack) - o.firstLeg(from, o.end(first.From), q.Options).time; o.Seconds(j.Departure) != want {
		return fmt.Errorf("the last moment to leave is %d", want)
	}
	if want := o.Seconds(last.Arrival) + o.lastLeg(o.end(last.To), to, q.Options).time; o.Seconds(j.Arrival) != want {
		return fmt.Errorf("its last ride gets one there at %d", want)
	}
	return nil
}

func (o *Oracle) holds(e end, place transit.Place) bool {
	other := o.end(place)
	return e.anchor == other.anchor && slices.Contains(e.arcs, other.arcs[0])
}

func (t *traveller) checkWalk(leg transit.Leg, want way) error {
	if (way{leg.Mode, seconds(leg.Arrival.Sub(leg.Departure))}) != want {
		return fmt.Errorf("it is a %s of %d s", want.mode, want.time)
	}
	return t.checkWalkPath(leg, t.options)
}
