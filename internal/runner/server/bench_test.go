package server

import (
	"flag"
	"fmt"
	"io"
	"log/slog"
	"math/rand/v2"
	"net/http"
	"net/http/httptest"
	"testing"
	"time"

	"github.com/hubwalk/hubwalk/internal/runner/request"
)

var served = flag.String("artifact", "", "BenchmarkSteps serves this artifact")

// BenchmarkSteps asks for plans over loopback, between points near random stops and at all hours of the first date.
// It asks for each with and without steps, and takes turns at which comes first.
func BenchmarkSteps(b *testing.B) {
	if *served == "" {
		b.Skip("give an artifact with -artifact")
	}
	check := func(err error) {
		if err != nil {
			b.Fatal(err)
		}
	}
	s, err := New(*served, Config{Searches: 1, Timeout: time.Minute, Rules: request.DefaultRules(), Log: slog.New(slog.DiscardHandler)})
	check(err)
	web := httptest.NewServer(s)
	b.Cleanup(func() {
		web.Close()
		check(s.Close())
	})
	stops, err := s.artifact.current.network.AllStops()
	check(err)
	r := rand.New(rand.NewPCG(1, 1))
	point := func() string {
		p := stops.Places[r.IntN(len(stops.Places))].Position
		return fmt.Sprintf("%.6f,%.6f", p.Lat+0.002*(r.Float64()-0.5), p.Lon+0.002*(r.Float64()-0.5))
	}
	spent, plans := map[bool]time.Duration{}, 0
	for first := true; b.Loop(); first = !first {
		url := fmt.Sprintf("%s/v1/plan?from=%s&to=%s&at=%d&steps=", web.URL, point(), point(), r.IntN(86400))
		for _, steps := range []bool{first, !first} {
			start := time.Now()
			answer, err := web.Client().Get(fmt.Sprint(url, steps))
			check(err)
			_, err = io.Copy(io.Discard, answer.Body)
			check(err)
			check(answer.Body.Close())
			if answer.StatusCode == http.StatusOK { // a point may be off the streets
				spent[steps] += time.Since(start)
				plans++
			}
		}
	}
	b.ReportMetric(2000*spent[false].Seconds()/float64(plans), "ms/plan-without")
	b.ReportMetric(spent[true].Seconds()/spent[false].Seconds(), "with/without")
}
