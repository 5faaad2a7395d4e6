package motis

import (
	"math"
	"slices"
	"strings"
	"time"

	"golang.org/x/text/language"

	"github.com/hubwalk/hubwalk/internal/runner/request"
	"github.com/hubwalk/hubwalk/transit"
)

// itinerary is MOTIS's Itinerary.
type itinerary struct {
	Duration  int    `json:"duration"`
	StartTime string `json:"startTime"`
	EndTime   string `json:"endTime"`
	Transfers int    `json:"transfers"`
	ID        string `json:"id"`
	Legs      []leg  `json:"legs"`
}

// leg is MOTIS's Leg.
type leg struct {
	Mode               mode   `json:"mode"`
	From               place  `json:"from"`
	To                 place  `json:"to"`
	Duration           int    `json:"duration"`
	StartTime          string `json:"startTime"`
	EndTime            string `json:"endTime"`
	ScheduledStartTime string `json:"scheduledStartTime"`
	ScheduledEndTime   string `json:"scheduledEndTime"`
	RealTime           bool   `json:"realTime"`
	Scheduled          bool   `json:"scheduled"`
	*rideDetails
	Distance *int            `json:"distance,omitempty"` // one client reads only whole metres
	Geometry encodedPolyline `json:"legGeometry"`
	Steps    []step          `json:"steps,omitempty"`
}

type rideDetails struct {
	vehicle
	Interline bool    `json:"interlineWithPreviousLeg"`
	Cancelled bool    `json:"cancelled"`
	Stops     []place `json:"intermediateStops"`
	Alerts    []alert `json:"alerts,omitempty"`
}

// style says how much an answer tells.
type style struct {
	version                     int
	languages                   string
	legDetails, transferDetails bool
	joinInterlined, passedStops bool
}

func (p *parameters) style() style {
	s := style{
		version: p.version, languages: p.languages(), legDetails: p.truth("detailedLegs", true),
		joinInterlined: p.truth("joinInterlinedLegs", true), passedStops: p.truth("withScheduledSkippedStops", false),
	}
	s.transferDetails = p.truth("detailedTransfers", s.legDetails)
	return s
}

// apply always asks for paths, since the calls of a ride come with them.
func (s style) apply(o *transit.Options) {
	o.Paths, o.Steps, o.Language = true, s.legDetails || s.transferDetails, s.languages
}

type itineraryWriter struct {
	placeWriter
	style
}

func newItineraryWriter(n *request.Network, s style) itineraryWriter {
	return itineraryWriter{newPlaceWriter(n, s.version), s}
}

func (w itineraryWriter) itinerary(j transit.Journey, id string) itinerary {
	out := itinerary{
		Duration: seconds(j.Departure, j.Arrival), StartTime: stamp(j.Departure), EndTime: stamp(j.Arrival),
		Transfers: max(j.Rides-1, 0), ID: id, Legs: make([]leg, 0, len(j.Legs)),
	}
	for i := range j.Legs {
		switch l := &j.Legs[i]; {
		case l.Mode != transit.ModeRide:
			out.Legs = append(out.Legs, w.street(j.Legs, i))
		case !l.StaySeated || !w.joinInterlined:
			ride := w.ride(w.joined(j.Legs[i:]))
			if i > 0 && j.Legs[i-1].Arrival.After(l.Departure) && !l.StaySeated {
				ride.Alerts = append(ride.Alerts, missedConnection)
			}
			out.Legs = append(out.Legs, ride)
		}
	}
	return out
}

// joined returns the first of some legs, with the rides that are shown as part of it.
func (s style) joined(legs []transit.Leg) []transit.Leg {
	end := 1
	for s.joinInterlined && end < len(legs) && legs[end].StaySeated {
		end++
	}
	return legs[:end]
}

// between returns a leg from the start of one to the end of another, with the times for which those were scheduled.
func (w itineraryWriter) between(first, last *transit.Leg, scheduledStart, scheduledEnd time.Time) leg {
	out := leg{From: w.place(first.From), To: w.place(last.To), Duration: seconds(first.Departure, last.Arrival), Scheduled: true}
	out.From.departs(first.Departure, scheduledStart)
	out.To.arrives(last.Arrival, scheduledEnd)
	out.StartTime, out.ScheduledStartTime = out.From.Departure, out.From.ScheduledDeparture
	out.EndTime, out.ScheduledEndTime = out.To.Arrival, out.To.ScheduledArrival
	return out
}

