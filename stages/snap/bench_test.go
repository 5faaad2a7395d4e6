package snap_test

import (
	"testing"

	"github.com/hubwalk/hubwalk/internal/base/graph"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/testkit/shareddata"
	"github.com/hubwalk/hubwalk/stages/extract"
	"github.com/hubwalk/hubwalk/stages/hubs"
	"github.com/hubwalk/hubwalk/stages/snap"
	"github.com/hubwalk/hubwalk/stages/timetable"
)

// BenchmarkSquares snaps and labels a city with its squares crossed, and with them walked round.
func BenchmarkSquares(b *testing.B) {
	for city, date := range map[string]string{"helsinki": "2022-02-22", "newport": "2023-06-13", "porto": "2023-09-11"} {
		crossed, _, err := extract.Run(b.Context(), shareddata.Path(b, city+"/streets.osm.pbf"), 2, nil)
		if err != nil {
			b.Fatal(err)
		}
		sources := []timetable.Source{{Name: city, Path: shareddata.Path(b, city+"/gtfs.zip")}}
		feeds, err := timetable.ReadWith(b.Context(), sources, timetable.ReadOptions{Model: model.Rider, Threads: 2}, nil)
		if err != nil {
			b.Fatal(err)
		}
		t, _, err := timetable.Run(b.Context(), feeds, timetable.Options{Date: date, Days: 1}, nil)
		if err != nil {
			b.Fatal(err)
		}
		round := *crossed
		round.Squares = nil
		b.Run(city+"/round", func(b *testing.B) { snapAndLabel(b, &round, &t.Places) })
		b.Run(city+"/crossed", func(b *testing.B) { snapAndLabel(b, crossed, &t.Places) })
	}
}

func snapAndLabel(b *testing.B, streets *model.Streets, places *model.Places) {
	for b.Loop() {
		f, _, err := snap.Run(b.Context(), streets, places, snap.Options{Speed: 4, Model: model.Rider}, nil)
		if err != nil {
			b.Fatal(err)
		}
		labels, err := hubs.RunWithTerminals(b.Context(), graph.Walking(f, nil), len(places.Stops), f.Terminals, 2, nil)
		if err != nil {
			b.Fatal(err)
		}
		b.ReportMetric(float64(len(labels.Out.Items)+len(labels.In.Items)), "stop-entries")
		b.ReportMetric(float64(len(labels.UpOut.Items)+len(labels.UpIn.Items)), "corner-entries")
	}
}
