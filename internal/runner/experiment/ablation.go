package experiment

import (
	"cmp"
	"context"
	"math"
	"runtime"
	"slices"
	"time"

	"golang.org/x/sys/unix"

	"github.com/hubwalk/hubwalk/internal/base/tuning"
	"github.com/hubwalk/hubwalk/transit"
)

// Trial is a row of the ablation: one search on one set, with all speed-ups on or with one off.
type Trial struct {
	Result
	// Off names the speed-up, or is empty.
	Off string `json:"off"`
	// Ratio is the mean time over that with all speed-ups on.
	Ratio float64 `json:"ratio"`
	Work  Work    `json:"work"`
}

// Work is what a query does on average.
type Work struct {
	Rounds      float64 `json:"rounds"`
	Routes      float64 `json:"routes"`
	Connections float64 `json:"connections"`
	HubEntries  float64 `json:"hub_entries"`
	Labels      float64 `json:"labels"`
}

// Ablate times each search with all speed-ups on, and without each of some, if it comes into play.
// A query's time is the least of so many passes. It tells progress of each search's first trial.
func (p Plan) Ablate(ctx context.Context, n *transit.Network, speedups tuning.Set, passes int, progress func(Result)) (all []Trial, err error) {
	if p, err = p.withTargets(n); err != nil {
		return nil, err
	}
	runtime.LockOSThread() // for threadTime
	defer runtime.UnlockOSThread()
	for _, pattern := range p.patterns() {
		for _, set := range p.Sets {
			a := ablation{network: n, set: set, pattern: pattern}
			if err := a.countAll(ctx, speedups); err != nil {
				return nil, err
			}
			for range passes {
				if err := a.timeAll(ctx); err != nil {
					return nil, err
				}
			}
			trials := a.trials()
			all = append(all, trials...)
			progress(trials[0].Result)
		}
	}
	return all, nil
}

// ablation is that of one search on one set.
type ablation struct {
	network  *transit.Network
	set      Set
	pattern  transit.Query
	variants []variant // the first has all speed-ups on
}

// variant is a choice of speed-ups, and what has been measured with it.
type variant struct {
	off      tuning.Set
	work     tuning.Work
	journeys int
	times    []float64 // per query, in milliseconds
}

// countAll makes the variants. It is also the warm-up.
func (a *ablation) countAll(ctx context.Context, speedups tuning.Set) error {
	if err := a.count(ctx, 0); err != nil {
		return err
	}
	for _, speedup := range (a.variants[0].work.Used & speedups).List() {
		if err := a.count(ctx, tuning.Only(speedup)); err != nil {
			return err
		}
	}
	return nil
}

// count adds a variant, with its work. Counting takes time of its own, so these searches are not timed.
func (a *ablation) count(ctx context.Context, off tuning.Set) error {
	v := variant{off: off, times: slices.Repeat([]float64{math.Inf(1)}, len(a.set.Queries))}
	ctx = tuning.With(ctx, tuning.Switches{Off: off, Work: &v.work})
	for _, q := range a.set.Queries {
		journeys, err := a.set.search(ctx, a.network, a.pattern, q)
		if err != nil {
			return err
		}
		v.journeys += len(journeys)
	}
	a.variants = append(a.variants, v)
	return nil
}

// timeAll is one pass. The variants take turns query by query, so that a busy spell of the machine slows them alike.
func (a *ablation) timeAll(ctx context.Context) error {
	for step := range a.set.Queries {
		for turn := range a.variants {
			v, query := &a.variants[turn], queryAt(step, turn, len(a.variants), len(a.set.Queries))
			switched := tuning.With(ctx, tuning.Switches{Off: v.off})
			began, beganErr := threadTime()
			_, searchErr := a.set.search(switched, a.network, a.pattern, a.set.Queries[query])
			ended, endedErr := threadTime()
			if err := cmp.Or(searchErr, beganErr, endedErr); err != nil {
				return err
			}
			v.times[query] = min(v.times[query], milliseconds(ended-began))
		}
	}
	return nil
}

// queryAt returns the query of a variant at a step of a pass. Each variant starts at another place of the set.
// Otherwise all but the first would find the query's data in the processor's caches.
func queryAt(step, variant, variants, queries int) int {
	return (step + variant*queries/variants) % queries
}

// threadTime returns the processor time of the calling thread, which stands still while other programs run.
func threadTime() (time.Duration, error) {
	var t unix.Timespec
	err := unix.ClockGettime(unix.CLOCK_THREAD_CPUTIME_ID, &t)
	return time.Duration(t.Nano()), err
}

func (a *ablation) trials() []Trial {
	trials := make([]Trial, len(a.variants))
	for i, v := range a.variants {
		each := func(c tuning.Counter) float64 { return rounded(float64(v.work.Counts[c]) / float64(len(v.times))) }
		t := &trials[i]
		t.Result = resultOf(a.pattern, a.set, v.journeys, v.times)
		t.Work = Work{each(tuning.Rounds), each(tuning.Routes), each(tuning.Connections), each(tuning.HubEntries), each(tuning.Labels)}
		t.Ratio = rounded(t.Mean / trials[0].Mean)
		for _, speedup := range v.off.List() {
			t.Off = speedup.String()
		}
	}
	return trials
}
