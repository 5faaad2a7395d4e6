// Package experiment repeats the paper's experiments: its sets of queries, the running times of its table 3,
// and the gains of unrestricted walking of its table 4. It also measures what each of our speed-ups gains.
package experiment

import (
	"context"
	"math"
	"slices"
	"time"

	"github.com/hubwalk/hubwalk/transit"
)

// The warm-up touches the artifact's pages and grows the searcher's arrays. It ends at either bound.
const warmUpQueries, warmUpTime = 50, 200 * time.Millisecond

// Plan says what to measure: each algorithm, on each set, with each kind of walking.
type Plan struct {
	Sets       []Set // none of them empty
	Algorithms []transit.Algorithm
	Ranges     []time.Duration // of the profile algorithms
	Walkings   []transit.Walking
	Options    transit.Options // but for Walking
}

// Result is one cell of table 3.
type Result struct {
	Algorithm transit.Algorithm `json:"algo"`
	Walking   transit.Walking   `json:"walking"`
	Range     int64             `json:"range_seconds"`
	Set       string            `json:"set"`
	Queries   int               `json:"queries"`
	Journeys  int               `json:"journeys"`
	Mean      float64           `json:"mean_ms"`
	Median    float64           `json:"median_ms"`
	P99       float64           `json:"p99_ms"`
	Max       float64           `json:"max_ms"`
	// Gains is the set's row of table 4. Unrestricted results have it, if the plan has both kinds of walking.
	Gains *Gains `json:"gain,omitempty"`
}

// Run measures on the calling goroutine, and tells progress of each result.
func (p Plan) Run(ctx context.Context, n *transit.Network, progress func(Result)) (results []Result, err error) {
	if p, err = p.withTargets(n); err != nil {
		return nil, err
	}
	gains := make([]*Gains, len(p.Sets))
	if len(p.Walkings) > 1 {
		for i, set := range p.Sets {
			if gains[i], err = measureGains(ctx, n, set, p.Options); err != nil {
				return nil, err
			}
		}
	}
	for _, pattern := range p.patterns() {
		for i, set := range p.Sets {
			result, err := measure(ctx, n, set, pattern)
			if err != nil {
				return nil, err
			}
			if result.Walking == transit.Unrestricted {
				result.Gains = gains[i]
			}
			results = append(results, result)
			progress(result)
		}
	}
	return results, nil
}

// patterns lists the searches to time, in the order of the paper's rows.
func (p Plan) patterns() (patterns []transit.Query) {
	add := func(profiles bool, within time.Duration) {
		for _, algorithm := range p.Algorithms {
			for _, walking := range p.Walkings {
				if options := p.Options; algorithm.IsProfile() == profiles {
					options.Walking = walking
					patterns = append(patterns, transit.Query{Algorithm: algorithm, Range: within, Options: &options})
				}
			}
		}
	}
	add(false, 0)
	for _, within := range p.Ranges {
		add(true, within)
	}
	return patterns
}

// search asks a query of a set as the pattern says.
func (s Set) search(ctx context.Context, n *transit.Network, pattern, q transit.Query) ([]transit.Journey, error) {
	pattern.From, pattern.To, pattern.At = q.From, q.To, q.At
	if pattern.Algorithm == Window {
		return nil, s.window(ctx, n, pattern)
	}
	return n.Search(ctx, pattern)
}

func measure(ctx context.Context, n *transit.Network, set Set, pattern transit.Query) (Result, error) {
	for i, began := 0, time.Now(); i < min(warmUpQueries, len(set.Queries)) && time.Since(began) < warmUpTime; i++ {
		if _, err := set.search(ctx, n, pattern, set.Queries[i]); err != nil {
			return Result{}, err
		}
	}
	times, found := make([]float64, len(set.Queries)), 0
	for i, q := range set.Queries {
		began := time.Now()
		journeys, err := set.search(ctx, n, pattern, q)
		times[i] = milliseconds(time.Since(began))
		if err != nil {
			return Result{}, err
		}
		found += len(journeys)
	}
	return resultOf(pattern, set, found, times), nil
}

// resultOf sums up the times of a set's queries, which it sorts.
func resultOf(pattern transit.Query, set Set, journeys int, times []float64) Result {
	slices.Sort(times)
	return Result{
		Algorithm: pattern.Algorithm, Walking: pattern.Options.Walking, Range: int64(pattern.Range / time.Second),
		Set: set.Name, Queries: len(set.Queries), Journeys: journeys,
		Mean: mean(times), Median: median(times), P99: percentile(times, 99), Max: percentile(times, 100),
	}
}

func milliseconds(d time.Duration) float64 { return float64(d) / float64(time.Millisecond) }

// rounded keeps six decimals, which for milliseconds is the clock's own step.
func rounded(x float64) float64 { return math.Round(x*1e6) / 1e6 }

func mean(values []float64) float64 {
	sum := 0.0
	for _, v := range values {
		sum += v
	}
	return rounded(sum / float64(len(values)))
}

func median(sorted []float64) float64 { return mean(sorted[(len(sorted)-1)/2 : len(sorted)/2+1]) }

// percentile returns the least value that the given share of all do not exceed.
func percentile(sorted []float64, percent int) float64 { return sorted[(len(sorted)*percent+99)/100-1] }
