package snap_test

import (
	"slices"
	"testing"

	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

const never = model.Never

func riderTown() *town {
	w := newTown(origins["equator"])
	w.options.Model = model.Rider
	return w
}

// twoBanks has a street at y=0 and one at y=200, which a bridge joins at x=1000.
func twoBanks() *town {
	w := riderTown()
	w.way(-1000, 0, 0, 0, 1000, 0, 1000, 200, 0, 200, -1000, 200)
	return w
}

// special adds a way with traits.
func (w *town) special(traits model.WayTraits, xy ...float64) {
	w.streets.Traits = append(w.streets.Traits, make([]model.WayTraits, w.streets.Ways.Len()-len(w.streets.Traits))...)
	w.way(xy...)
	w.streets.Traits = append(w.streets.Traits, traits)
}

// station makes all stops one station, and gives it entrances e, f... at x, y pairs.
func (w *town) station(xy ...float64) {
	w.places.Stations = []model.Station{{ID: "S"}}
	for pair := range slices.Chunk(xy, 2) {
		w.location(string(rune('e'+len(w.places.Locations))), pair[0], pair[1]).Entrance = true
	}
}

func (w *town) location(id string, x, y float64) *model.Location {
	w.places.Locations = append(w.places.Locations, model.Location{ID: id, Point: w.plane.Point(x, y)})
	return &w.places.Locations[len(w.places.Locations)-1]
}

func (w *town) anchor(id string) model.VertexID {
	if i := slices.IndexFunc(w.places.Stops, func(s model.Stop) bool { return s.ID == id }); i >= 0 {
		return model.VertexID(i)
	}
	return model.VertexID(len(w.places.Stops) + slices.IndexFunc(w.places.Locations, func(l model.Location) bool { return l.ID == id }))
}

// pathway adds one in both directions.
func (w *town) pathway(from, to string, time model.Seconds, mode model.PathwayMode) {
	a, b := w.anchor(from), w.anchor(to)
	w.places.Pathways = append(w.places.Pathways, model.Pathway{From: a, To: b, Time: time, Mode: mode}, model.Pathway{From: b, To: a, Time: time, Mode: mode})
}

// timesFrom is Bellman and Ford's search. It passes through no terminal.
func timesFrom(f *model.Footpaths, source model.VertexID) []model.Seconds {
	times, changed := slices.Repeat([]model.Seconds{never}, f.Vertices), true
	relax := func(from, to model.VertexID, time model.Seconds) {
		if times[from]+time < times[to] && (from == source || !slices.Contains(f.Terminals, model.StopID(from))) {
			times[to], changed = times[from]+time, true
		}
	}
	for times[source] = 0; changed; {
		changed = false
		for _, e := range f.Edges {
			if relax(e.From, e.To, e.Time); !e.OneWay {
				relax(e.To, e.From, e.Time)
			}
		}
	}
	return times
}

// walks are expected times, by the names of their ends: a stop, or the x,y of a corner.
type walks map[[2]string]model.Seconds

func (w *town) expectWalks(t *testing.T, want walks) *model.Footpaths {
	t.Helper()
	f, _ := w.run(t)
	vertices := map[string]model.VertexID{}
	for _, e := range f.Edges {
		if e.Kind <= model.IslandEdge {
			vertices[w.name(f, e.From)], vertices[w.name(f, e.To)] = e.From, e.To
		}
	}
	for s, stop := range w.places.Stops {
		vertices[stop.ID] = model.VertexID(s)
	}
	for ends, time := range want {
		from, hasFrom := vertices[ends[0]]
		to, hasTo := vertices[ends[1]]
		if !hasFrom || !hasTo {
			t.Errorf("%v: no such vertex in %v", ends, vertices)
		} else if got := timesFrom(f, from)[to]; got != time {
			t.Errorf("%v: got %d s, want %d s", ends, got, time)
		}
	}
	return f
}

// kindAt returns the kind of the street that ends at x, y.
func (w *town) kindAt(f *model.Footpaths, x, y float64) model.EdgeKind {
	near := func(v model.VertexID) bool { return geo.Distance(f.Points[v], w.plane.Point(x, y)) < 1 }
	return f.Edges[slices.IndexFunc(f.Edges, func(e model.Edge) bool { return e.Kind <= model.IslandEdge && (near(e.From) || near(e.To)) })].Kind
}
