package render

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"github.com/hubwalk/hubwalk/transit"
)

// Board is the next departures from a place, or the next arrivals.
type Board struct {
	Query      transit.Query
	Arrivals   bool
	Departures []transit.Departure
}

type board struct {
	From       Place       `json:"from"`
	Departures []departure `json:"departures"`
}

type departure struct {
	leg
	Walk int64 `json:"walk_seconds"`
}

// Render writes the board as JSON or text.
func (b Board) Render(format Format) ([]byte, error) {
	if format != JSON {
		return b.text()
	}
	return Marshal(board{placeOf(b.Query.From), each(b.Departures, func(d transit.Departure) departure {
		return departure{legOf(d.Ride), int64(d.Walk / time.Second)}
	})})
}

func (b Board) text() ([]byte, error) {
	var head page
	period, rows := when(b.Query), [][]string{{"TIME", "LINE", "TOWARDS", "FROM", "WALK"}}
	if b.Arrivals {
		period, rows = "arriving from "+Moment(b.Query.At), [][]string{{"TIME", "LINE", "FROM", "AT", "WALK"}}
	}
	head.line("%s, %s", placeName(b.Query.From), period)
	head.line("")
	if len(b.Departures) == 0 {
		head.line("%s", b.nothing())
		return head.Bytes(), nil
	}
	rows = append(rows, each(b.Departures, b.row)...)
	if b.Query.From.ID != "" {
		rows = each(rows, func(row []string) []string { return row[:len(row)-1] })
	}
	table, err := columns(rows)
	return slices.Concat(head.Bytes(), table, b.alerts()), err
}

func (b Board) nothing() string {
	o := b.Query.Options
	isFiltered := o.Vehicles != "" || o.AvoidLines != "" || o.MaxRides == transit.None || cmp.Or(o.Traveller, transit.OnFoot) != transit.OnFoot
	verb, where := " leaves", " from a stop near enough to walk to"
	if b.Arrivals {
		verb, where = " arrives", " at a stop near enough to walk from"
	}
	return "Nothing" + textIf(isFiltered, " that the filters allow") + verb + textIf(b.Query.From.ID == "", where) + " within " + Span(o.MaxDuration) + "."
}

func (b Board) row(d transit.Departure) []string {
	ride := d.Ride
	at, here, there := ride.Departure, ride.From, cmp.Or(ride.Towards(), placeName(ride.To))
	if b.Arrivals {
		at, here, there = ride.Arrival, ride.To, cmp.Or(ride.Origin.Name, ride.Origin.ID)
	}
	return []string{
		clockNear(at, b.Query.At, ride.Headway > 0) + inBrackets(textIf(ride.Headway > 0, "every "+Span(ride.Headway))) + inBrackets(b.state(ride)),
		service(ride) + inBrackets(b.access(ride)), there, placeName(here), Span(d.Walk),
	}
}

// state says what live updates make of a row.
func (b Board) state(ride transit.Leg) string {
	switch {
	case ride.Cancelled:
		return "cancelled"
	case ride.Live == nil:
		return ""
	case b.Arrivals:
		return lateness(ride.Arrival.Sub(ride.Live.ScheduledArrival), ride.Live.ArrivalUnknown)
	default:
		return lateness(ride.Live.Delay, ride.Live.DepartureUnknown)
	}
}

// access says whether a row's vehicle, and its stop here, take a wheelchair.
func (b Board) access(ride transit.Leg) string {
	stop := ride.WheelchairBoarding
	if b.Arrivals {
		stop = ride.WheelchairAlighting
	}
	switch {
	case ride.Wheelchair == "" || ride.TakesWheelchairs != transit.Accessible:
		return ""
	case stop == transit.Accessible:
		return "accessible"
	default:
		return "accessible vehicle"
	}
}

// alerts writes each alert of the board once, after the lines that it concerns.
func (b Board) alerts() []byte {
	var texts []string
	lines := map[string][]string{}
	for _, d := range b.Departures {
		for _, text := range each(d.Ride.Alerts, alertText) {
			if lines[text] == nil {
				texts = append(texts, text)
			}
			if name := service(d.Ride); !slices.Contains(lines[text], name) {
				lines[text] = append(lines[text], name)
			}
		}
	}
	var p page
	for i, text := range texts {
		if i == 0 {
			p.line("")
		}
		p.line("Alert for %s: %s", strings.Join(lines[text], ", "), text)
	}
	return p.Bytes()
}

// clockNear writes a time with its weekday, unless that is the day of another.
func clockNear(t, other time.Time, p precision) string {
	return p.clock(t) + textIf(t.YearDay() != other.YearDay(), t.Format(" Mon"))
}

func inBrackets(text string) string { return textIf(text != "", " ("+text+")") }
