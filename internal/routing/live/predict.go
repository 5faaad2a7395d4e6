package live

import (
	"slices"

	"github.com/MobilityData/gtfs-realtime-bindings/golang/gtfs"
	"google.golang.org/protobuf/encoding/protowire"
	"google.golang.org/protobuf/proto"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

type (
	callUpdate = gtfs.TripUpdate_StopTimeUpdate
	event      = gtfs.TripUpdate_StopTimeEvent
)

// forecast is what is known of a run's delay at some point of its way.
type forecast struct {
	timing timing
	delay  model.Seconds // 0 unless it is predicted
}

// predict gives a scheduled run its calls and times. A delay carries on to the next update, and never back.
// It reports whether any stop time update was matched.
func (r *reading) predict(run *Run, u *gtfs.TripUpdate) (matched bool) {
	var last forecast
	if u.Delay != nil {
		last = forecast{predicted, bounded(u.GetDelay())}
	}
	for i, match := range r.matchCalls(run, u.GetStopTimeUpdate()) {
		matched = matched || match != callMatch{}
		last = last.past(match.before)
		arrivalDelay := last.delay
		switch update := match.update; {
		case update == nil || isSkipped(update):
		case hasNoData(update):
			arrivalDelay, last = 0, forecast{timing: noData}
		default:
			in, arrives := r.delay(update.Arrival, run.ScheduledArrivals[i])
			out, leaves := r.delay(update.Departure, run.ScheduledDepartures[i])
			if arrives || leaves {
				arrivalDelay, last = either(in, arrives, out), forecast{predicted, either(out, leaves, in)}
			}
		}
		run.Arrivals[i], run.Departures[i] = run.ScheduledArrivals[i]+arrivalDelay, run.ScheduledDepartures[i]+last.delay
		run.timings[i] = last.timing
		if last.timing == noData && i > 0 { // it waits for the call before
			run.Arrivals[i] = max(run.Arrivals[i], run.Departures[i-1])
			run.Departures[i] = max(run.Departures[i], run.Arrivals[i])
		}
		r.amend(run, i, match.update)
	}
	return matched
}

// past returns the forecast after a call that the artifact lacks, and whose update may be nil.
// Without the call's schedule, only a stated delay is of use.
func (f forecast) past(update *callUpdate) forecast {
	if hasNoData(update) {
		return forecast{timing: noData}
	}
	for _, e := range []*event{update.GetDeparture(), update.GetArrival()} {
		if e != nil && e.Delay != nil {
			return forecast{predicted, bounded(e.GetDelay())}
		}
	}
	return f
}

func hasNoData(update *callUpdate) bool {
	return update.GetScheduleRelationship() == gtfs.TripUpdate_StopTimeUpdate_NO_DATA
}

// either returns a value if it is known, and otherwise another.
func either[T any](value T, known bool, other T) T {
	if known {
		return value
	}
	return other
}

func bounded(delay int32) model.Seconds { return min(max(model.Seconds(delay), -far), far) }

// delay returns how late an event is. Its time goes before its delay, and producers write a time of 0 for none.
func (r *reading) delay(e *event, scheduled model.Seconds) (delay model.Seconds, known bool) {
	if e.GetTime() != 0 {
		return r.instant(e.GetTime()) - scheduled, true
	}
	return bounded(e.GetDelay()), e != nil && e.Delay != nil
}

// amend applies what an update says of a call, other than its times.
func (r *reading) amend(run *Run, position int, update *callUpdate) {
	const bans = index.NoBoarding | index.NoAlighting
	if update == nil {
		return
	}
	call := run.Calls[position]
	if update.GetStopId() != r.stopIDs[call.Stop()] {
		if stop := r.stopOf(update, noStop); r.sameStation(stop, call.Stop()) {
			call = index.CallAt(stop) | call&bans
		}
	}
	if properties := update.GetStopTimeProperties(); properties != nil {
		if stop, ok := r.stops[properties.GetAssignedStopId()]; ok {
			call = index.CallAt(stop) | call&bans
		}
		call = amendBan(call, index.NoBoarding, properties, pickupField)
		call = amendBan(call, index.NoAlighting, properties, dropOffField)
		if sign := newerText(properties, stopHeadsignField); sign != "" {
			run.stopHeadsigns = append(append(run.stopHeadsigns, make([]string, position-len(run.stopHeadsigns))...), sign)
		}
	}
	if isSkipped(update) {
		call, run.Skipped = call|bans, append(run.Skipped, position)
	}
	run.Calls[position] = call
}

func amendBan(call, ban index.Call, properties proto.Message, field protowire.Number) index.Call {
	switch service, stated := newerNumber(properties, field); {
	case !stated:
		return call
	case service == noService:
		return call | ban
	default:
		return call &^ ban
	}
}

// whyNoCalls says why none of an update's calls was matched.
func (r *reading) whyNoCalls(trip index.TripID, u *gtfs.TripUpdate) Reason {
	if len(r.sequences(trip)) == 0 && slices.ContainsFunc(u.StopTimeUpdate, func(c *callUpdate) bool { return c.StopId == nil && c.StopSequence != nil }) {
		return NeedsSequences
	}
	return UnknownCalls
}
