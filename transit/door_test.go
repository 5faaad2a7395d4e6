package transit_test

import (
	"math/rand/v2"
	"testing"
	"time"

	"github.com/hubwalk/hubwalk/internal/testkit/networktest"
	"github.com/hubwalk/hubwalk/transit"
)

// BenchmarkDoorToDoor times Porto's uniform queries, and the same ones from and to a point up to 300 m from each stop.
func BenchmarkDoorToDoor(b *testing.B) {
	network := openCity(b, "porto", "2023-09-11")
	stops, err := network.Stops("")
	if err != nil {
		b.Fatal(err)
	}
	r := rand.New(rand.NewPCG(1, 6))
	near := func(p transit.Place) transit.Place {
		const degrees = 0.002
		return transit.Point(p.Position.Lat+degrees*(2*r.Float64()-1), p.Position.Lon+degrees*(2*r.Float64()-1))
	}
	var between, doors []transit.Query
	for range 500 {
		from, to := networktest.Pick(r, stops...), networktest.Pick(r, stops...)
		at := network.Info().Start.Add(time.Duration(r.IntN(24*3600)) * time.Second)
		between = append(between, transit.Query{From: from, To: to, At: at})
		doors = append(doors, transit.Query{From: near(from), To: near(to), At: at})
	}
	for _, c := range []struct {
		name      string
		algorithm transit.Algorithm
		paths     bool
	}{
		{"raptor", transit.Raptor, false}, {"raptor-paths", transit.Raptor, true}, {"csa", transit.CSA, false}, {"csa-paths", transit.CSA, true},
		{"mc", transit.McRaptor, false}, {"profile-raptor", transit.ProfileRaptor, false}, {"profile-csa", transit.ProfileCSA, false},
	} {
		options := transit.DefaultOptions()
		options.Paths = c.paths
		run := func(b *testing.B, q transit.Query) time.Duration {
			if q.Algorithm, q.Options = c.algorithm, &options; c.algorithm == transit.ProfileRaptor || c.algorithm == transit.ProfileCSA {
				q.Range = 2 * time.Hour
			}
			start := time.Now()
			search(b, network, q)
			return time.Since(start)
		}
		b.Run(c.name, func(b *testing.B) {
			var stopTime, doorTime time.Duration
			for i := 0; b.Loop(); i++ {
				// Half the list apart, so that neither warms the cache for the other.
				stopTime += run(b, between[i%len(between)])
				doorTime += run(b, doors[(i+len(doors)/2)%len(doors)])
			}
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(stopTime.Seconds()*1000/float64(b.N), "ms/stops")
			b.ReportMetric(doorTime.Seconds()*1000/float64(b.N), "ms/doors")
			b.ReportMetric(doorTime.Seconds()/stopTime.Seconds(), "ratio")
		})
	}
}

// BenchmarkTravellers times plans on a given artifact that has a bicycle, each kind in turn with the same plans on foot.
func BenchmarkTravellers(b *testing.B) {
	network, usual := openGiven(b), transit.DefaultOptions()
	usual.Paths = false
	queries := doorToDoor(b, network, 500)
	plan := func(b *testing.B, i int, options *transit.Options) time.Duration {
		q, start := queries[i%len(queries)], time.Now()
		q.Algorithm, q.Options = transit.Plan, options
		search(b, network, q)
		return time.Since(start)
	}
	for _, c := range []struct {
		name   string
		change func(*transit.Options)
	}{
		{"first-leg", func(o *transit.Options) { o.FirstLeg = transit.ModeBicycle }},
		{"last-leg", func(o *transit.Options) { o.LastLeg = transit.ModeBicycle }},
		{"3kmh", func(o *transit.Options) { o.WalkSpeed = 3 }},
		{"6kmh", func(o *transit.Options) { o.WalkSpeed = 6 }},
	} {
		options := usual
		c.change(&options)
		b.Run(c.name, func(b *testing.B) {
			plan(b, 0, &options) // which scales the labels
			var onFoot, other time.Duration
			for i := 0; b.Loop(); i++ {
				onFoot += plan(b, i, &usual)
				other += plan(b, i+len(queries)/2, &options)
			}
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(other.Seconds()/onFoot.Seconds(), "ratio")
		})
	}
}
