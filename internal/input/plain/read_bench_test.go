package plain

import (
	"os"
	"testing"
)

// BenchmarkRead reads the instance in the folder $HUBWALK_PLAIN.
func BenchmarkRead(b *testing.B) {
	dir := os.Getenv("HUBWALK_PLAIN")
	if dir == "" {
		b.Skip("set HUBWALK_PLAIN to the folder of a plain instance")
	}
	b.ReportAllocs()
	for b.Loop() {
		instance, err := Read(b.Context(), dir, nil)
		if err != nil {
			b.Fatal(err)
		}
		b.ReportMetric(float64(len(instance.Timetable.Places.Stops)), "stops")
		b.ReportMetric(float64(len(instance.Timetable.Routes)), "routes")
		b.ReportMetric(float64(instance.Footpaths.Vertices), "vertices")
		b.ReportMetric(float64(len(instance.Footpaths.Edges)), "edges")
	}
}
