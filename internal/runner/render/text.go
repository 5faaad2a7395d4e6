package render

import (
	"bytes"
	"cmp"
	"fmt"
	"strings"
	"time"

	"github.com/hubwalk/hubwalk/internal/base/cli"
	"github.com/hubwalk/hubwalk/transit"
)

// page is text for a terminal.
type page struct{ bytes.Buffer }

func (p *page) line(format string, args ...any) {
	p.WriteString(cli.Printable(fmt.Sprintf(format, args...)) + "\n")
}

func (a Answer) text() []byte {
	var p page
	p.line("%s to %s%s", placeName(a.Query.From), placeName(a.Query.To), textIf(!a.Paged, ", "+when(a.Query)))
	if len(a.Journeys) == 0 {
		p.line("")
		p.line("No journey: %s.", a.Reason)
	}
	for i, j := range a.Journeys {
		first, last, whole := precisions(j)
		p.line("")
		p.line("Journey %d: %s, %s", i+1, whole.span(j.Arrival.Sub(j.Departure)), effort(j))
		p.line("  leaves %s, arrives %s", first.moment(j.Departure), last.moment(j.Arrival))
		p.legs(j, a.AllSteps)
	}
	if pages := given(textIf(a.Earlier != "", "Earlier: --cursor "+a.Earlier), textIf(a.Later != "", "Later: --cursor "+a.Later)); len(pages) > 0 {
		p.line("")
		p.line("%s", strings.Join(pages, "   "))
	}
	return p.Bytes()
}

func when(q transit.Query) string {
	switch {
	case q.ArriveBy:
		return "arriving by " + Moment(q.At)
	case q.Algorithm == transit.ProfileRaptor || q.Algorithm == transit.ProfileCSA:
		return "leaving within " + Span(q.Range) + " from " + Moment(q.At)
	default:
		return "leaving from " + Moment(q.At)
	}
}

func effort(j transit.Journey) string {
	cycled := j.BicycleTime()
	switch {
	case len(j.Legs) == 0:
		return "already there"
	case j.Rides == 0 && j.Legs[0].Mode == transit.ModeBicycle:
		return "by bicycle all the way"
	case j.Rides == 0:
		return "on foot all the way"
	case j.Walk == 0:
		return count(j.Rides, "ride") + ", no walk"
	default:
		return count(j.Rides, "ride") + textIf(cycled > 0, ", "+Span(cycled)+" by bicycle") + textIf(j.Walk > cycled, ", "+Span(j.Walk-cycled)+" on foot")
	}
}

func placeName(p transit.Place) string {
	switch {
	case p.ID == "":
		return p.Position.String() + inBrackets(p.Street)
	case p.Platform != "":
		return cmp.Or(p.Name, p.ID) + ", platform " + p.Platform
	default:
		return cmp.Or(p.Name, p.ID)
	}
}

func lineName(l transit.Line) string { return cmp.Or(l.ShortName, l.LongName, l.ID) }

func count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", n, noun)
}

// Moment writes a time with its date and zone.
func Moment(t time.Time) string { return t.Format("Mon 2006-01-02 15:04:05 MST") }

// Span writes a length of time to the second, as in "1 h 5 min" or "4 min 30 s".
func Span(d time.Duration) string {
	var parts []string
	for _, unit := range []struct {
		size time.Duration
		name string
	}{{time.Hour, "h"}, {time.Minute, "min"}, {time.Second, "s"}} {
		if d >= unit.size {
			parts = append(parts, fmt.Sprintf("%d %s", d/unit.size, unit.name))
		}
		d %= unit.size
	}
	return cmp.Or(strings.Join(parts, " "), "0 s")
}
