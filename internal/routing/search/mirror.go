package search

import (
	"github.com/hubwalk/hubwalk/internal/artifact/landmark"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// Mirror makes q the search back from the end of other's journeys that take up to elapsed. The times at which other
// has reached the stops, under a bound, are what q still needs from there: lower bounds that know the timetable.
func (q *Query) Mirror(other *Query, elapsed model.Seconds, earliest []model.Seconds, bound model.Seconds) {
	start, _ := other.Ends()
	needs := Reserve(q.mirrored, len(start))[:len(start)]
	if leastTimes(needs, earliest, start, other.ToGo().Stop, bound); other.Backward {
		for stop := range model.StopID(len(other.Timetable.Change)) {
			// Going backward, a stop's time includes the slack and the change. Whoever stays aboard pays neither.
			needs[stop] = landmark.Cap(max(needs[stop].Seconds()-other.Slack-other.ChangeAt(stop), 0))
		}
	}
	*q = *other
	q.Backward, q.At, q.Limit = !other.Backward, other.At+elapsed, elapsed+1
	if other.Backward {
		q.At = other.At - elapsed
	}
	q.RideOnly, q.Margin, q.mirrored = true, 0, needs
	q.ToGo().Stop, q.ToGo().Fixed = needs, q.Limit
}

// leastTimes sets, per stop, a time before which nobody is there: by a ride, on foot, or unseen for being too late.
func leastTimes(least []landmark.Least, ridden, walked []model.Seconds, toGo []landmark.Least, bound model.Seconds) {
	ridden, walked, toGo = ridden[:len(least)], walked[:len(least)], toGo[:len(least)]
	for stop := range least {
		least[stop] = landmark.Cap(min(ridden[stop], walked[stop], max(bound-toGo[stop].Seconds(), 0)))
	}
}
