package hubs

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"

	"github.com/hubwalk/hubwalk/internal/base/graph"
	"github.com/hubwalk/hubwalk/internal/base/model"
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
		stops, size := rng.IntN(g.Len()+1), rng.IntN(g.Len()+1)
		labels, err := label(&job{ctx: t.Context(), threads: 1}, g, stops, size)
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
	{side: 40, fastest: 10, slowest: 90},
	{side: 40, fastest: 10, slowest: 90, oneWay: 0.3},
	{side: 40, fastest: 1, slowest: 1},
	{side: 40, fastest: 0, slowest: 3, oneWay: 0.1},
}

func TestTownsAreExactOnAnyThreads(t *testing.T) {
	for seed, town := range towns {
		t.Run(fmt.Sprintf("seed %d %+v", seed, town), func(t *testing.T) {
			g := town.graph(uint64(seed))
			stops := g.Len() / 10
			run := func(threads int) *model.Labels {
				labels, err := label(&job{ctx: t.Context(), threads: threads}, g, stops, 300)
				if err != nil {
					t.Fatal(err)
				}
				return labels
			}
			labels := run(1)
			if err := verify(g, stops, labels, 67); err != nil {
				t.Error(err)
			}
			if town.oneWay == 0 && !sidesEqual(labels) {
				t.Error("the two sides of a symmetric graph differ")
			}
			for _, threads := range []int{2, 7} {
				if !reflect.DeepEqual(labels, run(threads)) {
					t.Errorf("%d threads give other labels than 1", threads)
				}
			}
		})
	}
}

func TestExtremeShapesAreExact(t *testing.T) {
	const n = minCore + 500
	path, star, cliques := make(sketch, n), make(sketch, n), make(sketch, n)
	for v := 1; v < n; v++ {
		path.edge(v-1, v, model.MaxEdge) // its length is many times what a Seconds holds
		star.edge(0, v, 5)
		for u := v - v%(maxDegree+5); u < v; u++ {
			cliques.edge(u, v, model.Seconds(10+(u+v)%3))
		}
	}
	shapes := map[string]sketch{"empty": nil, "no arcs": make(sketch, n), "path": path, "star": star, "cliques": cliques}
	for name, s := range shapes {
		g, stops := s.graph(), len(s)/3
		if err := verify(g, stops, mustRun(t, g, stops, 0), 101); err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestStopLabelsHaveNoNeedlessEntry(t *testing.T) {
	g := town{side: 16, fastest: 1, slowest: 4, oneWay: 0.2}.graph(1)
	labels, err := label(&job{ctx: t.Context(), threads: 2}, g, g.Len(), 40)
	if err != nil {
		t.Fatal(err)
	}
	if want := canonicalEntries(g, labels.Order); len(labels.Out.Items) != want[0] || len(labels.In.Items) != want[1] {
		t.Errorf("%d out-hubs and %d in-hubs, but the order needs %v", len(labels.Out.Items), len(labels.In.Items), want)
	}
}

func TestBadInputIsAnError(t *testing.T) {
	for _, c := range []struct {
		g     *graph.Graph
		stops int
		want  string
	}{
		{sketch{nil}.graph(), 2, "2 stops in a graph of 1 vertices"},
		{sketch{nil}.graph(), -1, "-1 stops"},
		{sketch{{{To: 1}}}.graph(), 1, "bad arc from vertex 0 to 1"},
		{sketch{{{To: 1, Time: -3}}, nil}.graph(), 1, "of -3 s"},
		{&graph.Graph{Ends: []uint32{4}}, 1, "do not cover"},
	} {
		if _, err := Run(t.Context(), c.g, c.stops, 1, nil); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want an error with %q", err, c.want)
		}
	}
}

func TestProgressRisesToItsTotal(t *testing.T) {
	var last, end int64
	_, err := Run(t.Context(), towns[0].graph(1), 100, 2, func(done, total int64) {
		if done < last {
			t.Errorf("progress fell from %d to %d", last, done)
		}
		last, end = done, total
	})
	if err != nil || last == 0 || last != end {
		t.Errorf("ended at %d of %d with error %v", last, end, err)
	}
}

func TestEveryStepStopsWhenCancelled(t *testing.T) {
	g := towns[0].graph(1)
	for _, s := range []step{contracting, ordering, promoting, deriving} {
		ctx, cancel := context.WithCancel(t.Context())
		late := 0
		labels, err := Run(ctx, g, 100, 2, func(done, _ int64) {
			if ctx.Err() != nil {
				late++
			} else if done > s.from {
				cancel()
			}
		})
		cancel()
		if labels != nil || !errors.Is(err, context.Canceled) || late > 0 {
			t.Errorf("step %v: error %v, with %d reports after the cancellation", s, err, late)
		}
	}
}

func BenchmarkRun(b *testing.B) {
	for name, oneWay := range map[string]float64{"symmetric": 0, "directed": 0.05} {
		b.Run(name, func(b *testing.B) {
			g := town{side: 200, fastest: 10, slowest: 90, oneWay: oneWay}.graph(1)
			stops := g.Len() / 20
			var labels *model.Labels
			for b.Loop() {
				labels = mustRun(b, g, stops, 0)
			}
			b.ReportMetric(float64(len(labels.Out.Items))/float64(stops), "hubs/stop")
			b.ReportMetric(float64(len(labels.UpOut.Items))/float64(g.Len()), "up/vertex")
		})
	}
}
