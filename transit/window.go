package transit

import (
	"cmp"
	"context"
	"math"
	"slices"
	"time"

	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/window"
)

// Endless is the travel time to a place that no journey reaches.
const Endless time.Duration = math.MaxInt64

// Window is a series of departures, and what to tell of their travel times. The zero value is one departure.
type Window struct {
	// Length is at most MaxRange. One leaves at the query's At, and at each later minute before At plus Length.
	// ArriveBy mirrors that: one arrives by At, and by each earlier minute after At minus Length.
	Length time.Duration
	// Percentiles are from 1 to 100. Of n travel times, percentile p is the one of rank ceil(p n / 100).
	// None means the median alone.
	Percentiles []int
}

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

// CheckDates returns a *DateError unless all the times of a query's window lie within an artifact's dates.
func (w Window) CheckDates(info Info, q Query) error {
	other := w.Last(q.At)
	if q.ArriveBy {
		other = q.At.Add(-w.span())
	}
	return cmp.Or(info.CheckDate(q.At), info.CheckDate(other))
}

// Last returns the last departure of a window that starts at a time. It must lie within the artifact's dates too.
func (w Window) Last(at time.Time) time.Time { return at.Add(w.span()) }

func (w Window) departures() int { return max(1, int((w.Length+time.Minute-1)/time.Minute)) }

// span returns the time from the first departure to the last.
func (w Window) span() time.Duration { return time.Duration(w.departures()-1) * time.Minute }

// ranks returns that of each percentile, counted from 1.
func (w Window) ranks() []int {
	ranks := make([]int, len(w.Percentiles))
	for i, p := range w.Percentiles {
		ranks[i] = (p*w.departures() + 99) / 100
	}
	return ranks
}

// TravelTimes returns, for each percentile of a window, the travel time to each target. A travel time runs from
// a departure of the window to the earliest arrival, so the first wait counts; MaxDuration bounds each by itself.
// The query is read as by Arrivals.
//
// With ArriveBy, the journeys go from each target to the query's To, and its From is not read. A travel time then runs
// from the latest departure to a time of the window, so the last wait counts.
func (t *Targets) TravelTimes(ctx context.Context, q Query, w Window) ([][]time.Duration, error) {
	w, err := t.network.checkSweep(q, w)
	if err != nil {
		return nil, err
	}
	times := make([][]time.Duration, len(w.Percentiles))
	for i := range times {
		times[i] = slices.Repeat([]time.Duration{Endless}, len(t.places))
	}
	err = t.each(ctx, q, w, model.Never, func(target window.TargetID, ranked []model.Seconds) {
		for i, travel := range ranked {
			if travel < model.Never {
				times[i][target] = duration(travel)
			}
		}
	})
	if err != nil {
		return nil, err
	}
	return times, nil
}
