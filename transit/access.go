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

// Decay says how much an opportunity counts for its travel time, given a time within which it should lie.
type Decay string

const (
	// StepDecay counts in full what lies within the time, both ends included, and nothing else. It is the default.
	StepDecay Decay = "step"
	// LinearDecay falls evenly from 1 at no travel time to 0 at twice the time.
	LinearDecay Decay = "linear"
	// ExponentialDecay halves at the time, and again at each multiple of it.
	ExponentialDecay Decay = "exponential"
)

// Weight returns how much something counts that takes a travel time, which may be Endless.
func (d Decay) Weight(travel, within time.Duration) float64 {
	switch {
	case travel == Endless || travel > d.Horizon(within):
		return 0
	case travel == 0:
		return 1
	case d == LinearDecay:
		return 1 - float64(travel)/float64(2*within)
	case d == ExponentialDecay:
		return math.Exp2(-float64(travel) / float64(within))
	default:
		return 1
	}
}

// Horizon returns the travel time past which nothing counts, up to MaxDuration. A search need go no further.
func (d Decay) Horizon(within time.Duration) time.Duration {
	switch d {
	case LinearDecay:
		return min(2*within, MaxDuration)
	case ExponentialDecay:
		return MaxDuration
	default:
		return within
	}
}

// Measure says what Targets.Access adds up.
type Measure struct {
	// Opportunities has a list for each kind, such as schools or jobs, with the amount at each target.
	Opportunities [][]float64
	// Within has at least one time.
	Within []time.Duration
	Decay  Decay
}

func (m *Measure) check(targets int) error {
	switch {
	case m.Decay != "" && m.Decay != StepDecay && m.Decay != LinearDecay && m.Decay != ExponentialDecay:
		return invalid("unknown decay %.60q: use %s, %s or %s", m.Decay, StepDecay, LinearDecay, ExponentialDecay)
	case len(m.Within) == 0:
		return invalid("give at least one time within which to count")
	}
	for _, amounts := range m.Opportunities {
		if len(amounts) != targets {
			return invalid("a list of opportunities has %d amounts, for %d targets", len(amounts), targets)
		}
	}
	return cmp.Or(checkDuration("time to count within", slices.Min(m.Within)), checkDuration("time to count within", slices.Max(m.Within)))
}

// Access returns the opportunities that a query's place reaches, by kind, percentile of the window and time of the
// measure. Each is the sum of the targets' amounts, weighted by their TravelTimes of that percentile. With ArriveBy it is
// what can reach the place, such as the pupils of a school. Its work follows what is within the decay's Horizon.
func (t *Targets) Access(ctx context.Context, q Query, w Window, m Measure) ([][][]float64, error) {
	w, err := t.network.checkSweep(q, w)
	if err := cmp.Or(err, m.check(len(t.places))); err != nil {
		return nil, err
	}
	sums := make([][][]float64, len(m.Opportunities))
	for kind := range sums {
		sums[kind] = slices.Collect(slices.Chunk(make([]float64, len(w.Percentiles)*len(m.Within)), len(m.Within)))
	}
	limit := floor(m.Decay.Horizon(slices.Max(m.Within))) + 1
	err = t.each(ctx, q, w, limit, func(target window.TargetID, ranked []model.Seconds) {
		for percentile, travel := range ranked {
			for i := 0; travel < model.Never && i < len(m.Within); i++ {
				weight := m.Decay.Weight(duration(travel), m.Within[i])
				for kind, amounts := range m.Opportunities {
					sums[kind][percentile][i] += float64(weight * amounts[target]) // not fused, so that all processors agree
				}
			}
		}
	})
	if err != nil {
		return nil, err
	}
	return sums, nil
}
