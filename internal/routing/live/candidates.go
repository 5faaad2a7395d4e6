package live

import (
	"cmp"
	"slices"

	"github.com/MobilityData/gtfs-realtime-bindings/golang/gtfs"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

const (
	// maxDistance is how far from the timestamp an undated run may be. If the nearest is further, it is that of
	// another day, and the one that is meant has been left out of the artifact.
	maxDistance = 20 * index.Hour
	// No run is more than maxEarly early. One that would be more than maxLate late is more likely the next day's.
	maxEarly, maxLate = model.Day / 2, 21 * index.Hour
)

// evidence says how well a run's day agrees with an update. Less is better.
type evidence int

const (
	asWritten    evidence = iota // it has the start_date and the start_time, and no absolute time says otherwise
	dateAndTimes                 // the same, but the start_time is absent, another, or a day less than its own
	timesAlone                   // the absolute times fit it, though the start_date does not
	dateAlone
	noEvidence
)

// candidate is a run that an update may mean.
type candidate struct {
	run index.RunID
	// By the start_time, the run would leave its first call at start, which is shift after its schedule. Both are 0 without one.
	start, shift model.Seconds

	evidence                evidence
	fromTime, fromTimestamp model.Seconds // how far it is from the update's first absolute time, and from the message's timestamp
}

// candidates returns those of some runs that are on the day which an update means, the nearest to its start_time first.
// Without a start_time, it returns just the best.
func (r *reading) candidates(runs []index.RunID, u *gtfs.TripUpdate, s start) []candidate {
	time, hasTime := r.firstTime(u)
	var all []candidate
	for _, run := range runs {
		if c := r.weigh(run, s, time, hasTime); c.evidence != noEvidence {
			all = append(all, c)
		}
	}
	if len(all) == 0 {
		return nil
	}
	best := slices.MinFunc(all, compareFit)
	if !s.timed {
		return []candidate{best}
	}
	all = slices.DeleteFunc(all, func(c candidate) bool { return c.start != best.start })
	slices.SortStableFunc(all, func(a, b candidate) int { return cmp.Or(cmp.Compare(abs(a.shift), abs(b.shift)), compareFit(a, b)) })
	return all
}

// compareFit puts the candidate first whose day fits the update better.
func compareFit(a, b candidate) int {
	return cmp.Or(cmp.Compare(a.evidence, b.evidence), cmp.Compare(a.fromTime, b.fromTime),
		cmp.Compare(a.fromTimestamp, b.fromTimestamp), cmp.Compare(abs(a.shift), abs(b.shift)))
}

// weigh holds a run against an update's start and its first absolute time.
func (r *reading) weigh(run index.RunID, s start, time model.Seconds, hasTime bool) candidate {
	c := candidate{run: run, evidence: noEvidence}
	trip, day := r.Timetable.Trip(run.Route, int(run.Run))
	departure, arrival := r.Timetable.Span(run)
	onDate, literal := day == s.day, false
	if s.timed {
		c.start = r.origin(day) + s.clock + r.Names.Lead(trip)
		literal = s.dated && abs(c.start-departure) <= max(r.Rides.Headway(trip), startSlack)
		// Some producers write 24:30 as 00:30, with the date of the service day or of the calendar.
		if departure-c.start > model.Day/2 {
			c.start, onDate = c.start+model.Day, onDate || day+1 == s.day
		}
		c.shift = c.start - departure
	}
	beyond := func(t model.Seconds) model.Seconds { return t - min(max(t, departure+c.shift), arrival+c.shift) }
	var late model.Seconds
	if hasTime {
		late = beyond(time)
	}
	c.fromTime, c.fromTimestamp = abs(late), abs(beyond(r.now))
	if !s.dated {
		onDate = c.fromTimestamp <= maxDistance
	}
	switch {
	case onDate && -maxEarly <= late && late <= maxLate:
		c.evidence = either(asWritten, literal, dateAndTimes)
	case hasTime && c.fromTime <= maxEarly:
		c.evidence = timesAlone
	case onDate:
		c.evidence = dateAlone
	}
	return c
}

// firstTime returns the first absolute time of an update, less the delay that it states there.
func (m *Matcher) firstTime(u *gtfs.TripUpdate) (model.Seconds, bool) {
	for _, update := range u.StopTimeUpdate {
		if e := timedEvent(update); e != nil {
			return m.instant(e.GetTime()) - max(statedDelay(e), 0), true
		}
	}
	return 0, false
}

// timedEvent returns the first event of a call that has an absolute time, or nil.
func timedEvent(update *callUpdate) *event {
	for _, e := range []*event{update.Arrival, update.Departure} {
		if e.GetTime() != 0 {
			return e
		}
	}
	return nil
}

// statedDelay returns an event's own delay, or 0 if that is absent or absurd.
func statedDelay(e *event) model.Seconds {
	delay := bounded(e.GetDelay())
	return either(delay, plausible(delay), 0)
}

func abs(s model.Seconds) model.Seconds { return max(s, -s) }
