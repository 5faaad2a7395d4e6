package batch

import (
	"context"
	"io"
	"slices"
	"time"
	"unsafe"

	"github.com/hubwalk/hubwalk/internal/runner/render"
	"github.com/hubwalk/hubwalk/internal/runner/request"
	"github.com/hubwalk/hubwalk/transit"
)

// Access is a count of the opportunities that each of some origins reaches.
type Access struct {
	render.Access
	Pattern transit.Query // all of a query but its places
	Window  transit.Window

	destinations []transit.Place
	measure      transit.Measure
}

// Count sets what is to be counted. The destinations that offer nothing are dropped, since they would only take time.
func (a *Access) Count(destinations Places, decay transit.Decay) {
	a.destinations, a.measure = nil, transit.Measure{Opportunities: make([][]float64, len(destinations.Amounts)), Within: a.Within, Decay: decay}
	for i, place := range destinations.Places {
		if !slices.ContainsFunc(destinations.Amounts, func(amounts []float64) bool { return amounts[i] != 0 }) {
			continue
		}
		a.destinations = append(a.destinations, place)
		for kind, amounts := range destinations.Amounts {
			a.measure.Opportunities[kind] = append(a.measure.Opportunities[kind], amounts[i])
		}
	}
}

// Searches returns the number that a shard takes.
func (a *Access) Searches(shard Shard) int {
	if a.Pattern.ArriveBy {
		return len(a.destinations)
	}
	return shard.Count(len(a.Origins.Places))
}

// Write writes the sums of each origin of the output's shard.
func (a *Access) Write(ctx context.Context, n *request.Network, out Output) error {
	write := a.fromOrigins
	if a.Pattern.ArriveBy {
		write = a.toDestinations
	}
	if err := write(ctx, n, out); err != nil {
		return err
	}
	_, err := io.WriteString(out.Rows, a.Footer())
	return err
}

func (a *Access) fromOrigins(ctx context.Context, n *request.Network, out Output) error {
	targets, err := n.LenientTargets(a.destinations)
	if err != nil {
		return err
	}
	return inOrder(ctx, out, a.Header(), counting(len(a.Origins.Places)), func(ctx context.Context, origin int, c *chunk) error {
		sums, err := targets.Access(ctx, at(a.Pattern, a.Origins.Places[origin]), a.Window, a.measure)
		if err != nil {
			return err
		}
		c.text, err = a.AppendOrigin(c.text, origin, origin == out.Shard.before, slices.Concat(slices.Concat(sums...)...))
		return err
	})
}

// reached is the travel time of one percentile from an origin to some destination.
type reached struct {
	origin, percentile int32
	travel             time.Duration
}

// toDestinations searches back from each destination, so no origin's sums are whole before the last search.
// They are added up in the order of the destinations, which makes them the same on any number of threads.
func (a *Access) toDestinations(ctx context.Context, n *request.Network, out Output) error {
	var origins []transit.Place
	for i := range out.Shard.Count(len(a.Origins.Places)) {
		origins = append(origins, a.Origins.Places[out.Shard.item(i)])
	}
	targets, err := n.LenientTargets(origins)
	if err != nil {
		return err
	}
	pattern, options := a.Pattern, *a.Pattern.Options
	options.MaxDuration = min(options.MaxDuration, max(a.measure.Decay.Horizon(slices.Max(a.Within)), time.Nanosecond))
	pattern.Options = &options
	each := len(a.Opportunities) * len(a.Percentiles) * len(a.Within)
	sums := slices.Collect(slices.Chunk(make([]float64, len(origins)*each), each))
	searches := Output{Threads: out.Threads, Rows: io.Discard, Progress: out.Progress}
	err = inOrder(ctx, searches, "", counting(len(a.destinations)), func(ctx context.Context, destination int, c *chunk) error {
		times, err := targets.TravelTimes(ctx, at(pattern, a.destinations[destination]), a.Window)
		found := reachedIn(times)
		c.inTurn(len(found)*int(unsafe.Sizeof(reached{})), func() { a.add(sums, destination, found) })
		return err
	})
	if err != nil {
		return err
	}
	return inOrder(ctx, Output{Threads: 1, Rows: out.Rows}, a.Header(), counting(len(origins)), func(_ context.Context, i int, c *chunk) (err error) {
		c.text, err = a.AppendOrigin(c.text, out.Shard.item(i), i == 0, sums[i])
		return err
	})
}

func reachedIn(times [][]time.Duration) (found []reached) {
	for percentile, column := range times {
		for origin, travel := range column {
			if travel != transit.Endless {
				found = append(found, reached{int32(origin), int32(percentile), travel})
			}
		}
	}
	return found
}

func (a *Access) add(sums [][]float64, destination int, found []reached) {
	for _, r := range found {
		for i, within := range a.Within {
			weight := a.measure.Decay.Weight(r.travel, within)
			for kind, amounts := range a.measure.Opportunities {
				column := (kind*len(a.Percentiles)+int(r.percentile))*len(a.Within) + i
				sums[r.origin][column] += float64(weight * amounts[destination]) // not fused, so that all processors agree
			}
		}
	}
}
