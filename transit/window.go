package transit

import (
	"cmp"
	"context"
	"math"
	"slices"
	"time"

	"github.com/hubwalk/hubwalk/internal/base/model"
)

// Endless is the travel time to a place that no journey reaches.
const Endless time.Duration = math.MaxInt64

// Window is a series of departures, and what to tell of their travel times. The zero value is one departure.
type Window struct {
	// Length is at most MaxRange. One leaves at the query's At, and at each later minute before At plus Length.
	Length time.Duration
	// Percentiles are from 1 to 100. Of n travel times, percentile p is the one of rank ceil(p n / 100).
	// None means the median alone.
	Percentiles []int
}

const minute model.Seconds = 60

// Check returns the error that TravelTimes would for the window itself, or nil.
func (w Window) Check() error {
	if w.Length < 0 || w.Length > MaxRange {
		return invalid("the window is %v, and must be from 0 to %v", w.Length, MaxRange)
	}
	for i, p := range w.Percentiles {
		if p < 1 || p > 100 || slices.Contains(w.Percentiles[:i], p) {
			return invalid("percentiles are distinct whole numbers from 1 to 100, and %d is not", p)
		}
	}
	return nil
}

// Last returns the last departure of a window that starts at a time. It must lie within the artifact's dates too.
func (w Window) Last(at time.Time) time.Time {
	return at.Add(time.Duration(w.departures()-1) * time.Minute)
}

func (w Window) departures() int { return max(1, int((w.Length+time.Minute-1)/time.Minute)) }

// TravelTimes returns, for each percentile of a window, the travel time to each target. A travel time runs from
// a departure of the window to the earliest arrival, so the first wait counts; MaxDuration bounds each by itself.
// The query is read as by Arrivals.
func (t *Targets) TravelTimes(ctx context.Context, q Query, w Window) (times [][]time.Duration, err error) {
	if err := w.Check(); err != nil {
		return nil, err
	}
	if len(w.Percentiles) == 0 {
		w.Percentiles = []int{50}
	}
	if info := t.network.info; q.Algorithm == Walk {
		w.Length = 0 // it takes as long at any time
	} else if err := cmp.Or(info.CheckDate(q.At), info.CheckDate(w.Last(q.At))); err != nil {
		return nil, err
	}
	departures := w.departures()
	err = t.network.reachAll(ctx, q, model.Seconds(departures-1)*minute, model.Never, func(s *searcher, atStop []model.Seconds) error {
		if err := s.sweepBack(ctx, t, departures, atStop); err != nil {
			return err
		}
		times, err = s.percentiles(ctx, t, w)
		return err
	})
	return times, err
}

func (s *searcher) percentiles(ctx context.Context, t *Targets, w Window) ([][]time.Duration, error) {
	times, sorted := make([][]time.Duration, len(w.Percentiles)), make([]model.Seconds, w.departures())
	for i := range times {
		times[i] = slices.Repeat([]time.Duration{Endless}, len(t.ends))
	}
	for target := range t.ends {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		s.travelTimes(sorted, &t.ends[target])
		slices.Sort(sorted)
		for i, p := range w.Percentiles {
			if travel := sorted[(p*len(sorted)+99)/100-1]; travel < model.Never {
				times[i][target] = duration(travel)
			}
		}
	}
	return times, nil
}