// street writes a journey's leg on the streets. It is as late as the ride before it or, if it is the first, the ride after.
func (w itineraryWriter) street(legs []transit.Leg, i int) leg {
	l := &legs[i]
	var delay time.Duration
	var live bool
	switch {
	case i > 0:
		_, scheduled := scheduledTimes(&legs[i-1])
		delay, live = legs[i-1].Arrival.Sub(scheduled), isLive(&legs[i-1])
	case len(legs) > 1:
		scheduled, _ := scheduledTimes(&legs[1])
		delay, live = legs[1].Departure.Sub(scheduled), isLive(&legs[1])
	}
	out := w.between(l, l, l.Departure.Add(-delay), l.Arrival.Add(-delay))
	out.Mode, out.RealTime, out.Geometry = streetMode(transit.Journey{Legs: legs[i : i+1]}), live, encodePath(nil)
	if len(l.Path) > 0 {
		out.Distance = new(int(math.Round(l.Distance)))
	}
	if isTransfer := i > 0 && i < len(legs)-1; isTransfer && w.transferDetails || !isTransfer && w.legDetails {
		out.Geometry, out.Steps = encodePath(l.Path), stepsOf(l)
	}
	return out
}

// ride writes as one leg some rides between which one stays seated. It bears the names of the first.
func (w itineraryWriter) ride(rides []transit.Leg) leg {
	first, last := &rides[0], &rides[len(rides)-1]
	scheduledStart, _ := scheduledTimes(first)
	_, scheduledEnd := scheduledTimes(last)
	out := w.between(first, last, scheduledStart, scheduledEnd)
	out.Mode, out.Scheduled = modeOf(first.Line), first.Live == nil || !first.Live.Added
	out.rideDetails = &rideDetails{vehicle: w.vehicle(first), Interline: first.StaySeated}
	out.From.restrict(&first.Calls[0])
	out.To.restrict(&last.Calls[len(last.Calls)-1])
	out.Stops = make([]place, 0, len(first.Calls))
	var path []transit.Position
	for i := range rides {
		r := &rides[i]
		if i > 0 {
			junction, before := w.call(&r.Calls[0]), w.call(&rides[i-1].Calls[len(rides[i-1].Calls)-1])
			junction.Arrival, junction.ScheduledArrival, junction.DropoffType = before.Arrival, before.ScheduledArrival, before.DropoffType
			out.Stops = append(out.Stops, junction)
		}
		out.Stops = w.appendCalls(out.Stops, r.Calls[1:len(r.Calls)-1])
		out.RealTime, out.Cancelled = out.RealTime || isLive(r), out.Cancelled || r.Cancelled
		for _, a := range alertsOf(r) {
			if !slices.ContainsFunc(out.Alerts, a.repeats) {
				out.Alerts = append(out.Alerts, a)
			}
		}
		if w.legDetails {
			path = append(path, r.Path...)
		}
	}
	out.Geometry = encodePath(path)
	return out
}

func (w itineraryWriter) appendCalls(places []place, calls []transit.Call) []place {
	for i := range calls {
		if c := &calls[i]; w.passedStops || c.Skipped || !c.NoBoarding || !c.NoAlighting {
			places = append(places, w.call(c))
		}
	}
	return places
}

func scheduledTimes(l *transit.Leg) (departure, arrival time.Time) {
	if l.Live != nil {
		return l.Live.ScheduledDeparture, l.Live.ScheduledArrival
	}
	return l.Departure, l.Arrival
}

// isLive reports whether live updates say anything of a ride. A time that they pass over is no sign that it is on time.
func isLive(l *transit.Leg) bool {
	return l.Cancelled || l.Live != nil && (!l.Live.DepartureUnknown || !l.Live.ArrivalUnknown)
}

func seconds(from, to time.Time) int { return int(to.Unix() - from.Unix()) }

// languages returns the well-formed tags of a list, since apps add others, such as "C" and "de_DE.UTF-8", from the locale.
func (p *parameters) languages() string {
	tags, _ := p.list("language")
	return strings.Join(slices.DeleteFunc(tags, func(tag string) bool {
		_, err := language.Parse(tag)
		return err != nil
	}), ",")
}
