package motis

import (
	"cmp"
	"context"
	"errors"
	"net/url"
	"slices"
	"time"

	"github.com/hubwalk/hubwalk/internal/runner/request"
	"github.com/hubwalk/hubwalk/transit"
)

const (
	usualStopTimes = 10
	// maxBoardStops bounds the stops within a radius.
	maxBoardStops = 500
)

// The values of the parameter direction.
const earlier, later = "EARLIER", "LATER"

type stopTimesAnswer struct {
	StopTimes          []stopTime `json:"stopTimes"`
	Place              place      `json:"place"`
	PreviousPageCursor string     `json:"previousPageCursor"`
	NextPageCursor     string     `json:"nextPageCursor"`
}

// stopTime is MOTIS's StopTime.
type stopTime struct {
	Place    place `json:"place"`
	Mode     mode  `json:"mode"`
	RealTime bool  `json:"realTime"`
	vehicle
	PickupDropoffType string  `json:"pickupDropoffType"`
	Cancelled         bool    `json:"cancelled"`
	TripCancelled     bool    `json:"tripCancelled"`
	PreviousStops     []place `json:"previousStops,omitempty"`
	NextStops         []place `json:"nextStops,omitempty"`
}

type stopTimesRequest struct {
	board
	stopID    string
	center    transit.Position
	hasCenter bool
	radius    int
	exact     bool
	count     int
	window    time.Duration
	style     style
	alerts    bool
}

func readStopTimes(p *parameters) answerer {
	r := stopTimesRequest{stopID: p.text("stopId"), exact: p.truth("exactRadius", false), style: p.style(), alerts: p.truth("withAlerts", true)}
	r.center, r.hasCenter = p.position("center")
	radius, hasRadius := p.count("radius")
	r.radius, r.hasCenter = radius, r.hasCenter && hasRadius
	if r.stopID == "" && !r.hasCenter {
		p.fail("give stopId, or center and radius")
	}

	count, hasCount := p.count("n")
	window, hasWindow := p.duration("window", time.Second)
	r.count, r.window = min(count, transit.MaxDepartures), window
	switch {
	case hasWindow:
		r.window = min(window+time.Second, transit.MaxDuration) // both its ends count
	case !hasCount:
		r.count = usualStopTimes
	}

	arriveBy := p.truth("arriveBy", false)
	r.pageStart, r.arrivals = p.pageStart(arriveBy), []bool{arriveBy}
	if p.truth("both", false) {
		r.pageStart, r.arrivals = p.pageStart(false), []bool{true, false}
	}

	r.options = *p.rules.Options()
	r.options.BoardSlack, r.options.Paths, r.options.Language = 0, p.truth("fetchStops", false), r.style.languages
	p.modes("mode").restrict(&r.options)
	if live := p.choice("realtimeMode", "REALTIME", "OFF"); live != "" {
		r.options.IgnoreLive = live == "OFF"
	}
	return r.answer
}

// pageStart reads the cursor, or else the time and the direction.
func (p *parameters) pageStart(usuallyEarlier bool) pageStart {
	if p.value("pageCursor") != "" {
		inside := p.sealed("pageCursor", "direction")
		inside.require("time", "direction")
		return pageStart{inside.time().Truncate(time.Second), inside.choice("direction", earlier, later) == earlier}
	}
	start := pageStart{p.time().Truncate(time.Second), usuallyEarlier}
	if direction := p.choice("direction", earlier, later); direction != "" {
		start.earlier = direction == earlier
	}
	if start.earlier {
		start.at = start.at.Add(time.Second) // what happens at the very time counts in either direction
	}
	return start
}

// cursor is empty for a page outside the artifact's dates.
func (s pageStart) cursor(info *transit.Info) string {
	direction := later
	if s.earlier {
		direction = earlier
	}
	if info.CheckDate(s.at) != nil || s.earlier && s.at.Equal(info.Start) {
		return ""
	}
	return seal(url.Values{"direction": {direction}, "time": {stamp(s.at)}})
}

