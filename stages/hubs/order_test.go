package hubs

import (
	"cmp"
	"reflect"
	"slices"
	"testing"

	"github.com/hubwalk/hubwalk/internal/base/graph"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// sampled orders all of g by sampling alone, with every vertex a stop.
func sampled(t *testing.T, g *graph.Graph) (*job, *labeling) {
	t.Helper()
	j := &job{ctx: t.Context(), threads: 2}
	h, err := contract(j, g, g.Len(), g.Len())
	if err != nil {
		t.Fatal(err)
	}
	l, err := orderCore(j, h.core)
	if err != nil {
		t.Fatal(err)
	}
	return j, l
}

// labelInOrder adds one hub at a time, so that each search is pruned by all before it.
func labelInOrder(k *core, order []model.VertexID) *labeling {
	l := newLabeling(k)
	search := newPrunedSearch(l)
	for _, v := range order {
		l.choose(v)
		for _, s := range sides(l.symmetric) {
			labels := l.labels[s.opposite()]
			for _, x := range search.run(v, s, l.rank[v]) {
				labels[x.vertex] = append(labels[x.vertex], model.Arc{To: v, Time: x.time})
			}
		}
	}
	return l
}

func entries(l *labeling) int {
	return len(slices.Concat(l.labels[out]...)) + len(slices.Concat(l.labels[in]...))
}

func TestSampledOrderBeatsDegreeOrder(t *testing.T) {
	_, l := sampled(t, town{side: 30, fastest: 10, slowest: 90}.graph(1))
	order := slices.Clone(l.order)
	slices.SortFunc(order, func(a, b model.VertexID) int {
		return cmp.Or(len(l.arcs[out].At(int(b)))-len(l.arcs[out].At(int(a))), cmp.Compare(scramble(uint32(a)), scramble(uint32(b))))
	})
	if got, byDegree := entries(l), entries(labelInOrder(l.core, order)); got > byDegree*2/3 {
		t.Errorf("%d entries by sampling, %d by degree: want a third fewer", got, byDegree)
	}
}

func TestTheOnlyBridgeIsTheFirstHub(t *testing.T) {
	// Every path from one ring to the other crosses the bridge, whose degree is no higher than any other.
	const ring, bridge = 20, 40
	s := make(sketch, 2*ring+1)
	for first := 0; first < bridge; first += ring {
		for i := range ring {
			s.edge(first+i, first+(i+1)%ring, 10)
			s.edge(first+i, first+(i+2)%ring, 15)
		}
		s.edge(first, bridge, 10)
		s.edge(first+ring/2, bridge, 10)
	}
	if first := mustRun(t, s.graph(), len(s), 1).Order[0]; first != bridge {
		t.Errorf("the first hub is %d, want %d", first, bridge)
	}
}

func TestPromotionShrinksLabelsAndKeepsThemThoseOfTheOrder(t *testing.T) {
	for seed, town := range towns {
		town.side = 24
		j, l := sampled(t, town.graph(uint64(seed)))
		before := entries(l)
		if err := promote(j, l); err != nil {
			t.Fatal(err)
		}
		if after := entries(l); after >= before {
			t.Errorf("seed %d: %d entries before, %d after", seed, before, after)
		}
		if !reflect.DeepEqual(l.labels, labelInOrder(l.core, l.order).labels) {
			t.Errorf("seed %d: the mended labels differ from those built afresh in the same order", seed)
		}
	}
}
