package render

import (
	"slices"
	"strings"
	"time"

	"github.com/hubwalk/hubwalk/transit"
)

// Trip is one run, as the ride from its first call to its last.
type Trip struct{ Ride transit.Leg }

// Render writes the run as JSON, GeoJSON or text.
func (t Trip) Render(format Format) ([]byte, error) {
	switch format {
	case JSON:
		return Marshal(legOf(t.Ride))
	case GeoJSON:
		return Marshal(Answer{Journeys: []transit.Journey{{Legs: []transit.Leg{t.Ride}}}}.features())
	default:
		return t.text()
	}
}

func (t Trip) text() ([]byte, error) {
	var p page
	ride := t.Ride
	p.line("%s", movement(ride))
	p.line("trip %s of %s", ride.Trip, ride.ServiceDate.Format("Mon 2006-01-02"))
	for _, remark := range remarks(ride) {
		p.line("%s", remark)
	}
	p.line("")
	clock := func(at time.Time) string { return clockNear(at, ride.ServiceDate, ride.Headway > 0) }
	rows := [][]string{{"ARRIVES", "LEAVES", "STOP", "ID", "REMARKS"}}
	for i, c := range ride.Calls {
		first, last := i == 0, i == len(ride.Calls)-1
		rows = append(rows, []string{
			textIf(!first, clock(c.Arrival)), textIf(!last, clock(c.Departure)), placeName(c.Stop), c.Stop.ID, callRemarks(c, first, last),
		})
	}
	table, err := columns(rows)
	return slices.Concat(p.Bytes(), table), err
}

// callRemarks leaves out the bans that go without saying at a run's ends.
func callRemarks(c transit.Call, first, last bool) string {
	if c.Skipped {
		return "does not stop"
	}
	var delay string
	switch {
	case c.Live == nil:
	case last:
		delay = lateness(c.Arrival.Sub(c.Live.ScheduledArrival), c.Live.ArrivalUnknown)
	default:
		delay = lateness(c.Live.Delay, c.Live.DepartureUnknown)
	}
	return strings.Join(given(delay, textIf(c.NoBoarding && !last, "no boarding"), textIf(c.NoAlighting && !first, "no alighting")), ", ")
}
