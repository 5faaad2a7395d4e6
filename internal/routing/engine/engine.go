// Package engine has the table of the algorithms: what each can honour, what it needs, and how it is run.
package engine

import (
	"context"
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/reference"
	"github.com/hubwalk/hubwalk/internal/routing/search"
)

// Engine is a row of the table.
type Engine struct {
	Name string

	// What it can honour.
	Backward, MaxRides, MaxWalk bool
	// Range says that it searches over a range of departures.
	Range bool

	// LongWalks says that it needs the first and last walks up to the request's limit. Otherwise those will do that are
	// shorter than walking all the way.
	LongWalks bool
	// Walks says that it takes no vehicle, and so needs no first or last walk and no time.
	Walks bool

	bothWays  bool // it searches against the request's direction too
	optimized bool // its journeys have the least walk already
	// scans says that it reads the connections, forward, and gets off only where no walker has been. Where it cannot,
	// it answers as instead does.
	scans        bool
	run, instead runner
	reference    func(*reference.Network, context.Context, *Question, *search.Journeys) error
}

type runner func(*Searcher, context.Context, *Question) error

// Table lists the engines, by their names on the command line.
var Table = []Engine{
	{Name: "plan", Backward: true, MaxRides: true, MaxWalk: true, LongWalks: true, bothWays: true, optimized: true, run: (*Searcher).runPlan},
	{Name: "raptor", Backward: true, MaxRides: true, run: (*Searcher).runRaptor, reference: single((*reference.Network).HLRaptor)},
	{Name: "csa", Backward: true, scans: true, run: (*Searcher).runCSA, instead: (*Searcher).runFastest, reference: single((*reference.Network).HLCSA)},
	{
		Name: "mc", Backward: true, MaxRides: true, MaxWalk: true, LongWalks: true, bothWays: true, optimized: true,
		run: (*Searcher).runMcRaptor, reference: single((*reference.Network).HLmcRaptor),
	},
	{
		Name: "profile-raptor", MaxRides: true, Range: true, bothWays: true,
		run: (*Searcher).runProfileRaptor, reference: ranged((*reference.Network).HLprRaptor),
	},
	{
		Name: "profile-csa", Range: true, LongWalks: true, bothWays: true, scans: true,
		run: (*Searcher).runProfileCSA, instead: (*Searcher).runProfileRaptor, reference: ranged((*reference.Network).HLprCSA),
	},
	{Name: "walk", Backward: true, MaxRides: true, Walks: true, run: (*Searcher).runWalk},
}

// Named returns an engine of the table, or nil.
func Named(name string) *Engine {
	if i := slices.IndexFunc(Table, func(e Engine) bool { return e.Name == name }); i >= 0 {
		return &Table[i]
	}
	return nil
}

// HasReference reports whether the paper has the algorithm.
func (e *Engine) HasReference() bool { return e.reference != nil }

func single(algorithm func(*reference.Network, context.Context, *search.Request, *search.Journeys) error) func(*reference.Network, context.Context, *Question, *search.Journeys) error {
	return func(n *reference.Network, ctx context.Context, q *Question, found *search.Journeys) error {
		return algorithm(n, ctx, q.Request, found)
	}
}

func ranged(algorithm func(*reference.Network, context.Context, *search.Request, model.Seconds, *search.Journeys) error) func(*reference.Network, context.Context, *Question, *search.Journeys) error {
	return func(n *reference.Network, ctx context.Context, q *Question, found *search.Journeys) error {
		return algorithm(n, ctx, q.Request, q.Range, found)
	}
}
