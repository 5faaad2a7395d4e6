package render

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/hubwalk/hubwalk/transit"
)

// precision is how far a time can be trusted. Those of a vehicle that keeps to no timetable are estimates.
type precision bool

const estimated precision = true

// precisionOf returns that of leg i. A walk has that of the ride before it or, if there is none, after it.
func precisionOf(legs []transit.Leg, i int) precision {
	for _, k := range []int{i, i - 1, i + 1} {
		if k >= 0 && k < len(legs) && legs[k].Mode == transit.ModeRide {
			return legs[k].Headway > 0
		}
	}
	return !estimated
}

// precisions returns those of a journey's departure, arrival and duration.
func precisions(j transit.Journey) (first, last, whole precision) {
	return precisionOf(j.Legs, 0), precisionOf(j.Legs, len(j.Legs)-1),
		precision(slices.ContainsFunc(j.Legs, func(l transit.Leg) bool { return l.Headway > 0 }))
}

func (p precision) clock(t time.Time) string {
	if p == estimated {
		return t.Format("~15:04")
	}
	return t.Format(time.TimeOnly)
}

func (p precision) moment(t time.Time) string {
	if p == estimated {
		return t.Format("about Mon 2006-01-02 15:04 MST")
	}
	return Moment(t)
}

func (p precision) span(d time.Duration) string {
	if p == estimated {
		return "about " + Span(max(d.Round(time.Minute), time.Minute))
	}
	return Span(d)
}

// legs draws a timeline. It repeats the date and the zone only where they change.
func (p *page) legs(j transit.Journey) {
	const day = "Mon 2006-01-02 MST"
	last := j.Departure
	call := func(t time.Time, precision precision, place transit.Place) {
		change := ""
		if t.Format(day) != last.Format(day) {
			change = "  (" + t.Format(day) + ")"
		}
		p.line("  %-8s  %s%s", precision.clock(t), placeName(place), change)
		last = t
	}
	for i, l := range j.Legs {
		precision := precisionOf(j.Legs, i)
		wait := l.Departure.Sub(last)
		p.step(pause(l, wait, precision || precisionOf(j.Legs, max(i-1, 0))))
		if i == 0 || wait > 0 || l.From != j.Legs[i-1].To {
			call(l.Departure, precision, l.From)
		}
		p.step(requestTexts[l.Boarding], " to be picked up")
		p.step(movement(l))
		p.step(accessTexts[l.Wheelchair])
		p.step(forecast(l))
		p.step(requestTexts[l.Alighting], " to be set down")
		call(l.Arrival, precision, l.To)
	}
}

var requestTexts = map[transit.Request]string{transit.PhoneAhead: "phone ahead", transit.TellDriver: "tell the driver"}

var accessTexts = map[transit.Accessibility]string{
	transit.Accessible: "accessible by wheelchair", transit.UnknownAccessibility: "not known to be accessible by wheelchair",
}

// step writes a line between two calls, unless it has nothing to begin with.
func (p *page) step(words ...string) {
	if words[0] != "" {
		p.line("     |      %s", strings.Join(words, ""))
	}
}

// pause describes the time before a leg.
func pause(l transit.Leg, wait time.Duration, p precision) string {
	switch {
	case l.StaySeated && wait > 0:
		return "stay seated, " + p.span(wait)
	case l.StaySeated:
		return "stay seated"
	case wait > 0:
		return "wait " + p.span(wait)
	default:
		return ""
	}
}

func movement(l transit.Leg) string {
	span := l.Arrival.Sub(l.Departure)
	if l.Mode == transit.ModeWalk {
		return walk(l, span)
	}
	ride := service(l)
	if l.Headsign != "" {
		ride += " towards " + l.Headsign
	}
	if l.Headway > 0 {
		ride += ", every " + Span(l.Headway)
	}
	return ride + ", " + count(l.Stops, "stop") + ", " + precision(l.Headway > 0).span(span)
}

// forecast says what live updates have made of a ride, if anything.
func forecast(l transit.Leg) string {
	if l.Live == nil {
		return ""
	}
	leaves, arrives := lateness(l.Live.Delay, l.Live.DepartureUnknown), lateness(l.Arrival.Sub(l.Live.ScheduledArrival), l.Live.ArrivalUnknown)
	var text string
	switch {
	case arrives == leaves:
		text = "live: " + leaves
	case l.Live.DepartureUnknown:
		text = "live: no data for the departure, arrives " + arrives
	case l.Live.ArrivalUnknown:
		text = "live: leaves " + leaves + ", no data for the arrival"
	default:
		text = "live: leaves " + leaves + ", arrives " + arrives
	}
	if l.Live.Added {
		text += ", an extra run"
	}
	return text
}

func lateness(delay time.Duration, unknown bool) string {
	switch {
	case unknown:
		return "no data"
	case delay > 0:
		return Span(delay) + " late"
	case delay < 0:
		return Span(-delay) + " early"
	default:
		return "on time"
	}
}

// walk leaves out a time of 0, which is that of a timed change however far it is.
func walk(l transit.Leg, span time.Duration) string {
	text := "walk"
	if span > 0 {
		text += " " + Span(span)
	}
	if len(l.Path) > 0 {
		text += fmt.Sprintf(", %.0f m", l.Distance)
	}
	return text
}
