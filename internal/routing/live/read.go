package live

import (
	"time"

	"github.com/MobilityData/gtfs-realtime-bindings/golang/gtfs"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/view"
)

// maxCalls bounds the memory of a batch, since a few bytes can copy a long trip.
const maxCalls = 1 << 23

// reading is the state of one message.
type reading struct {
	*Matcher
	Batch
	now   model.Seconds // the message's timestamp
	calls int           // of all runs so far

	changed map[index.RunID]bool
	added   map[addition]bool
	// modern holds the ids of new and duplicated trips, which a feed may repeat as ADDED for older readers.
	modern map[string]bool
	legacy []*gtfs.TripUpdate

	updates []*callUpdate // scratch: per call
}

// Read returns what a message changes. It fails only if the whole message is of no use.
// The time now stands in for a missing timestamp.
func (m *Matcher) Read(message []byte, now time.Time) (*Batch, error) {
	message, err := asBinary(message)
	if err != nil {
		return nil, err
	}
	header, err := readHeader(message)
	if err != nil {
		return nil, err
	}
	r := reading{Matcher: m, changed: map[index.RunID]bool{}, added: map[addition]bool{}, modern: map[string]bool{}}
	r.Unmatched = map[Reason]int{}
	// A timestamp that far off is in milliseconds, or nonsense.
	if stamp := header.GetTimestamp(); stamp > 0 && stamp < 1<<35 {
		r.Timestamp = time.Unix(int64(stamp), 0).In(m.start.Location())
		now = r.Timestamp
	}
	r.now = m.instant(now.Unix())
	for u := range tripUpdates(message) {
		if u.GetTrip().GetScheduleRelationship() == gtfs.TripDescriptor_ADDED && r.room(1+len(u.StopTimeUpdate)) {
			r.legacy = append(r.legacy, u)
		} else {
			r.take(u)
		}
	}
	for _, u := range r.legacy {
		r.take(u)
	}
	return new(r.Batch), nil
}

// room counts calls against maxCalls, at the weight of decoded ones.
func (r *reading) room(decoded int) bool {
	const weight = 16
	r.calls += weight * decoded
	return r.calls < maxCalls
}

// take applies an update, whole or not at all, and counts it.
func (r *reading) take(u *gtfs.TripUpdate) {
	before, passedOver := len(r.Runs), r.UnmatchedCalls
	reason := r.apply(u)
	switch {
	case reason != applied:
		r.Runs, r.UnmatchedCalls = r.Runs[:before], passedOver
		r.Unmatched[reason]++
		return
	case r.Runs[before].Of == view.Extra:
		r.Added++
	default:
		r.Matched++
		r.changed[r.Runs[before].Of] = true
	}
	r.describe(&r.Runs[len(r.Runs)-1], u)
}

// describe applies what an update says of a run's vehicle.
func (r *reading) describe(run *Run, u *gtfs.TripUpdate) {
	run.headsign = newerText(u.TripProperties, headsignField)
	trip := run.Trip
	if run.Own != nil {
		trip = max(run.Own.Copies, run.Own.Replaces)
	}
	// The values are those of GTFS plus 1, and 0 leaves the trip's own.
	if stated, _ := newerNumber(u.Vehicle, wheelchairField); stated > 0 && stated <= 1+int64(model.Inaccessible) {
		run.Wheelchair = model.Accessibility(stated - 1)
	} else if trip != NoTrip && r.Meta.Wheelchair != nil {
		run.Wheelchair = r.Wheelchair.Trips[trip]
	}
	r.BarsWheelchairs = r.BarsWheelchairs || run.Wheelchair == model.Inaccessible
}

func (r *reading) apply(u *gtfs.TripUpdate) Reason {
	trip := u.GetTrip()
	s, ok := r.parseStart(trip.GetStartDate(), trip.GetStartTime())
	switch {
	case trip == nil || !ok:
		return Unreadable
	case r.calls >= maxCalls:
		return TooMany
	case trip.GetTripId() == "":
		return r.changeByLine(u, s)
	}
	switch trip.GetScheduleRelationship() {
	case gtfs.TripDescriptor_ADDED:
		return r.addLegacy(u, s)
	case newTrip:
		r.modern[trip.GetTripId()] = true
		return r.addNew(u, s, NoTrip)
	case gtfs.TripDescriptor_DUPLICATED:
		return r.addDuplicate(u)
	default:
		return r.change(u, s)
	}
}

// change applies an update to a run of the timetable.
func (r *reading) change(u *gtfs.TripUpdate, s start) Reason {
	inexact := s.timed && (u.Trip.GetScheduleRelationship() == gtfs.TripDescriptor_UNSCHEDULED || r.hasHeadway(u.Trip.GetTripId()))
	id, reason := r.find(u.Trip.GetTripId(), s, inexact)
	if reason != applied {
		return reason
	}
	run := r.scheduled(id)
	if inexact { // the update stands in for the nearest run
		key := addition{u.Trip.GetTripId(), r.origin(run.Day) + s.clock}
		if r.added[key] {
			return Repeated
		}
		r.added[key] = true
		run.startAt(key.start)
	}
	return r.changeRun(run, u)
}

func (r *reading) changeRun(run Run, u *gtfs.TripUpdate) Reason {
	if r.changed[run.Of] {
		return Repeated
	}
	switch u.Trip.GetScheduleRelationship() {
	case gtfs.TripDescriptor_SCHEDULED, gtfs.TripDescriptor_UNSCHEDULED:
		if !r.predict(&run, u) && u.Delay == nil {
			return r.whyNoCalls(run.Trip, u)
		}
		return r.keep(run)
	case gtfs.TripDescriptor_CANCELED, deletedTrip:
		r.cancel(run)
		return applied
	case replacement:
		r.cancel(run)
		return r.addNew(u, start{day: run.Day, dated: true}, run.Trip)
	default:
		return Unsupported
	}
}

func (r *reading) cancel(run Run) {
	r.Runs = append(r.Runs, Run{Run: view.Run{Of: run.Of, Trip: run.Trip, Day: run.Day}})
}

// keep adds a run to the batch. Where its times would run backward, the earlier ones are moved back.
func (r *reading) keep(run Run) Reason {
	next := model.Never
	for i := len(run.Calls) - 1; i >= 0; i-- {
		if !plausible(run.Arrivals[i], run.ScheduledArrivals[i]) || !plausible(run.Departures[i], run.ScheduledDepartures[i]) {
			return ImplausibleTime
		}
		run.Departures[i] = min(run.Departures[i], next)
		run.Arrivals[i] = min(run.Arrivals[i], run.Departures[i])
		next = run.Arrivals[i]
	}
	const week = 7 * model.Day
	if run.Of == view.Extra && (next < -week || run.Departures[len(run.Calls)-1] > r.Meta.End+week || max(run.Day, -run.Day) >= index.DayBias) {
		return ImplausibleTime
	}
	r.Runs = append(r.Runs, run)
	return applied
}

func plausible(time, scheduled model.Seconds) bool {
	return max(time-scheduled, scheduled-time) <= model.Day
}
