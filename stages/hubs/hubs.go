// Package hubs computes exact hub labels of the walking graph.
//
// It contracts the graph down to a core (contract.go), orders the core from a sample of shortest-path trees as in
// Delling, Goldberg, Pajor and Werneck, "Robust Distance Queries on Massive Networks" (order.go), improves that
// order by local search (promote.go), and derives the labels of the stops from those of the core (derive.go).
package hubs

import (
	"context"
	"fmt"
	"runtime"

	"github.com/hubwalk/hubwalk/internal/base/graph"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// Run labels g, whose first vertices are the stops. A distance of model.Never or more counts as no path.
// The result does not depend on threads; under 1 means one per processor.
func Run(ctx context.Context, g *graph.Graph, stops int, threads int, progress model.Progress) (*model.Labels, error) {
	return RunWithTerminals(ctx, g, stops, nil, threads, progress)
}

// RunWithTerminals is Run for the paths that pass through none of some stops, which are in order.
// The upward lists leave out the arcs between two of them: only the stops' labels hold those.
func RunWithTerminals(ctx context.Context, g *graph.Graph, stops int, terminals []model.StopID, threads int, progress model.Progress) (*model.Labels, error) {
	if err := check(g, stops, terminals); err != nil {
		return nil, err
	}
	if threads < 1 {
		threads = runtime.GOMAXPROCS(0)
	}
	return label(&job{ctx, threads, progress}, g, stops, coreSize(g.Len()), terminals...)
}

// label runs the steps, with a core of about size vertices.
func label(j *job, g *graph.Graph, stops, size int, terminals ...model.StopID) (*model.Labels, error) {
	h, err := contract(j, g, stops, size, terminals...)
	if err != nil {
		return nil, err
	}
	top, err := orderCore(j, h.core)
	if err != nil {
		return nil, err
	}
	if err := promote(j, top); err != nil {
		return nil, err
	}
	labels, err := derive(j, h, top, stops)
	if err == nil && len(terminals) > 0 {
		joinTerminals(labels, g, terminals)
	}
	return labels, err
}

func check(g *graph.Graph, stops int, terminals []model.StopID) error {
	if !g.Valid(g.Len()) {
		return fmt.Errorf("hubs: the graph's %d lists do not cover its %d arcs", g.Len(), len(g.Items))
	}
	if stops < 0 || stops > g.Len() {
		return fmt.Errorf("hubs: %d stops in a graph of %d vertices", stops, g.Len())
	}
	for i, stop := range terminals {
		if stop < 0 || int(stop) >= stops || i > 0 && stop <= terminals[i-1] {
			return fmt.Errorf("hubs: terminal %d is out of order, or none of the %d stops", stop, stops)
		}
	}
	for v := range g.Len() {
		for _, arc := range g.At(v) {
			if arc.To < 0 || int(arc.To) >= g.Len() || arc.Time < 0 {
				return fmt.Errorf("hubs: bad arc from vertex %d to %d of %d s in a graph of %d vertices", v, arc.To, arc.Time, g.Len())
			}
		}
	}
	return nil
}

// A side is a direction of travel. Out follows the arcs and in goes against them.
type side int

const (
	out side = iota
	in
)

func (s side) opposite() side { return 1 - s }

// sides returns the sides that need work: on a symmetric graph, the in side is the out side again.
func sides(symmetric bool) []side {
	if symmetric {
		return []side{out}
	}
	return []side{out, in}
}

// sidedLists holds a list of arcs for each side and vertex.
type sidedLists [2][][]model.Arc

// newSidedLists returns n empty lists a side. On a symmetric graph, writing to one side writes to both.
func newSidedLists(n int, symmetric bool) sidedLists {
	lists := make([][]model.Arc, n)
	if symmetric {
		return sidedLists{lists, lists}
	}
	return sidedLists{lists, make([][]model.Arc, n)}
}
