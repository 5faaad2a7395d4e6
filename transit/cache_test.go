package transit

import (
	"errors"
	"flag"
	"fmt"
	"runtime"
	"testing"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/view"
)

func TestKeptViewsAreBounded(t *testing.T) {
	const mega = 1 << 20
	var cache cache[viewKey, timetable]
	derived := ""
	use := func(name string, bytes int) {
		_, _ = cache.get(viewKey{filter: filter{vehicles: name}}, func() (timetable, error) {
			if derived += name; bytes == 0 {
				return timetable{}, errors.New("no such vehicle")
			}
			v := &view.View{}
			v.Profiles.Items = make([]uint16, bytes/2) // its pages are never touched
			return timetable{view: v}, nil
		})
	}
	for _, name := range "aba!!cab" { // c pushes out b, which was used longer ago than a
		use(string(name), map[bool]int{true: 100 * mega}[name != '!'])
	}
	use("X", 300*mega)
	use("X", 300*mega)
	if want := "ab!!cbX"; derived != want || len(cache.recent) != 1 {
		t.Errorf("derived %s, want %s, and keeps %d", derived, want, len(cache.recent))
	}
	for i := range 2 * keptValues {
		use(fmt.Sprint(i), 2)
	}
	if len(cache.recent) != keptValues {
		t.Errorf("%d small views are kept", len(cache.recent))
	}
}

func TestWholeDays(t *testing.T) {
	const day = model.Day
	for given, want := range map[view.Period]view.Period{
		{First: 8 * index.Hour, Last: 32 * index.Hour}: {First: 0, Last: 2 * day},
		{First: -1, Last: day - 1}:                     {First: -day, Last: day},
	} {
		if got := wholeDays(given.First, given.Last); got != want {
			t.Errorf("%v becomes %v, want %v", given, got, want)
		}
	}
	if all := wholeDays(-model.Never, model.Never); all.First > -model.Never || all.Last < model.Never {
		t.Errorf("all time becomes %v", all)
	}
}

var filtered = flag.String("filtered", "", "BenchmarkFilter opens this artifact")

// BenchmarkFilter derives the view of a filter that leaves the buses, for a search of 24 hours and for all dates.
func BenchmarkFilter(b *testing.B) {
	if *filtered == "" {
		b.Skip("give an artifact with -filtered")
	}
	n, err := Open(*filtered)
	if err != nil {
		b.Fatal(err)
	}
	defer n.Close() //nolint:errcheck // only read
	heap := func() float64 {
		var stats runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&stats)
		return float64(stats.HeapAlloc)
	}
	for name, during := range map[string]view.Period{
		"24h": {First: 32 * index.Hour, Last: 56 * index.Hour}, "all": {First: -model.Never, Last: model.Never},
	} {
		b.Run(name, func(b *testing.B) {
			n.scheduled.views.recent = nil
			before := heap()
			for b.Loop() {
				n.scheduled.views.recent = nil
				if _, err := n.timetableDuring(&Options{Vehicles: "bus"}, during.First, during.Last); err != nil {
					b.Fatal(err)
				}
			}
			b.ReportMetric((heap()-before)/1e6, "MB")
			b.ReportMetric(float64(n.scheduled.views.recent[0].size)/1e6, "MB-estimated")
		})
	}
}
