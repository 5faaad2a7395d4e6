package render

import (
	"slices"
	"strings"

	"github.com/hubwalk/hubwalk/transit"
)

// remarks returns the lines of text that go with a leg.
func remarks(l transit.Leg) []string {
	lines := given(textIf(l.Cancelled, "cancelled"), accessText(l), uncheckedText(l), forecast(l))
	for _, a := range l.Alerts {
		lines = append(lines, "alert: "+alertText(a))
	}
	return lines
}

// given returns the texts that are not empty.
func given(texts ...string) []string {
	return slices.DeleteFunc(texts, func(text string) bool { return text == "" })
}

func textIf(holds bool, text string) string {
	if holds {
		return text
	}
	return ""
}

// accessText says which of a ride's vehicle and stops are known to take a wheelchair.
func accessText(l transit.Leg) string {
	if l.Wheelchair == "" {
		return ""
	}
	parts := func(state transit.Accessibility) string {
		on, off := l.WheelchairBoarding == state, l.WheelchairAlighting == state
		return strings.Join(given(
			textIf(l.TakesWheelchairs == state, "the vehicle"), textIf(on && off, "both stops"),
			textIf(on && !off, "the stop to get on"), textIf(off && !on, "the stop to get off"),
		), " and ")
	}
	open, unknown, closed := parts(transit.Accessible), parts(transit.UnknownAccessibility), parts(transit.Inaccessible)
	switch {
	case closed != "":
		return "not accessible by wheelchair: " + closed
	case l.Wheelchair == transit.Accessible:
		return "accessible by wheelchair"
	case open == "":
		return "not known to be accessible by wheelchair"
	default:
		return "accessible by wheelchair: " + open + "; not known: " + unknown
	}
}

func uncheckedText(l transit.Leg) string {
	names := each(l.Unchecked, func(o transit.Obstacle) string { return string(o) })
	return textIf(len(names) > 0, "not checked for a wheelchair: "+strings.Join(names, ", "))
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
	return text + textIf(l.Live.Added, ", an extra run")
}

// alertText puts an alert on one line. One without words is named by its effect.
func alertText(a transit.Alert) string {
	words := given(a.Header, textIf(a.Description != a.Header, a.Description))
	if len(words) == 0 {
		words = given(strings.ReplaceAll(a.Effect, "_", " "), textIf(a.Effect == "", "no details"))
	}
	return strings.Join(strings.Fields(strings.Join(words, " - ")+" "+a.URL), " ")
}
