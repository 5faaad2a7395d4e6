package hubs

import (
	"fmt"
	"math/rand/v2"
	"reflect"
	"testing"

	"github.com/hubwalk/hubwalk/internal/graph"
	"github.com/hubwalk/hubwalk/internal/model"
)

func mustRun(tb testing.TB, g *graph.Graph, stops, threads int) *model.Labels {
	tb.Helper()
	labels, err := Run(tb.Context(), g, stops, threads, nil)
	if err != nil {
		tb.Fatal(err)
	}
	return labels
}

func sidesEqual(l *model.Labels) bool {
	return reflect.DeepEqual(l.Out, l.In) && reflect.DeepEqual(l.UpOut, l.UpIn)
}

func TestNastyGraphsAreExactAtAnyCoreSize(t *testing.T) {
	for seed := range uint64(2000) {
		rng := rand.New(rand.NewPCG(seed, 1))
		symmetric := seed%3 == 0
		g := nastyGraph(rng, symmetric)
		stops, coreSize := rng.IntN(g.Len()+1), rng.IntN(g.Len()+1)
		labels, err := label(newJob(t.Context(), 1, nil), g, stops, coreSize)
		if err == nil {
			err = verify(g, stops, labels, 1)
		}
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		if symmetric && !sidesEqual(labels) {
			t.Fatalf("seed %d: the two sides of a symmetric graph differ", seed)
		}
	}
}

var towns = []town{
	{side: 45, fastest: 10, slowest: 90},
	{side: 45, fastest: 10, slowest: 90, oneWay: 0.3},
	{side: 45, fastest: 1, slowest: 1},
	{side: 45, fastest: 0, slowest: 3, oneWay: 0.1},
}

func TestTownsAreExactOnAnyThreads(t *testing.T) {
	for seed, town := range towns {
		t.Run(fmt.Sprintf("seed %d %+v", seed, town), func(t *testing.T) {
			g := town.graph(uint64(seed))
			stops := g.Len() / 10
			labels := mustRun(t, g, stops, 1)
			if err := verify(g, stops, labels, 67); err != nil {
				t.Error(err)
			}
			if town.oneWay == 0 && !sidesEqual(labels) {
				t.Error("the two sides of a symmetric graph differ")
			}
			for _, threads := range []int{0, 2, 7} {
				if !reflect.DeepEqual(labels, mustRun(t, g, stops, threads)) {
					t.Errorf("%d threads give other labels than 1", threads)
				}
			}
		})
	}
}
