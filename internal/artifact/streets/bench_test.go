package streets

import (
	"math/rand/v2"
	"testing"

	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/testkit/shareddata"
	"github.com/hubwalk/hubwalk/stages/extract"
	"github.com/hubwalk/hubwalk/stages/snap"
)

func porto(b *testing.B) *town {
	streets, _, err := extract.Run(b.Context(), shareddata.Path(b, "porto/streets.osm.pbf"), 2, nil)
	if err != nil {
		b.Fatal(err)
	}
	middle := streets.Nodes[0]
	places := &model.Places{Stops: []model.Stop{{ID: "a", Point: middle, Station: model.NoStation}}}
	footpaths, _, err := snap.Run(b.Context(), streets, places, snap.Options{Speed: 4}, nil)
	if err != nil {
		b.Fatal(err)
	}
	return &town{Footpaths: *footpaths, plane: geo.Around(middle)}
}

func BenchmarkPorto(b *testing.B) {
	town, r := porto(b), rand.New(rand.NewPCG(1, 1))
	g := town.pack(b)
	b.Run("Pack", func(b *testing.B) {
		for b.Loop() {
			Pack(&town.Footpaths, nil)
		}
		size := 0
		for _, section := range sections(g) {
			size += section.Len()
		}
		b.ReportMetric(float64(size)/1e6, "MB")
	})
	b.Run("Check", func(b *testing.B) {
		for b.Loop() {
			if err := g.Check(); err != nil {
				b.Fatal(err)
			}
		}
	})
	for name, spread := range map[string]float64{"LocateNear": 30, "LocateFar": 1e6} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				g.Locate(town.randomPoint(r, spread), 500)
			}
		})
	}

	w := g.NewWalker()
	to, _, _ := g.Locate(temperate, 500)
	exact := town.plainTimes(to.AppendEnds(nil), true)
	for name, potential := range map[string]func(model.VertexID) model.Seconds{
		"PathUnguided": nil, "PathGuided": func(v model.VertexID) model.Seconds { return exact[v] },
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				w.points(AtVertex(model.VertexID(r.IntN(g.Vertices))), to, potential)
			}
		})
	}
	b.Run("Areas", func(b *testing.B) {
		for b.Loop() {
			if _, err := w.Areas(b.Context(), []Seed{{At: to}}, []model.Seconds{1800, 3600, model.Day}); err != nil {
				b.Fatal(err)
			}
		}
	})
}
