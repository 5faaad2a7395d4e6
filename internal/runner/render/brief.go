package render

import (
	"cmp"
	"strings"

	"github.com/hubwalk/hubwalk/transit"
)

// brief writes a line for each journey, in columns.
func (a Answer) brief() ([]byte, error) {
	if len(a.Journeys) == 0 {
		return columns([][]string{{"No journey: " + a.Reason + "."}})
	}
	return columns(each(a.Journeys, func(j transit.Journey) []string {
		first, last, whole := precisions(j)
		return []string{
			j.Departure.Format("Mon ") + first.clock(j.Departure), j.Arrival.Format("Mon ") + last.clock(j.Arrival),
			whole.span(j.Arrival.Sub(j.Departure)), effort(j), itinerary(j),
		}
	}))
}

// itinerary names the vehicles of a journey.
func itinerary(j transit.Journey) string {
	var names []string
	for _, l := range j.Legs {
		if l.StaySeated && len(names) > 0 {
			names[len(names)-1] += " continuing as " + service(l)
		} else if l.Mode == transit.ModeRide {
			names = append(names, service(l))
		}
	}
	return strings.Join(names, " > ")
}

// service names the vehicle of a ride, as in "bus 7".
func service(l transit.Leg) string {
	return cmp.Or(l.Line.Vehicle(), "ride") + " " + cmp.Or(lineName(l.Line), "trip "+l.Trip)
}
