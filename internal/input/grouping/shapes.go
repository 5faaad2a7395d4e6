package grouping

import (
	"context"
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/model"
)

// Call is a model.Call in one word, so that lists of calls can be pooled.
type Call int32

const (
	noBoarding Call = 1 << iota
	noAlighting
	ruleBits = iota
)

// Pack returns a call as one word.
func Pack(call model.Call) Call {
	packed := Call(call.Stop) << ruleBits
	if call.NoBoarding {
		packed |= noBoarding
	}
	if call.NoAlighting {
		packed |= noAlighting
	}
	return packed
}

// Stop returns the stop of the call.
func (c Call) Stop() model.StopID { return model.StopID(c >> ruleBits) }

// At returns a call with the same boarding rules at another stop.
func (c Call) At(stop model.StopID) Call { return Call(stop)<<ruleBits | c&(noBoarding|noAlighting) }

// Event is a trip's call, with its times from any fixed instant.
type Event struct {
	Call               Call
	Arrival, Departure model.Seconds
}

// Shape names what a trip has in common with others.
type Shape struct {
	Pattern int32 // its calls, in Shapes.Patterns
	Profile int32 // its times from its first arrival, in Shapes.Profiles
}

// Shapes pools the calls and the running times of many trips. The zero value is ready for use.
type Shapes struct {
	Patterns Pool[Call]
	Profiles Pool[model.Seconds] // all arrivals, then all departures

	calls []Call
	times []model.Seconds
}

// Add returns the shape of a trip's events.
func (s *Shapes) Add(events []Event) Shape {
	n, start := len(events), events[0].Arrival
	s.calls, s.times = slices.Grow(s.calls[:0], n)[:n], slices.Grow(s.times[:0], 2*n)[:2*n]
	for i, e := range events {
		s.calls[i], s.times[i], s.times[n+i] = e.Call, e.Arrival-start, e.Departure-start
	}
	return Shape{s.Patterns.Add(s.calls), s.Profiles.Add(s.times)}
}

// Times returns the two halves of a profile, without copying them.
func Times(profile []model.Seconds) (arrivals, departures []model.Seconds) {
	n := len(profile) / 2
	return profile[:n:n], profile[n : 2*n : 2*n]
}

// Backwards returns the first event at which time runs backwards, or -1.
func Backwards(events []Event) int {
	for i, e := range events {
		if e.Departure < e.Arrival || i > 0 && e.Arrival < events[i-1].Departure {
			return i
		}
	}
	return -1
}

// Build returns the routes of trips[i], which make the calls of pattern i, for every i in turn.
func Build(ctx context.Context, patterns model.Lists[Call], trips model.Lists[model.Trip]) ([]model.Route, error) {
	var routes []model.Route
	for i := range trips.Len() {
		calls := make([]model.Call, len(patterns.At(i)))
		for j, c := range patterns.At(i) {
			calls[j] = model.Call{Stop: c.Stop(), NoBoarding: c&noBoarding != 0, NoAlighting: c&noAlighting != 0}
		}
		more, err := Split(ctx, calls, slices.Clip(trips.At(i)))
		if err != nil {
			return nil, err
		}
		routes = append(routes, more...)
	}
	return routes, nil
}
