package snap_test

import (
	"cmp"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// randomTown has a network, islands, long segments, rings and overlapping ways.
func randomTown(random *rand.Rand, origin geo.Point) *town {
	w := newTown(origin)
	anywhere := func() float64 { return random.Float64()*1200 - 600 }
	for range 2 + random.IntN(6) {
		x, y, stride := anywhere(), anywhere(), []float64{15, 60, 500}[random.IntN(3)]
		var xy []float64
		for range 2 + random.IntN([]int{5, 60}[random.IntN(2)]) {
			xy = append(xy, x, y)
			x, y = x+stride*(random.Float64()-0.5)*2, y+stride*(random.Float64()-0.5)*2
		}
		switch random.IntN(4) {
		case 0:
			xy = append(xy, xy[:2]...)
		case 1:
			w.way(xy[:4]...)
		}
		w.way(xy...)
	}
	for range random.IntN(3) {
		if a, b := random.IntN(len(w.streets.Nodes)), random.IntN(len(w.streets.Nodes)); a != b {
			w.streets.Ways.Add(model.NodeID(a), model.NodeID(b))
		}
	}
	for i := range 25 {
		x, y := anywhere(), anywhere()
		if i%3 == 0 {
			x, y = w.plane.XY(w.streets.Nodes[random.IntN(len(w.streets.Nodes))])
			x += float64(i) * random.Float64() / 2
		}
		w.stops(x, y)
	}
	return w
}

// plain snaps by looking at every node and every segment.
type plain struct {
	nodes    []geo.Point
	segments [][2]model.NodeID
	large    []bool
}

func newPlain(streets *model.Streets) *plain {
	p := &plain{nodes: streets.Nodes}
	for w := range streets.Ways.Len() {
		for way := streets.Ways.At(w); len(way) > 1; way = way[1:] {
			p.segments = append(p.segments, [2]model.NodeID(way))
		}
	}
	label := make([]int, len(p.nodes))
	for n := range label {
		label[n] = n
	}
	for _, s := range p.segments {
		old, merged := label[s[0]], label[s[1]]
		for n := range label {
			if label[n] == old {
				label[n] = merged
			}
		}
	}
	size := map[int]int{}
	for _, l := range label {
		size[l]++
	}
	for _, l := range label {
		p.large = append(p.large, size[l] >= 40)
	}
	return p
}

// snap returns how a stop is joined, and to which points.
func (p *plain) snap(stop geo.Point) (model.Snapping, []geo.Point) {
	nearest := func(points []geo.Point) []geo.Point {
		points = slices.DeleteFunc(points, func(q geo.Point) bool { return geo.Distance(stop, q) > 100 })
		slices.SortStableFunc(points, func(a, b geo.Point) int { return cmp.Compare(geo.Distance(stop, a), geo.Distance(stop, b)) })
		return points
	}
	for _, large := range []bool{true, false} {
		var nodes, crossings []geo.Point
		for n, point := range p.nodes {
			if p.large[n] == large {
				nodes = append(nodes, point)
			}
		}
		for _, s := range p.segments {
			if plane := geo.Around(stop); p.large[s[0]] == large {
				crossings = append(crossings, plane.Point(plane.Nearest(p.nodes[s[0]], p.nodes[s[1]])))
			}
		}
		switch nodes, crossings = nearest(nodes), nearest(crossings); {
		case len(nodes) > 0 && geo.Distance(stop, nodes[0]) < 5:
			return model.Identified, nodes[:1]
		case len(nodes) > 0:
			return model.Linked, nodes[:min(5, len(nodes))]
		case len(crossings) > 0:
			return model.Split, crossings[:1]
		}
	}
	return model.Isolated, nil
}

func TestAgainstPlainSnapper(t *testing.T) {
	seen := map[model.Snapping]int{}
	names := slices.Sorted(maps.Keys(origins))
	for seed := range 200 {
		w := randomTown(rand.New(rand.NewPCG(uint64(seed), 0)), origins[names[seed%len(names)]])
		f, _ := w.run(t)
		p := newPlain(&w.streets)
		for s, stop := range w.places.Stops {
			how, want := p.snap(stop.Point)
			var got []geo.Point
			for _, e := range f.Edges {
				if e.Kind == model.LinkEdge && int(e.From) == s {
					got = append(got, f.Points[e.To])
				}
			}
			if how == model.Identified && got == nil {
				got = f.Points[s : s+1]
			}
			if seen[how]++; f.Snapped[s] != how || !slices.Equal(got, want) {
				t.Fatalf("seed %d, stop %d: got %v %v, want %v %v", seed, s, f.Snapped[s], got, how, want)
			}
		}
		if problem := p.checkChains(f, len(w.places.Stops)); problem != "" {
			t.Fatalf("seed %d: %s", seed, problem)
		}
	}
	if len(seen) != 4 {
		t.Errorf("the towns give only these outcomes: %v", seen)
	}
}

// checkChains returns a complaint unless the edges are the streets: each step once, fully merged and rightly timed.
func (p *plain) checkChains(f *model.Footpaths, stops int) string {
	degree, needed := make([]int, f.Vertices), make([]bool, f.Vertices)
	next := map[geo.Point][]geo.Point{}
	for i, e := range f.Edges {
		line := slices.Concat([]geo.Point{f.Points[e.From]}, f.Shapes.At(i), []geo.Point{f.Points[e.To]})
		metres := 0.0
		for j, b := range line[1:] {
			a := line[j]
			if metres += geo.Distance(a, b); e.Kind == model.LinkEdge {
				continue
			}
			if n := slices.Index(p.nodes, a); n >= 0 && p.large[n] != (e.Kind == model.StreetEdge) {
				return "an edge is of the wrong kind"
			}
			if slices.Contains(next[a], b) {
				return "a step is in two edges"
			}
			next[a], next[b] = append(next[a], b), append(next[b], a)
		}
		if math.Abs(metres-float64(e.Time)) > 0.5001 {
			return "an edge is not as long as its time"
		}
		degree[e.From]++
		degree[e.To]++
		needed[e.To] = needed[e.To] || e.From == e.To || e.Kind == model.LinkEdge
	}
	for v := stops; v < f.Vertices; v++ {
		if degree[v] == 2 && !needed[v] {
			return "a shape node is left as a vertex"
		}
	}
	// Passing over the points that split segments must give back the segments.
	want, got := map[[2]geo.Point]bool{}, map[[2]geo.Point]bool{}
	for _, s := range p.segments {
		a, b := p.nodes[s[0]], p.nodes[s[1]]
		want[[2]geo.Point{a, b}], want[[2]geo.Point{b, a}] = true, true
	}
	for _, a := range p.nodes {
		for _, b := range next[a] {
			for previous := a; !slices.Contains(p.nodes, b); {
				previous, b = b, next[b][1-slices.Index(next[b], previous)]
			}
			got[[2]geo.Point{a, b}] = true
		}
	}
	if !maps.Equal(got, want) {
		return "the edges do not cover the segments"
	}
	return ""
}
