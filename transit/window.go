package transit

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sort"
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
	err = t.reach(ctx, q, model.Seconds(departures-1)*minute, func(s *searcher, g *goals, atStop []model.Seconds) error {
		if err := s.sweepBack(ctx, g, departures, atStop); err != nil {
			return err
		}
		times, err = s.percentiles(ctx, g, w)
		return err
	})
	return times, err
}

func (s *searcher) percentiles(ctx context.Context, g *goals, w Window) ([][]time.Duration, error) {
	times, arrivals := make([][]time.Duration, len(w.Percentiles)), make([]model.Seconds, w.departures())
	for i := range times {
		times[i] = slices.Repeat([]time.Duration{Endless}, len(g.ends))
	}
	var saw sawtooth
	for target := range g.ends {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		to, direct := &g.ends[target], model.Never
		if to.IsPoint() {
			direct = s.planner.Direct(&s.from, to, s.restricted)
		}
		s.sweep.arrivalsAt(arrivals, to)
		saw.set(arrivals)
		for i, p := range w.Percentiles {
			if travel := min(direct, saw.ranked((p*len(arrivals)+99)/100)); travel < s.limit {
				times[i][target] = duration(travel)
			}
		}
	}
	return times, nil
}

// sawtooth is the travel times of a window to one target. There are far fewer teeth than minutes.
type sawtooth struct {
	teeth             []tooth
	quickest, slowest model.Seconds
}

// tooth is the departures in a row that share an arrival. Each takes a minute longer than the next.
type tooth struct{ quickest, slowest model.Seconds }

// set takes the arrivals of the departures. One that is no earlier than that of a later departure is not used.
func (s *sawtooth) set(arrivals []model.Seconds) {
	*s = sawtooth{teeth: s.teeth[:0], quickest: model.Never}
	earliest := model.Never
	for departure, arrival := range slices.Backward(arrivals) {
		travel := min(arrival, earliest) - model.Seconds(departure)*minute
		if arrival < earliest {
			earliest, s.teeth, s.quickest = arrival, append(s.teeth, tooth{quickest: travel}), min(s.quickest, travel)
		}
		if earliest < model.Never {
			s.teeth[len(s.teeth)-1].slowest, s.slowest = travel, max(s.slowest, travel)
		}
	}
}

// ranked returns the travel time of a rank, counted from 1, or model.Never. Bisecting is quicker than sorting them.
func (s *sawtooth) ranked(rank int) model.Seconds {
	if s.countUpTo(s.slowest) < rank {
		return model.Never
	}
	return s.quickest + model.Seconds(sort.Search(int(s.slowest-s.quickest), func(more int) bool {
		return s.countUpTo(s.quickest+model.Seconds(more)) >= rank
	}))
}

func (s *sawtooth) countUpTo(travel model.Seconds) (count int) {
	for _, t := range s.teeth {
		count += int(max(min(travel, t.slowest)-t.quickest+minute, 0) / minute)
	}
	return count
}
