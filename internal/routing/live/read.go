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
	now        model.Seconds // the message's timestamp
	calls      int           // of all runs so far
	alertParts int

	changed  map[index.RunID]bool // by principal run
	added    map[addition]bool
	standIns map[addition]bool // the vehicles without a timetable that have taken the place of a run
	// modern holds the ids of new and duplicated trips, which a feed may repeat as ADDED for older readers.
	modern map[string]bool
	legacy []*gtfs.TripUpdate

	matches []callMatch // scratch
}

// Read returns what a message changes. It fails only if the whole message is of no use.
// The time now stands in for a missing timestamp.
func (m *Matcher) Read(message []byte, now time.Time) (*Batch, error) {
	message, header, err := open(message)
	if err != nil {
		return nil, err
	}
	r := reading{
		Matcher: m, changed: map[index.RunID]bool{}, added: map[addition]bool{}, standIns: map[addition]bool{}, modern: map[string]bool{},
	}
	r.Unmatched, r.Version, r.OwnVersion = map[Reason]int{}, newerText(header, versionField), m.version
	if stamp := timestampOf(header); !stamp.IsZero() {
		r.Timestamp, now = stamp.In(m.start.Location()), stamp
	}
	r.now = m.instant(now.Unix())
	for entity := range entities(message) {
		r.takeEntity(entity)
	}
	for _, u := range r.legacy {
		r.take(u)
	}
	return new(r.Batch), nil
}

// takeEntity reads an entity, which is nil if it could not be decoded. Trips that are ADDED wait for the end of the message.
func (r *reading) takeEntity(entity *gtfs.FeedEntity) {
	if entity.GetAlert() != nil {
		r.addAlert(entity.Alert)
	}
	switch u := entity.GetTripUpdate(); {
	case entity != nil && u == nil:
	case u.GetTrip().GetScheduleRelationship() == gtfs.TripDescriptor_ADDED && r.room(1+len(u.StopTimeUpdate)):
		r.legacy = append(r.legacy, u)
	default:
		r.take(u)
	}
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
		r.changed[r.Principal(r.Runs[before].Of)] = true
	}
	r.describe(&r.Runs[len(r.Runs)-1], u)
}

// describe applies what an update says of a run's vehicle.
func (r *reading) describe(run *Run, u *gtfs.TripUpdate) {
	run.headsign = newerText(u.TripProperties, headsignField)
	// The values are those of GTFS plus 1, and 0 leaves the trip's own.
	if stated, _ := newerNumber(u.Vehicle, wheelchairField); stated > 0 && stated <= 1+int64(model.Inaccessible) {
		run.Wheelchair = model.Accessibility(stated - 1)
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

func (r *reading) changeRun(run Run, u *gtfs.TripUpdate) Reason {
	r.calls += len(run.Calls)
	if r.changed[r.Principal(run.Of)] {
		return Repeated
	}
	switch u.Trip.GetScheduleRelationship() {
	case gtfs.TripDescriptor_SCHEDULED, gtfs.TripDescriptor_UNSCHEDULED:
		if matched := r.predict(&run, u); !matched && u.Delay == nil {
			return r.whyNoCalls(run.Trip, u)
		}
		return r.keep(run)
	case gtfs.TripDescriptor_CANCELED, deletedTrip:
		r.cancel(run, u)
		return applied
	case replacement:
		r.cancel(run, u)
		return r.addNew(u, start{day: run.Day, dated: true}, run.Trip)
	default:
		return Unsupported
	}
}

func (r *reading) cancel(run Run, u *gtfs.TripUpdate) {
	announced := u.Trip.GetScheduleRelationship() == gtfs.TripDescriptor_CANCELED
	r.Runs = append(r.Runs, Run{Run: view.Run{Of: run.Of, Trip: run.Trip, Day: run.Day}, Announced: announced})
}

// keep adds a run to the batch. Where its times would run backward, the earlier ones are moved back.
func (r *reading) keep(run Run) Reason {
	next := model.Never
	for i := len(run.Calls) - 1; i >= 0; i-- {
		if !plausible(run.Arrivals[i]-run.ScheduledArrivals[i]) || !plausible(run.Departures[i]-run.ScheduledDepartures[i]) {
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

func plausible(delay model.Seconds) bool { return -maxEarly <= delay && delay <= model.Day }
