package closure_test

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/stages/closure"
)

func stops(n int) *model.Places {
	places := new(model.Places)
	for s := range n {
		places.Stops = append(places.Stops, model.Stop{ID: fmt.Sprint("S", s), Name: fmt.Sprint("Stop ", s)})
	}
	return places
}

// street puts the stops in a row, with these times between them.
func street(times ...model.Seconds) *model.Footpaths {
	footpaths := &model.Footpaths{Vertices: len(times) + 1}
	for i, time := range times {
		footpaths.Edges = append(footpaths.Edges, model.Edge{From: model.VertexID(i), To: model.VertexID(i + 1), Time: time})
	}
	return footpaths
}

func TestRadius(t *testing.T) {
	places := stops(4)
	places.Transfers = []model.Transfer{{From: 3, To: 2, Time: 500}}
	for radius, want := range map[model.Seconds]string{
		-1: "[{3 2 500}]",
		0:  "[{0 1 0} {1 0 0} {3 2 500}]",
		67: "[{0 1 0} {0 2 67} {1 0 0} {1 2 67} {2 0 67} {2 1 67} {3 0 567} {3 1 567} {3 2 500}]",
		68: "[{0 1 0} {0 2 67} {0 3 135} {1 0 0} {1 2 67} {1 3 135} {2 0 67} {2 1 67} {2 3 68} {3 0 135} {3 1 135} {3 2 68}]",
	} {
		got, err := closure.Run(t.Context(), street(0, 67, 68), places, closure.Options{Radius: radius, MaxEdges: 12}, nil)
		if err != nil || fmt.Sprint(got) != want {
			t.Errorf("radius %d: got %v, %v, want %s", radius, got, err, want)
		}
	}
}

func TestChainsEndAtTheLongestEdge(t *testing.T) {
	got, err := closure.Run(t.Context(), street(model.MaxEdge, 1), stops(3), closure.Options{Radius: model.Never, MaxEdges: 6}, nil)
	if want := "[{0 1 4194304} {1 0 4194304} {1 2 1} {2 1 1}]"; err != nil || fmt.Sprint(got) != want {
		t.Errorf("got %v, %v, want %s", got, err, want)
	}
}

func TestBudgetNamesTheLargestCluster(t *testing.T) {
	_, err := closure.Run(t.Context(), street(9, 99, 9, 9, 9, 99, 9), stops(8), closure.Options{Radius: 10, MaxEdges: 1}, nil)
	for _, want := range []string{"more than 1 edges", "4 stops", `"S2" ("Stop 2")`, `"S5"`, "transfers.radius", "transfers.max_edges"} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("no %q in %v", want, err)
		}
	}
}

// The closure of this city would have ten billion edges.
func TestHugeClusterIsRefusedBeforeItIsClosed(t *testing.T) {
	const n = 100_000
	footpaths := street(slices.Repeat([]model.Seconds{200}, n-1)...)
	_, err := closure.Run(t.Context(), footpaths, stops(n), closure.Options{Radius: model.Day, MaxEdges: 1_000_000}, nil)
	if err == nil || !strings.Contains(err.Error(), "100000 stops") {
		t.Errorf("got %v", err)
	}
}

func TestCancellation(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	if _, err := closure.Run(ctx, street(1), stops(2), closure.Options{Radius: 5, MaxEdges: 2}, func(_, _ int64) { cancel() }); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

// matrix holds a time for every pair.
type matrix [][]model.Seconds

func newMatrix(n int) matrix {
	m := make(matrix, n)
	for i := range m {
		m[i] = slices.Repeat([]model.Seconds{model.Never}, n)
	}
	return m
}

func (m matrix) lower(from, to int, time model.Seconds) { m[from][to] = min(m[from][to], time) }

// shorten is the algorithm of Floyd and Warshall.
func (m matrix) shorten(terminals ...model.StopID) {
	for via := range m {
		if slices.Contains(terminals, model.StopID(via)) {
			continue
		}
		for from := range m {
			for to := range m {
				m.lower(from, to, m[from][via]+m[via][to])
			}
		}
	}
}

func byDefinition(footpaths *model.Footpaths, places *model.Places, radius model.Seconds) (transfers []model.Transfer) {
	walks, closed := newMatrix(footpaths.Vertices), newMatrix(len(places.Stops))
	for _, e := range footpaths.Edges {
		if walks.lower(int(e.From), int(e.To), e.Time); !e.OneWay {
			walks.lower(int(e.To), int(e.From), e.Time)
		}
	}
	walks.shorten()
	for from := range closed {
		for to := range closed {
			if walks[from][to] <= radius {
				closed.lower(from, to, walks[from][to])
			}
		}
	}
	for _, t := range places.Transfers {
		closed.lower(int(t.From), int(t.To), t.Time)
	}
	closed.shorten()
	for from, row := range closed {
		for to, time := range row {
			if from != to && time < model.Never {
				transfers = append(transfers, model.Transfer{From: model.StopID(from), To: model.StopID(to), Time: time})
			}
		}
	}
	return transfers
}

func TestAgainstTheDefinition(t *testing.T) {
	for seed := range uint64(500) {
		random := rand.New(rand.NewPCG(seed, 0))
		n := 1 + random.IntN(15)
		places, footpaths := stops(n), &model.Footpaths{Vertices: n + random.IntN(20)}
		vertex := func() model.VertexID { return model.VertexID(random.IntN(footpaths.Vertices)) }
		time := func() model.Seconds { return model.Seconds(50 * random.IntN(8)) }
		for range random.IntN(2 * footpaths.Vertices) {
			footpaths.Edges = append(footpaths.Edges, model.Edge{From: vertex(), To: vertex(), Time: time(), OneWay: random.IntN(3) == 0})
		}
		for pair := range n * n {
			if from, to := pair/n, pair%n; from != to && random.IntN(3*n) == 0 {
				places.Transfers = append(places.Transfers, model.Transfer{From: model.StopID(from), To: model.StopID(to), Time: time()})
			}
		}
		radius := 2*time() - 50
		want := byDefinition(footpaths, places, radius)
		got, err := closure.Run(t.Context(), footpaths, places, closure.Options{Radius: radius, MaxEdges: len(want)}, nil)
		if err != nil || !slices.Equal(got, want) {
			t.Fatalf("seed %d: got %v, %v, want %v", seed, got, err, want)
		}
		if _, err := closure.Run(t.Context(), footpaths, places, closure.Options{Radius: radius, MaxEdges: len(want) - 1}, nil); err == nil {
			t.Fatalf("seed %d: %d edges fit in a budget of one less", seed, len(want))
		}
	}
}
