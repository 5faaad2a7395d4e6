package streets

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// secondPerMetre makes times easy to read.
const secondPerMetre geo.Speed = 3.6

// town is footpaths that are laid out in metres.
type town struct {
	model.Footpaths
	stated []model.Transfer
	plane  geo.Plane
}

// newTown puts a vertex at each pair of coordinates.
func newTown(centre geo.Point, coordinates ...float64) *town {
	t := &town{plane: geo.Around(centre)}
	t.Speed = secondPerMetre
	for xy := range slices.Chunk(coordinates, 2) {
		t.addVertex(t.plane.Point(xy[0], xy[1]))
	}
	return t
}

func (t *town) addVertex(p geo.Point) {
	t.Vertices++
	t.Points = append(t.Points, p)
}

// connect adds an edge that takes as long as it is, and returns it.
func (t *town) connect(from, to model.VertexID, kind model.EdgeKind, shape ...geo.Point) *model.Edge {
	t.Shapes.Add(shape...)
	t.Edges = append(t.Edges, model.Edge{From: from, To: to, Kind: kind})
	last := len(t.Edges) - 1
	t.Edges[last].Time = model.Seconds(math.Round(length(t.shape(last))))
	return &t.Edges[last]
}

func (t *town) shape(e int) []geo.Point {
	return slices.Concat([]geo.Point{t.Points[t.Edges[e].From]}, t.Shapes.At(e), []geo.Point{t.Points[t.Edges[e].To]})
}

func (t *town) pack(tb testing.TB) *Graph {
	tb.Helper()
	g := Pack(&t.Footpaths, t.stated)
	if err := g.Check(); err != nil {
		tb.Fatal(err)
	}
	return g
}

func length(path []geo.Point) (metres float64) {
	for i := 1; i < len(path); i++ {
		metres += geo.Distance(path[i-1], path[i])
	}
	return metres
}

var (
	temperate = geo.FromDegrees(41.15, -8.6)
	centres   = []geo.Point{
		temperate, geo.FromDegrees(0, 0), geo.FromDegrees(78.2, 15.6),
		geo.FromDegrees(-16.8, 180), geo.FromDegrees(-65, -179.995),
	}
)

// randomTown is a rough grid with gaps, loops, parallel and one-way edges, islands and links.
func randomTown(seed uint64) (*town, *rand.Rand) {
	r := rand.New(rand.NewPCG(seed, 1))
	t, side := newTown(centres[seed%uint64(len(centres))]), 2+r.IntN(14)
	near := func(v int) geo.Point {
		return t.plane.Point(float64(v%side-side/2)*150+r.Float64()*120, float64(v/side-side/2)*150+r.Float64()*120)
	}
	for v := range side * side {
		t.addVertex(near(v))
	}
	for range 2 * t.Vertices {
		from := r.IntN(t.Vertices)
		to := min(from+[]int{0, 1, 1, 1, side, side, side}[r.IntN(7)], t.Vertices-1)
		var shape []geo.Point
		for range r.IntN(4) {
			shape = append(shape, near(from))
		}
		kind := []model.EdgeKind{model.IslandEdge, model.LinkEdge, model.PathwayEdge, model.StreetEdge}[min(r.IntN(12), 3)]
		t.connect(model.VertexID(from), model.VertexID(to), kind, shape...).OneWay = r.IntN(10) == 0
	}
	t.connect(0, 1, model.StreetEdge)
	return t, r
}

// distort frees the times of each direction from lengths, with many ties and zeros, and adds transfers and a vertex without a position.
func (t *town) distort(r *rand.Rand) {
	t.addVertex(geo.Nowhere)
	t.connect(0, model.VertexID(t.Vertices-1), model.PathwayEdge)
	t.connect(model.VertexID(t.Vertices-1), 3, model.PathwayEdge)
	for i := range t.Edges {
		t.Climbs = append(t.Climbs, model.Climb{Ascent: float32(r.IntN(9)), Descent: float32(r.IntN(9))})
		t.Edges[i].Time = model.Seconds(r.IntN(4) * 50)
		t.Edges[i].ExtraBack = model.Seconds(r.IntN(4)*50) - t.Edges[i].Time
	}
	for range t.Vertices / 4 {
		t.stated = append(t.stated, model.Transfer{
			From: model.StopID(r.IntN(t.Vertices)), To: model.StopID(r.IntN(t.Vertices)), Time: model.Seconds(r.IntN(8) * 50),
		})
	}
}

func (t *town) randomPoint(r *rand.Rand, spread float64) geo.Point {
	x, y := t.plane.XY(t.Points[t.Edges[r.IntN(len(t.Edges)/2)].From])
	return t.plane.Point(x+r.NormFloat64()*spread, y+r.NormFloat64()*spread)
}

// randomAnchor returns a vertex or a point, and where it is.
func (t *town) randomAnchor(r *rand.Rand, g *Graph) (Anchor, geo.Point) {
	if r.IntN(3) == 0 {
		v := model.VertexID(r.IntN(t.Vertices))
		return AtVertex(v), t.Points[v]
	}
	p := t.randomPoint(r, 40)
	anchor, _, _ := g.Locate(p, math.Inf(1))
	return anchor, p
}

func (t *town) allEdges() []model.Edge {
	edges := slices.Clone(t.Edges)
	for _, s := range t.stated {
		edges = append(edges, model.Edge{
			From: model.VertexID(s.From), To: model.VertexID(s.To), Time: s.Time, Kind: model.TransferEdge, OneWay: true,
		})
	}
	return edges
}

// plainTimes is Bellman and Ford's search from some vertices, or backward to them.
func (t *town) plainTimes(sources []model.Arc, backward bool) []model.Seconds {
	times, changed := slices.Repeat([]model.Seconds{model.Never}, t.Vertices), true
	lower := func(v model.VertexID, time model.Seconds) {
		if time < times[v] {
			times[v], changed = time, true
		}
	}
	for _, s := range sources {
		lower(s.To, s.Time)
	}
	for edges := t.allEdges(); changed; {
		changed = false
		for _, e := range edges {
			if backward {
				e.From, e.To = e.To, e.From
			}
			lower(e.To, times[e.From]+e.Time)
			if !e.OneWay {
				lower(e.From, times[e.To]+e.BackTime())
			}
		}
	}
	return times
}

// between returns the point that is a share of the way from a to b.
func between(a, b geo.Point, share float64) geo.Point {
	lat, lon := a.Degrees()
	endLat, endLon := b.Degrees()
	return geo.FromDegrees(lat+(endLat-lat)*share, math.Remainder(lon+math.Remainder(endLon-lon, 360)*share, 360))
}
