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

// predict gives a scheduled run its calls and times. A delay carries on to the next update, and never back.
// It reports whether any stop time update was matched.
func (r *reading) predict(run *Run, u *gtfs.TripUpdate) bool {
	matched := r.matchCalls(run, u.GetStopTimeUpdate())
	delay := bounded(u.GetDelay())
	for i, update := range r.updates {
		arrival := delay
		switch {
		case update == nil || update.GetScheduleRelationship() == gtfs.TripUpdate_StopTimeUpdate_SKIPPED:
		case update.GetScheduleRelationship() == gtfs.TripUpdate_StopTimeUpdate_NO_DATA:
			arrival, delay = 0, 0
		default:
			in, arrives := r.delay(update.Arrival, run.ScheduledArrivals[i])
			out, leaves := r.delay(update.Departure, run.ScheduledDepartures[i])
			if arrives || leaves {
				arrival, delay = either(in, arrives, out), either(out, leaves, in)
			}
		}
		run.Arrivals[i], run.Departures[i] = run.ScheduledArrivals[i]+arrival, run.ScheduledDepartures[i]+delay
		r.amend(run, i, update)
	}
	return matched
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
	call := run.Calls[position]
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
	if update.GetScheduleRelationship() == gtfs.TripUpdate_StopTimeUpdate_SKIPPED {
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

// matchCalls sets r.updates to the update of each call of a run, and reports whether any has one.
func (r *reading) matchCalls(run *Run, updates []*callUpdate) (matched bool) {
	r.updates = slices.Grow(r.updates[:0], len(run.Calls))[:len(run.Calls)]
	clear(r.updates)
	sequences, next := r.sequences(run.Trip), 0
	for _, update := range updates {
		if i := r.position(run.Calls, sequences, update, next); i >= 0 && r.updates[i] == nil {
			r.updates[i], next, matched = update, i+1, true
		} else {
			r.UnmatchedCalls++
		}
	}
	return matched
}

// position returns the call that an update names, or -1. Its stop_sequence decides, unless its stop_id is another of
// the trip's stops: some producers number calls afresh. A stop_id means the first such call from next on, or else before.
func (r *reading) position(calls []index.Call, sequences []uint32, update *callUpdate, next int) int {
	numbered, ok := slices.BinarySearch(sequences, update.GetStopSequence())
	if !ok || update.StopSequence == nil || numbered >= len(calls) {
		numbered = -1
	}
	// Nearly all updates name the call that they number or else the next, which spares looking the id up.
	if likely := either(numbered, numbered >= 0, next); likely < len(calls) && r.stopIDs[calls[likely].Stop()] == update.GetStopId() && update.GetStopId() != "" {
		return likely
	}
	stop, named := r.stops[update.GetStopId()]
	if !named || numbered >= 0 && update.GetStopTimeProperties().GetAssignedStopId() != "" {
		return numbered
	}
	for step := range calls {
		if i := (next + step) % len(calls); calls[i].Stop() == stop {
			return i
		}
	}
	return numbered
}

// whyNoCalls says why none of an update's calls was matched.
func (r *reading) whyNoCalls(trip index.TripID, u *gtfs.TripUpdate) Reason {
	if len(r.sequences(trip)) == 0 && slices.ContainsFunc(u.StopTimeUpdate, func(c *callUpdate) bool { return c.StopId == nil && c.StopSequence != nil }) {
		return NeedsSequences
	}
	return UnknownCalls
}