func (r stopTimesRequest) answer(ctx context.Context, n *request.Network) (any, error) {
	anchor, err := r.anchor(n)
	if err != nil {
		return nil, err
	}
	if r.places, err = r.placesAround(n, anchor); err != nil {
		return nil, err
	}
	events, length, err := r.page(ctx, n, r.count, r.window)
	if err != nil {
		return nil, err
	}
	first, end := r.at, r.at.Add(length)
	if r.earlier {
		first, end = r.at.Add(-length), r.at
	}
	w := newItineraryWriter(n, r.style)
	answer := stopTimesAnswer{
		StopTimes: make([]stopTime, len(events)), Place: w.place(anchor),
		PreviousPageCursor: pageStart{first, true}.cursor(&n.Info), NextPageCursor: pageStart{end, false}.cursor(&n.Info),
	}
	for i := range events {
		if answer.StopTimes[i], err = r.stopTime(ctx, n, w, &events[i]); err != nil {
			return nil, err
		}
	}
	if anchor.ID != "" {
		answer.Place.Modes, err = modesAt(n, anchor)
	}
	return answer, err
}

// anchor returns the stop or, if there is no such stop, the centre.
func (r *stopTimesRequest) anchor(n *request.Network) (stop transit.Place, err error) {
	if r.stopID != "" {
		stop, err = findStop(n, r.stopID)
	}
	if r.hasCenter && (r.stopID == "" || errors.Is(err, ErrNotFound)) {
		return pointAt(r.center, r.center.String()), nil
	}
	return stop, err
}

// placesAround returns the stops and stations whose events are wanted.
func (r *stopTimesRequest) placesAround(n *request.Network, anchor transit.Place) (places []transit.Place, err error) {
	if anchor.HasPosition && (r.radius > 0 || anchor.ID == "") {
		places, err = stopsWhere(n, func(p transit.Place) bool {
			return p.HasPosition && anchor.Position.Distance(p.Position) <= float64(r.radius)
		})
	}
	if len(places) > maxBoardStops {
		return nil, invalid("the radius holds %d stops, and the limit is %d", len(places), maxBoardStops)
	}
	if anchor.ID != "" {
		places = append(places, anchor)
	}
	for i := 0; i < len(places) && !r.exact && err == nil; i++ {
		places[i], err = withNamesakes(n, places[i])
	}
	slices.SortFunc(places, func(a, b transit.Place) int { return cmp.Compare(a.ID, b.ID) })
	return slices.Compact(places), err
}

func (r *stopTimesRequest) stopTime(ctx context.Context, n *request.Network, w itineraryWriter, e *event) (stopTime, error) {
	out := stopTime{
		Place: w.place(e.stop()), Mode: modeOf(e.Line), vehicle: w.vehicle(&e.Leg), PickupDropoffType: allowed, Cancelled: e.Cancelled,
	}
	out.Wheelchair = cmp.Or(out.Wheelchair, notAccessible) // the field is required here, and has no value for unknown
	departure, arrival := scheduledTimes(&e.Leg)
	if e.arrives {
		out.Place.arrives(e.Arrival, arrival)
		out.RealTime = e.Live != nil && !e.Live.ArrivalUnknown
		out.PreviousStops = w.appendCalls(nil, e.Calls[:max(len(e.Calls)-1, 0)])
	} else {
		out.Place.departs(e.Departure, departure)
		out.RealTime = e.Live != nil && !e.Live.DepartureUnknown
		out.NextStops = w.appendCalls(nil, e.Calls[min(len(e.Calls), 1):])
	}
	if r.alerts {
		out.Place.Alerts = each(e.Alerts, alertOf)
	}
	if !e.Cancelled {
		return out, nil
	}
	// A board does not say whether the run passes just this stop.
	whole, err := tripIDOf(&e.Leg).find(ctx, n, &transit.Options{})
	out.RealTime, out.Place.Cancelled, out.PickupDropoffType, out.TripCancelled = true, true, notAllowed, whole.Cancelled
	if errors.Is(err, ErrNotFound) { // a live message has come since
		return out, nil
	}
	return out, err
}
