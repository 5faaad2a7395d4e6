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

	rows *operations

	delays, ranked []model.Seconds // scratch
	scaled         []index.Hub
	reached        lanes.Set
}

// operations are those on whole rows.
type operations struct {
	lower  func(table, source []model.Seconds, steps []lanes.Step)
	meet   func(row, table []model.Seconds, rowOf []int32, label []index.Hub, bound model.Seconds)
	ofRank func(row []model.Seconds, rank int, low, high model.Seconds) model.Seconds
}

var (
	portable = operations{lanes.LowerRowsPortable, lanes.MeetRowsPortable, lanes.OfRankPortable}
	// vector is the speed-up vector-minutes.
	vector = operations{lanes.LowerRows, lanes.MeetRows, lanes.OfRank}
)

func delay(departure int) model.Seconds { return model.Seconds(departure) * index.Minute }

// fewDepartures is the most that are quicker in a row of their own width than in a whole block.
const fewDepartures = 4

func (s *Search) begin(ctx context.Context, q Question, targets int) {
	s.q, s.guard = q, q.Guard(ctx, s)
	width := q.Departures
	s.rows = &portable
	if width > fewDepartures && q.Switches.Use(tuning.VectorMinutes) {
		width = (width + lanes.RowBlock - 1) / lanes.RowBlock * lanes.RowBlock
		s.rows = &vector
	}
	s.stops.reset(q.Labels.Out.Hubs.Len(), width)
	s.hubs.reset(q.Labels.Hubs(), width)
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
	if s.hasOwnTimes(&means[0]) {
		return s.byOwnTimes(ctx, &means[0])
	}
	if err := s.ride(ctx, s.noteArrivals); err != nil {
		return err
	}
	for i := range means {
		if err := s.finish(&means[i]); err != nil {
			return err
		}
	}
	return nil
}

// ToStops answers a question as far as the ends of its rides. Arrivals then gives those.
func (s *Search) ToStops(ctx context.Context, q Question) error {
	s.begin(ctx, q, 0)
	return s.ride(ctx, s.noteArrivals)
}

// ride searches for each departure, from the last to the first, and has note take what it needs of each.
func (s *Search) ride(ctx context.Context, note func(departure int)) error {
	s.rides.Reset(s.q.Request)
	for departure := s.q.Departures - 1; departure >= 0; departure-- {
		if err := s.rides.Depart(ctx, delay(departure), min(delay(departure)+s.q.Limit, s.q.Horizon)); err != nil {
			return err
		}
		note(departure)
		if err := s.guard.Check(); err != nil {
			return err
		}
	}
	return nil
}

func (s *Search) noteArrivals(departure int) {
	for _, a := range s.rides.Arrivals() {
		s.stops.lower(int32(a.Stop), departure, a.Time)
	}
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
		for i := 1; i < s.stops.rows(); i++ {
			stop, row, earliest := s.stops.places[i], s.stops.row(i), model.Never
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
