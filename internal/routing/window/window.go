// Package window finds the travel times from one place to many, for a departure at each minute of a window.
//
// The rides are range RAPTOR's, which takes the minutes one by one and does little for each. The last legs would then
// cost far more than the rides, so they take all minutes at once. Each stop, hub and target that is reached has a row
// with a time for each minute, and a hop lowers a whole row by a few vector minima.
//
// Like a search, the package speaks as if time ran forward. All its times count from the first departure.
package window

import (
	"context"
	"iter"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/base/tuning"
	"github.com/hubwalk/hubwalk/internal/routing/access"
	"github.com/hubwalk/hubwalk/internal/routing/lanes"
	"github.com/hubwalk/hubwalk/internal/routing/pace"
	"github.com/hubwalk/hubwalk/internal/routing/raptor"
	"github.com/hubwalk/hubwalk/internal/routing/scratch"
	"github.com/hubwalk/hubwalk/internal/routing/search"
)

// Question is a request for a series of departures. Its Limit runs from each of them, and it needs only its first legs.
type Question struct {
	*search.Request
	Departures int
	// Horizon bounds the times of all departures alike, or is model.Never.
	Horizon model.Seconds
	// MostLast and MostDirect limit the last leg and the journey of no rides. They are inclusive, or model.Never.
	MostLast, MostDirect model.Seconds
}

// Means is a way to get along the streets. The first of a question's is that of the walks between rides.
type Means struct {
	Labels     pace.Labels
	Restricted bool
	Targets    *Targets
	Origin     *access.End // nil if that is not on its graph
	// Last says that it may make the last leg, which then takes Park longer. Any means may go all the way.
	Last bool
	Park model.Seconds
}

// Search keeps its memory from one question to the next, and serves one goroutine. The zero value is ready.
type Search struct {
	q     Question
	guard search.Guard
	rides raptor.Range

	stops   table // the arrivals by vehicle
	hubs    table
	targets table
	near    near
	known   []model.Seconds // per target stop: its last time that was copied

	lowerRows func(table, source []model.Seconds, steps []lanes.Step)
	countUpTo func(row []model.Seconds, limit model.Seconds) int

	delays, travel, ranked []model.Seconds // scratch
	scaled                 []index.Hub
	reached                lanes.Set
}

func delay(departure int) model.Seconds { return model.Seconds(departure) * index.Minute }

// fewDepartures is the most that are quicker in a row of their own width than in a whole block.
const fewDepartures = 4

func (s *Search) begin(ctx context.Context, q Question, targets int) {
	s.q, s.guard = q, q.Guard(ctx, s)
	width := q.Departures
	s.lowerRows, s.countUpTo = lanes.LowerRowsPortable, lanes.CountUpToPortable
	if width > fewDepartures && q.Switches.Use(tuning.VectorMinutes) {
		width = (width + lanes.RowBlock - 1) / lanes.RowBlock * lanes.RowBlock
		s.lowerRows, s.countUpTo = lanes.LowerRows, lanes.CountUpTo
	}
	s.stops.reset(q.Labels.Out.Hubs.Len(), width)
	s.hubs.reset(0, width)
	s.targets.reset(targets, width)
	s.near.reset(targets)
	s.reached.Reset(targets)
	s.delays = scratch.Fill(s.delays, width, model.Never)
	for departure := range q.Departures {
		s.delays[departure] = delay(departure)
	}
}

// Bytes returns the memory of the rows.
func (s *Search) Bytes() int {
	return scratch.Bytes(s.stops.times) + scratch.Bytes(s.hubs.times) + scratch.Bytes(s.targets.times)
}

// ToTargets answers a question for so many targets. Ranked then gives their times.
func (s *Search) ToTargets(ctx context.Context, q Question, targets int, means []Means) error {
	s.begin(ctx, q, targets)
	// The speed-up own-times: where all legs are walked alike, the times of the search are those of its stops.
	// Going backward they include a change.
	var own []targetStop
	if stops := means[0].Targets.stops; len(stops) > 0 && !q.Backward && !q.EndsApart && q.Switches.Use(tuning.OwnTimes) {
		own = stops
	}
	if err := s.ride(ctx, own, own == nil || len(means[0].Targets.anchors) > 0); err != nil {
		return err
	}
	for i := range means {
		if err := s.finish(&means[i], own == nil); err != nil {
			return err
		}
	}
	return nil
}

// ToStops answers a question as far as the ends of its rides. Arrivals then gives those.
func (s *Search) ToStops(ctx context.Context, q Question) error {
	s.begin(ctx, q, 0)
	return s.ride(ctx, nil, true)
}

// ride searches for each departure. It copies the search's times at some targets, and perhaps notes the arrivals by vehicle.
func (s *Search) ride(ctx context.Context, own []targetStop, noteArrivals bool) error {
	s.rides.Reset(s.q.Request)
	s.known = scratch.Fill(s.known, len(own), model.Never)
	for departure := s.q.Departures - 1; departure >= 0; departure-- {
		bound := min(delay(departure)+s.q.Limit, s.q.Horizon)
		arrivals, err := s.rides.Depart(ctx, delay(departure), bound)
		if err != nil {
			return err
		}
		for i := 0; noteArrivals && i < len(arrivals); i++ {
			s.stops.lower(int32(arrivals[i].Stop), departure, arrivals[i].Time)
		}
		times := s.rides.Times()
		for i, at := range own {
			if time := times[at.stop]; time < min(s.known[i], bound) {
				s.known[i] = time
				s.targets.lower(int32(at.target), departure, time)
			}
		}
		if err := s.guard.Check(); err != nil {
			return err
		}
	}
	return nil
}

// Arrival says that a departure, and so each before it, can get off a vehicle at a stop at a time.
type Arrival struct {
	Stop      model.StopID
	Departure int
	Time      model.Seconds
}

// Arrivals yields those from which the last legs reach all that a journey with a ride can.
func (s *Search) Arrivals() iter.Seq[Arrival] {
	return func(yield func(Arrival) bool) {
		for i, stop := range s.stops.places {
			row, earliest := s.stops.row(i), model.Never
			for departure := s.q.Departures - 1; departure >= 0; departure-- {
				if row[departure] >= earliest {
					continue
				}
				earliest = row[departure]
				if !yield(Arrival{model.StopID(stop), departure, earliest}) {
					return
				}
			}
		}
	}
}
