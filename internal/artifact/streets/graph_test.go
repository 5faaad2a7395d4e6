package streets

import (
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

func TestPackKeepsEveryEdgeAndShape(t *testing.T) {
	for seed := range uint64(50) {
		town, r := randomTown(seed)
		town.distort(r)
		g := town.pack(t)
		var got, want []string
		for e := range model.EdgeID(g.Edges()) {
			got = append(got, fmt.Sprint(g.Edge(e), g.AppendShape(nil, e)))
		}
		for i, e := range town.allEdges() {
			shape := []geo.Point{town.Points[e.From], town.Points[e.To]}
			if i < len(town.Edges) {
				shape = town.shape(i)
			}
			want = append(want, fmt.Sprint(e, shape))
		}
		slices.Sort(got)
		slices.Sort(want)
		if !slices.Equal(got, want) {
			t.Fatalf("seed %d: packed\n%v, want\n%v", seed, got, want)
		}
		if !reflect.DeepEqual(g, town.pack(t)) {
			t.Fatalf("seed %d: packing twice gives different bytes", seed)
		}
	}
}

func TestWithoutGeometry(t *testing.T) {
	plain := town{stated: []model.Transfer{{From: 1, To: 2, Time: 5}}}
	plain.Vertices, plain.Edges = 3, []model.Edge{{From: 1, To: 0, Time: 7}}
	g := plain.pack(t)
	if g.HasGeometry() || g.AppendShape(nil, 0) != nil {
		t.Error("a plain instance has geometry")
	}
	if _, metres, ok := g.Locate(temperate, 100); ok || !math.IsInf(metres, 1) {
		t.Errorf("Locate gives %v m, %t", metres, ok)
	}
	if path, time, ok := g.NewWalker().points(AtVertex(0), AtVertex(2), nil); path != nil || time != 12 || !ok {
		t.Errorf("Path gives %v, %d s, %t, want no points and 12 s", path, time, ok)
	}
}

func TestHilbertCurveStepsToANeighbour(t *testing.T) {
	const side = 64
	var cells [side * side][2]int
	for i := range cells {
		cells[hilbert(uint32(i%side), uint32(i/side))] = [2]int{i % side, i / side}
	}
	for i, b := range cells[1:] {
		if dx, dy := b[0]-cells[i][0], b[1]-cells[i][1]; dx*dx+dy*dy != 1 {
			t.Fatalf("step %d goes from %v to %v", i, cells[i], b)
		}
	}
}

// sections returns the fields of g that hold bytes.
func sections(g *Graph) (fields []reflect.Value) {
	for _, field := range reflect.ValueOf(g).Elem().Fields() {
		if field.Kind() == reflect.Slice {
			fields = append(fields, field)
		}
	}
	return fields
}

func TestCheckRefusesWrongSizes(t *testing.T) {
	town, r := randomTown(0)
	town.distort(r)
	town.Model = model.Rider
	for i := range sections(&Graph{}) {
		g := town.pack(t)
		section := sections(g)[i]
		if section.SetLen(section.Len() - 1); g.Check() == nil {
			t.Errorf("section %d is a byte short, and passes", i)
		}
	}
	for _, damage := range []func(*Graph){
		func(g *Graph) { g.Vertices = -1 },
		func(g *Graph) { g.Vertices++ },
		func(g *Graph) { g.Speed = 0 },
		func(g *Graph) { g.Speed = geo.Speed(math.NaN()) },
		func(g *Graph) { *g = Graph{} },
	} {
		g := town.pack(t)
		if damage(g); g.Check() == nil {
			t.Errorf("%d vertices at %v km/h pass", g.Vertices, g.Speed)
		}
	}
}

func TestDamageThatPassesCheckIsHarmless(t *testing.T) {
	const rounds = 1000
	passed := 0
	for seed := range uint64(rounds) {
		town, r := randomTown(seed)
		town.distort(r)
		town.Model = model.Rider
		g := town.pack(t)
		for range 1 + r.IntN(3) {
			all := sections(g)
			b := all[r.IntN(len(all))].Bytes()
			for i, n := r.IntN(len(b)), 1<<r.IntN(5); n > 0 && i < len(b); i, n = i+1, n-1 {
				b[i] = []byte{0, 0xff, b[i] ^ 1<<r.IntN(8), byte(r.Uint32())}[r.IntN(4)]
			}
		}
		if g.Check() == nil {
			passed++
			t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) { useEverything(t, town, g, r) })
		}
	}
	if passed < rounds/10 || passed == rounds {
		t.Errorf("%d of %d damaged graphs pass, which leaves one outcome untested", passed, rounds)
	}
}

func useEverything(t *testing.T, town *town, g *Graph, r *rand.Rand) {
	for e := range model.EdgeID(g.Edges()) {
		if edge := g.Edge(e); len(g.AppendShape(nil, e)) < 2 || edge.Time < 0 || int(max(edge.From, edge.To)) >= g.Vertices {
			t.Fatalf("edge %d is %+v", e, edge)
		}
	}
	w := g.NewWalker()
	nonsense := func(model.VertexID) model.Seconds { return model.Seconds(r.Int32()>>r.IntN(32) - 100) }
	for _, potential := range []func(model.VertexID) model.Seconds{nil, nonsense} {
		from, _ := town.randomAnchor(r, g)
		to, _, _ := g.Locate(town.randomPoint(r, 1e4), math.Inf(1))
		if _, time, _ := w.points(from, to, potential); time < 0 {
			t.Fatalf("a walk takes %d s", time)
		}
	}
	from, _ := town.randomAnchor(r, g)
	if _, err := w.Areas(t.Context(), []Seed{{At: from}}, []model.Seconds{300}); err != nil {
		t.Fatal(err)
	}
}
