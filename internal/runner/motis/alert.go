package motis

import (
	"strings"

	"github.com/hubwalk/hubwalk/internal/runner/render"
	"github.com/hubwalk/hubwalk/transit"
)

// alert is MOTIS's Alert. Its causes, effects and severities are those of GTFS Realtime.
type alert struct {
	Header      string      `json:"headerText"`
	Description string      `json:"descriptionText"`
	URL         string      `json:"url,omitempty"`
	Cause       string      `json:"cause,omitempty"`
	Effect      string      `json:"effect,omitempty"`
	Severity    string      `json:"severityLevel,omitempty"`
	Period      []timeRange `json:"impactPeriod,omitempty"`
}

type timeRange struct {
	Start string `json:"start"`
	End   string `json:"end"`
}

var missedConnection = alert{
	Header: "Connection missed", Description: "At the present times, this leaves before you can reach it.", Severity: "SEVERE",
}

func alertOf(a transit.Alert) alert {
	out := alert{
		Header: a.Header, Description: a.Description, URL: a.URL,
		Cause: strings.ToUpper(a.Cause), Effect: strings.ToUpper(a.Effect), Severity: strings.ToUpper(a.Severity),
	}
	if !a.Start.IsZero() && !a.End.IsZero() { // the specification requires both
		out.Period = []timeRange{{stamp(a.Start), stamp(a.End)}}
	}
	return out
}

// alertsOf returns those of a ride. MOTIS has no field for a vehicle without exact times, so that is told as one too.
func alertsOf(ride *transit.Leg) []alert {
	alerts := each(ride.Alerts, alertOf)
	if ride.Headway > 0 && !isLive(ride) {
		alerts = append(alerts, alert{Header: "About every " + render.Span(ride.Headway), Description: "The times are estimates.", Severity: "INFO"})
	}
	return alerts
}

func (a alert) repeats(other alert) bool {
	return a.Header == other.Header && a.Description == other.Description
}
