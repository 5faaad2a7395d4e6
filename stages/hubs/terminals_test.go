package hubs

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/hubwalk/hubwalk/internal/base/graph"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// withoutExits returns g without the arcs that leave any terminal but source.
func withoutExits(g *graph.Graph, terminals []model.StopID, source int) *graph.Graph {
	s := make(sketch, g.Len())
	for v := range s {
		if v == source || !slices.Contains(terminals, model.StopID(v)) {
			s[v] = g.At(v)
		}
	}
	return s.graph()
}

func stored(lists *model.Lists[model.Arc], stop int) plainLabel {
	label := plainLabel{}
	for _, hub := range lists.At(stop) {
		if old, ok := label[hub.To]; !ok || int64(hub.Time) < old {
			label[hub.To] = int64(hub.Time)
		}
	}
	return label
}

func TestNoWalkPassesThroughATerminal(t *testing.T) {
	for seed := range uint64(1000) {
		rng := rand.New(rand.NewPCG(seed, 2))
		g := nastyGraph(rng, seed%3 == 0)
		stops := rng.IntN(g.Len() + 1)
		var terminals []model.StopID
		for s := range model.StopID(stops) {
			if rng.IntN(2) == 0 {
				terminals = append(terminals, s)
			}
		}
		labels, err := label(&job{ctx: t.Context(), threads: 1}, g, stops, rng.IntN(g.Len()+1), terminals...)
		if err != nil {
			t.Fatal(err)
		}
		outs, _ := expand(labels.Order, &labels.UpOut)
		ins, _ := expand(labels.Order, &labels.UpIn)
		for s := range stops {
			outs[s], ins[s] = stored(&labels.Out, s), stored(&labels.In, s)
		}
		for u := range g.Len() {
			for v, want := range distancesFrom(withoutExits(g, terminals, u), u) {
				if got := meet(outs[u], ins[v]); got != want {
					t.Fatalf("seed %d, from %d to %d: labels give %d s, want %d s", seed, u, v, got, want)
				}
			}
		}
	}
}

func TestTerminalsMustBeStopsInOrder(t *testing.T) {
	for _, terminals := range [][]model.StopID{{-1}, {2}, {1, 0}, {1, 1}} {
		if _, err := RunWithTerminals(t.Context(), make(sketch, 3).graph(), 2, terminals, 1, nil); err == nil {
			t.Errorf("%v is accepted", terminals)
		}
	}
}
