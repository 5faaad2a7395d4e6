package live

import (
	"net/url"
	"slices"
	"strings"

	"github.com/MobilityData/gtfs-realtime-bindings/golang/gtfs"

	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/view"
)

// Alert is a notice for riders. It changes no run.
type Alert struct {
	Header, Description, URL Text
	// Effect, Cause and Severity are the reference's names in lower case, or empty if they are unknown.
	Effect, Cause, Severity string

	periods []view.Period // none for always
}

// Endless is an end of a period that the alert leaves open, or its negative for the start.
const Endless = far

// During returns the first of the alert's periods that overlaps another.
func (a *Alert) During(other view.Period) (view.Period, bool) {
	for _, p := range a.periods {
		if p.First <= other.Last && other.First <= p.Last {
			return p, true
		}
	}
	return view.Period{First: -Endless, Last: Endless}, len(a.periods) == 0
}

// Subject is a ride, as alerts may name it. Its ids are the artifact's, with the prefix of their feed.
type Subject struct {
	Trip, Line, Agency string
	LineType           int
	Direction          model.Direction
	Day                int
	Start              model.Seconds // its run's scheduled departure from the real first stop
	Periodic           bool          // its vehicles keep to no timetable, so Start is an estimate
	Places             []string      // the stops at which one gets on or off, and their stations
}

// Alerts holds those of one message. The zero value has none.
type Alerts struct {
	All []Alert

	feed      *Matcher
	selectors map[selectorKey][]selector
}

// selector is an informed_entity. All that it states must hold.
type selector struct {
	alert int
	selectorKey
	agency    string
	lineType  *int32
	direction model.Direction
	start     start
}

// selectorKey holds the ids that a selector names. The selector is filed under just one of them.
type selectorKey struct{ trip, place, line string }

func (k selectorKey) narrowest() selectorKey {
	switch {
	case k.trip != "":
		return selectorKey{trip: k.trip}
	case k.place != "":
		return selectorKey{place: k.place}
	default:
		return k
	}
}

// About returns the places in All of the alerts that name a subject, at any time. One may come more than once.
func (a *Alerts) About(s *Subject) (found []int) {
	if len(a.All) == 0 || !strings.HasPrefix(s.Trip, a.feed.prefix) {
		return nil
	}
	keys := []selectorKey{{}, {trip: s.Trip}, {line: s.Line}}
	for _, place := range s.Places {
		keys = append(keys, selectorKey{place: place})
	}
	for _, key := range keys {
		for _, selector := range a.selectors[key] {
			if selector.fits(s) && a.feed.startFits(selector.start, s) {
				found = append(found, selector.alert)
			}
		}
	}
	return found
}

func (e *selector) fits(s *Subject) bool {
	// A feed with one agency need not give it an id, and an older artifact holds none.
	return (e.agency == "" || s.Agency == "" || e.agency == s.Agency) &&
		(e.line == "" || e.line == s.Line) && (e.place == "" || slices.Contains(s.Places, e.place)) &&
		(e.lineType == nil || int(*e.lineType) == s.LineType) &&
		(e.direction == model.NoDirection || s.Direction == model.NoDirection || e.direction == s.Direction)
}

// startFits reports whether a start_date and a start_time, as far as they are given, are those of a subject's run.
func (m *Matcher) startFits(named start, s *Subject) bool {
	if named.dated && named.day != s.Day {
		return false
	}
	return !named.timed || s.Periodic || abs(m.origin(s.Day)+named.clock-s.Start)%model.Day <= startSlack
}

// addAlert keeps an alert, unless the message is past its limit.
func (r *reading) addAlert(a *gtfs.Alert) {
	parts := len(a.InformedEntity) + len(a.ActivePeriod) + len(a.HeaderText.GetTranslation()) + len(a.DescriptionText.GetTranslation()) + len(a.Url.GetTranslation())
	if r.alertParts += 1 + parts; r.alertParts > maxAlertParts {
		return
	}
	if r.Alerts.feed == nil {
		r.Alerts.feed, r.Alerts.selectors = r.Matcher, map[selectorKey][]selector{}
	}
	for _, entity := range a.InformedEntity {
		if e, ok := r.selectorOf(entity); ok {
			e.alert = len(r.Alerts.All)
			r.Alerts.selectors[e.narrowest()] = append(r.Alerts.selectors[e.narrowest()], e)
		}
	}
	alert := Alert{
		Header: textOf(a.HeaderText), Description: textOf(a.DescriptionText), URL: slices.DeleteFunc(textOf(a.Url), isNoWebLink),
		Effect: nameOf(gtfs.Alert_Effect_name, a.GetEffect()), Cause: nameOf(gtfs.Alert_Cause_name, a.GetCause()),
		Severity: nameOf(gtfs.Alert_SeverityLevel_name, a.GetSeverityLevel()),
	}
	for _, p := range a.ActivePeriod {
		alert.periods = append(alert.periods, r.periodOf(p))
	}
	r.Alerts.All = append(r.Alerts.All, alert)
}

// maxAlertParts bounds the memory of a message's alerts: their selectors, periods and translations in all.
const maxAlertParts = 1 << 20

// selectorOf fails for an entity that names nothing, or has a bad date or time.
func (m *Matcher) selectorOf(entity *gtfs.EntitySelector) (e selector, ok bool) {
	qualify := func(id string) string { return either(m.prefix+id, id != "", "") }
	trip := entity.GetTrip()
	e.trip, e.place = qualify(trip.GetTripId()), qualify(entity.GetStopId())
	e.line = qualify(either(entity.GetRouteId(), entity.GetRouteId() != "", trip.GetRouteId()))
	e.agency, e.lineType = entity.GetAgencyId(), entity.RouteType
	if entity.DirectionId != nil {
		e.direction = model.DirectionOf(entity.GetDirectionId())
	} else if trip != nil && trip.DirectionId != nil {
		e.direction = model.DirectionOf(trip.GetDirectionId())
	}
	e.start, ok = m.parseStart(trip.GetStartDate(), trip.GetStartTime())
	return e, ok && (e.selectorKey != selectorKey{} || e.agency != "" || e.lineType != nil)
}

// periodOf reads a time range, whose end is not part of it.
func (m *Matcher) periodOf(r *gtfs.TimeRange) view.Period {
	instant := func(unix uint64) model.Seconds { return m.instant(int64(min(unix, 1<<62))) }
	p := view.Period{First: -Endless, Last: Endless}
	if r.GetStart() != 0 {
		p.First = instant(r.GetStart())
	}
	if end := instant(r.GetEnd()); r.GetEnd() != 0 && end < Endless {
		p.Last = end - 1
	}
	return p
}

func nameOf[T ~int32](names map[int32]string, value T) string {
	name := strings.ToLower(names[int32(value)])
	return either(name, !strings.HasPrefix(name, "unknown"), "")
}

func isNoWebLink(t translation) bool {
	link, err := url.Parse(t.text)
	return err != nil || link.Host == "" || link.Scheme != "http" && link.Scheme != "https"
}
