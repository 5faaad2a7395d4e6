package experiment

import (
	"context"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/hubwalk/hubwalk/internal/runner/request"
	"github.com/hubwalk/hubwalk/transit"
)

// Set is a named list of queries. Only their places and times are set.
type Set struct {
	Name    string
	Queries []transit.Query
	targets *transit.Targets // for Window
}

// The names of the sets. The first two are the paper's.
const (
	Uniform = "uniform"
	Rank    = "rank"
	Doors   = "doors"
)

// The rank set has, per source, a destination of a rank in [2^i, 2^(i+1)) for each i from 2 to 14.
const lowestRank, highestRank = 1 << 2, 1 << 14

// drawer draws the queries of one set.
type drawer struct {
	request.Stops
	random *rand.Rand
	start  time.Time
	day    int64 // in seconds
}

// Draw makes a set of count queries. A network that is too small for it gets an empty one.
func Draw(ctx context.Context, n *request.Network, name string, count int, seed uint64) (Set, error) {
	stops, err := n.AllStops()
	if err != nil || len(stops.Places) == 0 {
		return Set{Name: name}, err
	}
	d := drawer{Stops: stops, start: n.Info.Start, day: int64(min(n.Info.End.Sub(n.Info.Start), 24*time.Hour) / time.Second)}
	set := Set{Name: name}
	switch name {
	case Uniform:
		d.random = rand.New(rand.NewPCG(seed, 0))
		set.Queries = d.uniform(count)
	case Rank:
		d.random = rand.New(rand.NewPCG(seed, 1))
		set.Queries, err = d.rank(ctx, count)
	case Doors:
		d.random = rand.New(rand.NewPCG(seed, 2))
		set.Queries, err = d.doors(ctx, n.Network, count)
	}
	return set, err
}

// time draws one of the first date.
func (d *drawer) time() time.Time {
	return d.start.Add(time.Duration(d.random.Int64N(d.day)) * time.Second)
}

func (d *drawer) query(from, to int) transit.Query {
	return transit.Query{From: d.Places[from], To: d.Places[to], At: d.time()}
}

func (d *drawer) uniform(count int) []transit.Query {
	queries := make([]transit.Query, count)
	for i := range queries {
		queries[i] = d.query(d.random.IntN(len(d.Places)), d.random.IntN(len(d.Places)))
	}
	return queries
}

// rank takes each source once before any comes again, which also shows when none has enough stops within a walk.
func (d *drawer) rank(ctx context.Context, count int) (queries []transit.Query, err error) {
	for {
		for _, source := range d.random.Perm(len(d.Places)) {
			ranked, err := d.byWalk(ctx, source)
			if err != nil {
				return nil, err
			}
			for low := lowestRank; low <= highestRank && low < len(ranked); low *= 2 {
				band := ranked[low:min(2*low, len(ranked))]
				queries = append(queries, d.query(source, band[d.random.IntN(len(band))]))
			}
			if len(queries) >= count {
				return queries[:count], nil
			}
		}
		if len(queries) == 0 {
			return nil, nil
		}
	}
}

// byWalk returns the stops that can be walked to from a source, the nearest first.
func (d *drawer) byWalk(ctx context.Context, source int) (ranked []int, err error) {
	arrivals, err := d.Targets.Arrivals(ctx, transit.Query{
		From: d.Places[source], Algorithm: transit.Walk, Options: &transit.Options{MaxDuration: transit.MaxDuration},
	})
	for stop, arrival := range arrivals {
		if !arrival.IsZero() {
			ranked = append(ranked, stop)
		}
	}
	slices.SortStableFunc(ranked, func(a, b int) int { return arrivals[a].Compare(arrivals[b]) })
	return ranked, err
}
