package live

import (
	"cmp"
	"slices"
	"strings"

	"github.com/MobilityData/gtfs-realtime-bindings/golang/gtfs"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/view"
)

// addition tells added runs apart.
type addition struct {
	trip  string
	start model.Seconds
}

// addLegacy reads ADDED, which once stood for both a copy of a trip and a new one.
func (r *reading) addLegacy(u *gtfs.TripUpdate, s start) Reason {
	switch id := u.Trip.GetTripId(); {
	case r.modern[id]:
		return Repeated
	case s.timed && len(r.RunsOf(id)) > 0:
		return r.addCopy(u, s, id)
	default:
		return r.addNew(u, s, NoTrip)
	}
}

func (r *reading) addDuplicate(u *gtfs.TripUpdate) Reason {
	properties := u.GetTripProperties()
	s, ok := r.parseStart(properties.GetStartDate(), properties.GetStartTime())
	if !ok || !s.timed {
		return Unreadable
	}
	id := cmp.Or(properties.GetTripId(), u.Trip.GetTripId())
	r.modern[id], r.modern[u.Trip.GetTripId()] = true, true
	return r.addCopy(u, s, id)
}

// addCopy adds a run of a known trip at another time.
func (r *reading) addCopy(u *gtfs.TripUpdate, s start, id string) Reason {
	runs, reason := r.runsNamed(u.Trip)
	if reason != applied {
		return reason
	}
	run := scheduled(r.Network, runs[0])
	r.calls += len(run.Calls)
	if run.Day = s.day; !s.dated {
		run.Day = r.dayAt(r.now - s.clock + model.Day/2)
	}
	run.startAt(r.origin(run.Day) + s.clock + r.Names.Lead(run.Trip))
	r.predict(&run, u)
	return r.add(run, &Trip{ID: id, Line: r.lineOf(run.Trip), Copies: run.Trip, Replaces: NoTrip})
}

// addNew adds a run whose calls are the update's own. Those at unknown stops or without a time are passed over.
func (r *reading) addNew(u *gtfs.TripUpdate, s start, replaces index.TripID) Reason {
	run := Run{Wheelchair: accessibilityOf(r.Network, replaces)}
	if replaces != NoTrip {
		run.Bikes = r.Names.Bikes(replaces)
	}
	for _, update := range u.StopTimeUpdate {
		stop, known := r.stops[update.GetStopId()]
		in, scheduledIn, arrives := r.times(update.Arrival)
		out, scheduledOut, leaves := r.times(update.Departure)
		if !known || !arrives && !leaves {
			r.UnmatchedCalls++
			continue
		}
		run.Calls = append(run.Calls, index.CallAt(stop))
		run.timings = append(run.timings, either(noData, hasNoData(update) && timedEvent(update) == nil, predicted))
		r.amend(&run, len(run.Calls)-1, update)
		run.Arrivals, run.Departures = append(run.Arrivals, either(in, arrives, out)), append(run.Departures, either(out, leaves, in))
		run.ScheduledArrivals = append(run.ScheduledArrivals, either(scheduledIn, arrives, scheduledOut))
		run.ScheduledDepartures = append(run.ScheduledDepartures, either(scheduledOut, leaves, scheduledIn))
	}
	if r.calls += len(run.Calls); len(run.Calls) < 2 {
		return UnknownCalls
	}
	if run.Day = s.day; !s.dated {
		run.Day = r.dayAt(slices.Min(run.Departures))
	}
	own := &Trip{ID: u.Trip.GetTripId(), Line: model.NoLine, Copies: NoTrip, Replaces: replaces}
	if line, ok := r.lines[u.Trip.GetRouteId()]; replaces != NoTrip {
		own.Line = r.lineOf(replaces)
	} else if ok {
		own.Line = line
	}
	return r.add(run, own)
}

// times returns when an event of a new trip is expected, and when it was meant to be.
func (r *reading) times(e *event) (expected, scheduled model.Seconds, known bool) {
	planned, isPlanned := newerNumber(e, scheduledTimeField)
	switch delay := bounded(e.GetDelay()); {
	case e.GetTime() == 0:
		return r.instant(planned) + delay, r.instant(planned), isPlanned
	case isPlanned:
		return r.instant(e.GetTime()), r.instant(planned), true
	default:
		return r.instant(e.GetTime()), r.instant(e.GetTime()) - delay, true
	}
}

func (r *reading) add(run Run, own *Trip) Reason {
	key := addition{own.ID, run.ScheduledDepartures[0]}
	if r.added[key] {
		return Repeated
	}
	own.ID = strings.ToValidUTF8(r.prefix+own.ID, "\ufffd")
	run.Of, run.Trip, run.Own = view.Extra, NoTrip, own
	reason := r.keep(run)
	r.added[key] = reason == applied
	return reason
}

func (m *Matcher) lineOf(trip index.TripID) model.LineID {
	return model.LineID(m.Names.TripLine.At(int(trip)))
}
