package transit

import (
	"slices"
	"time"

	"golang.org/x/text/language"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/live"
	"github.com/hubwalk/hubwalk/internal/routing/view"
)

// maxAlerts bounds those of one ride, so that no message can make every answer huge.
const maxAlerts = 32

// Alert is an operator's notice for riders, from a live message. It changes no journey.
type Alert struct {
	// Header and Description are plain text, in the first of Options.Language that the alert has.
	Header, Description string
	// URL is an http or https link, or empty.
	URL string
	// Effect, Cause and Severity are the names of GTFS Realtime in lower case, such as "detour". An unknown one is empty.
	Effect, Cause, Severity string
	// Start and End bound the period in which the ride meets it. Either is zero if the alert leaves it open.
	Start, End time.Time
}

func languagesOf(list string) ([]language.Tag, error) {
	if list == "" {
		return nil, nil
	}
	tags, _, err := language.ParseAcceptLanguage(list)
	if err != nil {
		return nil, invalid("%.60q is not a list of languages: write their codes, as in de or fr-CH,fr", list)
	}
	return tags, nil
}

// alertsOn returns the alerts that are active during a ride, and name its run, its line, its agency or one of some stops.
func (s *searcher) alertsOn(leg *Leg, r *run, stops ...*Place) (alerts []Alert) {
	sources := s.timetable.snapshot.alerts()
	if len(sources) == 0 {
		return nil
	}
	subject := s.subjectOf(leg, r, stops)
	during := view.Period{First: floor(leg.Departure.Sub(s.epoch)), Last: floor(leg.Arrival.Sub(s.epoch))}
	for _, source := range sources {
		for _, i := range distinct(source.About(&subject)) {
			period, active := source.All[i].During(during)
			if !active || len(alerts) == maxAlerts {
				continue
			}
			if alert := s.describeAlert(&source.All[i], period); !slices.Contains(alerts, alert) {
				alerts = append(alerts, alert)
			}
		}
	}
	return alerts
}

// alerts returns those of each source that has any, in order of its name.
func (s *snapshot) alerts() (sources []*live.Alerts) {
	var names []string
	for name, batch := range s.batches {
		if len(batch.Alerts.All) > 0 {
			names = append(names, name)
		}
	}
	for _, name := range distinct(names) {
		sources = append(sources, &s.batches[name].Alerts)
	}
	return sources
}

func (s *searcher) subjectOf(leg *Leg, r *run, stops []*Place) live.Subject {
	subject := live.Subject{
		Trip: leg.Trip, Line: leg.Line.ID, LineType: leg.Line.Type, Direction: model.Direction(leg.Direction),
		Day: r.day, Start: s.startOf(r), Periodic: leg.Headway > 0,
	}
	if line := s.timetable.snapshot.lineOf(r.trip); line != model.NoLine {
		subject.Agency = optionalText(s.lineDetails, int(line)*index.LineDetailTexts+index.LineAgencyID)
	}
	for _, stop := range stops {
		subject.Places = append(subject.Places, stop.ID)
		if stop.Station != "" {
			subject.Places = append(subject.Places, stop.Station)
		}
	}
	return subject
}

func (s *searcher) describeAlert(a *live.Alert, period view.Period) Alert {
	alert := Alert{
		Header: a.Header.In(s.languages), Description: a.Description.In(s.languages), URL: a.URL.In(s.languages),
		Effect: a.Effect, Cause: a.Cause, Severity: a.Severity,
	}
	if period.First > -live.Endless {
		alert.Start = s.clock(period.First)
	}
	if period.Last < live.Endless {
		alert.End = s.clock(period.Last + 1)
	}
	return alert
}
