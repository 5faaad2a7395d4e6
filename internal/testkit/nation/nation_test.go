package main

import (
	"path/filepath"
	"runtime"
	"testing"

	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/stages/extract"
	"github.com/hubwalk/hubwalk/stages/snap"
	"github.com/hubwalk/hubwalk/stages/timetable"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// bytesPerStopTime is what reading may allocate, garbage included. One more copy of each row's text would pass it.
const bytesPerStopTime = 200

func TestASmallCountryIsReadWholeAndInLittleMemory(t *testing.T) {
	ctx, w := t.Context(), write{Out: t.TempDir(), StopTimes: 20 * stopTimesPerTown}
	must(t, w.Run(ctx))
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	feeds, err := timetable.ReadWith(ctx, []timetable.Source{{Path: filepath.Join(w.Out, "gtfs.zip")}}, timetable.ReadOptions{Model: model.Rider, Threads: 1}, nil)
	must(t, err)
	week, ofDates, err := timetable.Run(ctx, feeds, timetable.Options{Date: "2024-03-04", Days: 7}, nil)
	must(t, err)
	runtime.ReadMemStats(&after)
	if each := (after.TotalAlloc - before.TotalAlloc) / uint64(w.StopTimes); each > bytesPerStopTime {
		t.Errorf("%d bytes were allocated for each stop time", each)
	}

	streets, ofStreets, err := extract.Run(ctx, filepath.Join(w.Out, "streets.osm.gz"), 1, nil)
	must(t, err)
	_, ofStops, err := snap.Run(ctx, streets, &week.Places, snap.Options{Speed: 4, Model: model.Rider}, nil)
	must(t, err)
	for _, notes := range []model.Notes{feeds.Notes, ofDates, ofStreets, ofStops} {
		if len(notes) > 0 {
			t.Errorf("the country has faults: %v", notes)
		}
	}
	events := 0
	for _, route := range week.Routes {
		events += len(route.Trips) * len(route.Calls)
	}
	if events != w.StopTimes {
		t.Errorf("%d of %d stop times run in the week", events, w.StopTimes)
	}
}
