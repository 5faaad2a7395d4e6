package render

import (
	"cmp"
	"slices"
	"time"

	"github.com/hubwalk/hubwalk/transit"
)

// Board is the next departures from a place.
type Board struct {
	Query      transit.Query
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

// Render writes the departures as JSON or text.
func (b Board) Render(format Format) ([]byte, error) {
	if format != JSON {
		return b.text()
	}
	return Marshal(board{placeOf(b.Query.From), each(b.Departures, func(d transit.Departure) departure {
		return departure{legOf(d.Ride), int64(d.Walk / time.Second)}
	})})
}

func (b Board) text() ([]byte, error) {
	var p page
	p.line("%s, %s", placeName(b.Query.From), when(b.Query))
	p.line("")
	isPoint := b.Query.From.ID == ""
	if len(b.Departures) == 0 {
		which, where := "", ""
		if o := b.Query.Options; o.Vehicles != "" || o.AvoidLines != "" || o.MaxRides == transit.None || o.Traveller == transit.Wheelchair {
			which = " that the filters allow"
		}
		if isPoint {
			where = " from a stop near enough to walk to"
		}
		p.line("Nothing%s leaves%s within %s.", which, where, Span(b.Query.Options.MaxDuration))
		return p.Bytes(), nil
	}
	rows := [][]string{{"TIME", "LINE", "TOWARDS", "FROM", "WALK"}}
	for _, d := range b.Departures {
		ride := d.Ride
		clock := precision(ride.Headway > 0).clock(ride.Departure)
		if ride.Departure.YearDay() != b.Query.At.YearDay() {
			clock += ride.Departure.Format(" Mon")
		}
		if ride.Headway > 0 {
			clock += " (every " + Span(ride.Headway) + ")"
		}
		if ride.Live != nil {
			clock += " (" + lateness(ride.Live.Delay, ride.Live.DepartureUnknown) + ")"
		}
		line := service(ride)
		if ride.Wheelchair == transit.Accessible {
			line += " (accessible)"
		}
		rows = append(rows, []string{clock, line, cmp.Or(ride.Headsign, placeName(ride.To)), placeName(ride.From), Span(d.Walk)})
	}
	if !isPoint {
		rows = each(rows, func(row []string) []string { return row[:len(row)-1] })
	}
	table, err := columns(rows)
	return slices.Concat(p.Bytes(), table), err
}
