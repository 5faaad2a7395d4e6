package transit

import (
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

const (
	minute model.Seconds = 60
)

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
func (t *Targets) TravelTimes(ctx context.Context, q Query, w Window) ([][]time.Duration, error) {
	if err := w.Check(); err != nil {
		return nil, err
	}
	if len(w.Percentiles) == 0 {
		w.Percentiles = []int{50}
	}
	times, departures := make([][]time.Duration, len(w.Percentiles)), w.departures()
	samples, err := t.sample(ctx, q, departures)
	if err != nil {
		return nil, err
	}
	for sorted := range slices.Chunk(samples, departures) {
		slices.Sort(sorted)
		for i, p := range w.Percentiles {
			travel := Endless
			if elapsed := sorted[(p*departures+99)/100-1]; elapsed < model.Never {
				travel = duration(elapsed)
			}
			times[i] = append(times[i], travel)
		}
	}
	return times, nil
}

// sample returns the travel time of each departure, or model.Never, target after target.
func (t *Targets) sample(ctx context.Context, q Query, departures int) ([]model.Seconds, error) {
	samples := slices.Repeat([]model.Seconds{model.Never}, departures*len(t.ends))
	for k := range departures {
		arrivals, err := t.Arrivals(ctx, q)
		if err != nil {
			return nil, err
		}
		for i, arrival := range arrivals {
			if !arrival.IsZero() {
				samples[i*departures+k] = floor(arrival.Sub(q.At))
			}
		}
		q.At = q.At.Add(duration(minute))
	}
	return samples, nil
}
