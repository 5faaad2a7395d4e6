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
func (p *page) legs(j transit.Journey, allSteps bool) {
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
		directions := []string{via(l.Steps)}
		if allSteps {
			directions = each(l.Steps, func(s transit.Step) string { return "  " + stepText(s) })
		}
		for _, text := range append(directions, remarks(l)...) {
			p.step(text)
		}
		p.step(requestTexts[l.Alighting], " to be set down")
		call(l.Arrival, precision, l.To)
	}
}

var requestTexts = map[transit.Request]string{transit.PhoneAhead: "phone ahead", transit.TellDriver: "tell the driver"}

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
	if l.Mode != transit.ModeRide {
		return walk(l, span)
	}
	ride := service(l)
	if name := l.TripShortName; name != lineName(l.Line) && name != l.Headsign {
		ride += inBrackets(name)
	}
	if l.Headsign != "" {
		ride += " towards " + l.Towards()
	}
	if l.Headway > 0 {
		ride += ", every " + Span(l.Headway)
	}
	return ride + ", " + count(l.Stops, "stop") + ", " + precision(l.Headway > 0).span(span)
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

// walk describes a leg on the streets. It leaves out a time of 0, which is that of a timed change however far it is.
func walk(l transit.Leg, span time.Duration) string {
	text := "walk"
	if l.Mode == transit.ModeBicycle {
		text = "cycle"
	}
	if span > 0 {
		text += " " + Span(span)
	}
	if len(l.Path) > 0 {
		text += fmt.Sprintf(", %.0f m", l.Distance)
	}
	if l.Ascent >= 1 || l.Descent >= 1 {
		text += fmt.Sprintf(", %.0f m up and %.0f m down", l.Ascent, l.Descent)
	}
	return text
}
