// Package tuning names the speed-ups of the searches, switches them off, and counts work. None of them changes what a
// search finds, but for the choice among equal journeys. docs/algorithms.md has the invariant and the gain of each.
//
// The switches travel in a context, so that benchmarks and tests reach them through package transit, which exports none.
package tuning

import "context"

// Speedup is something that the searches do beyond the paper, only to be faster.
type Speedup uint8

// The speed-ups.
const (
	Landmarks Speedup = iota
	PrunedOutHubs
	PlainTransfers
	Prefetch

	ReachedTimes
	VectorCollect
	ReadyAhead
	UpperBound
	TargetFirst

	LenientFirst
	RuleSlack
	LongestRule

	Sieve
	DeferredHop
	FirstDeparture
	LastDeparture

	ProfileBounds
	LikelyArrival
	ArrivalWindows

	AnchorLabels
	BackwardPruning
	EarlyPass
	MinimumWalk
	LeastWalk
	NearbyStops

	RoundBounds
	DeparturePeriods

	KeptTimes
	SparseRounds
	OwnTimes
	VectorMinutes

	speedups
)

var names = [speedups]string{
	"landmarks", "pruned-out-hubs", "plain-transfers", "prefetch",
	"reached-times", "vector-collect", "ready-ahead", "upper-bound", "target-first",
	"lenient-first", "rule-slack", "longest-rule",
	"sieve", "deferred-hop", "first-departure", "last-departure",
	"profile-bounds", "likely-arrival", "arrival-windows",
	"anchor-labels", "backward-pruning", "early-pass", "minimum-walk", "least-walk", "nearby-stops",
	"round-bounds", "departure-periods",
	"kept-times", "sparse-rounds", "own-times", "vector-minutes",
}

func (s Speedup) String() string { return names[s] }

// Set is some of the speed-ups.
type Set uint32

// All is the set of all speed-ups.
const All Set = 1<<speedups - 1

// Only returns the set of one speed-up.
func Only(s Speedup) Set { return 1 << s }

// Has reports whether a speed-up is in the set.
func (set Set) Has(s Speedup) bool { return set&Only(s) != 0 }

// List returns the speed-ups of the set, in order.
func (set Set) List() (list []Speedup) {
	for s := range speedups {
		if set.Has(s) {
			list = append(list, s)
		}
	}
	return list
}

// Counter is a kind of work.
type Counter uint8

// The kinds of work.
const (
	Rounds      Counter = iota
	Routes              // scanned
	Connections         // scanned, after the sieve
	HubEntries          // read from labels, from the lists of hubs, and from those of transfers
	Labels              // made

	counters
)

// Work is what some searches have done.
type Work struct {
	Counts [counters]int64
	Used   Set // the speed-ups that have come into play
}

// Switches say how to search. The zero value uses every speed-up, and counts nothing.
type Switches struct {
	Off Set
	// Reference asks for the paper's own algorithms.
	Reference bool
	// Work, unless it is nil, is added to. It serves one search at a time.
	Work *Work
}

// Use reports whether a speed-up is on. A search asks only where the speed-up applies, so that Work.Used is true.
func (s *Switches) Use(speedup Speedup) bool {
	if s.Off.Has(speedup) {
		return false
	}
	if s.Work != nil {
		s.Work.Used |= Only(speedup)
	}
	return true
}

// Counting reports whether work is counted, for the counts that cost time of their own.
func (s *Switches) Counting() bool { return s.Work != nil }

// Count adds to a counter.
func (s *Switches) Count(c Counter, n int) {
	if s.Work != nil {
		s.Work.Counts[c] += int64(n)
	}
}

type key struct{}

// With returns a context whose searches obey some switches.
func With(ctx context.Context, s Switches) context.Context { return context.WithValue(ctx, key{}, s) }

// From returns the switches of a context.
func From(ctx context.Context) Switches {
	s, _ := ctx.Value(key{}).(Switches)
	return s
}
