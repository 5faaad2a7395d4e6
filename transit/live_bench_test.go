package transit_test

import (
	"flag"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"
	"time"

	"github.com/MobilityData/gtfs-realtime-bindings/golang/gtfs"

	"github.com/hubwalk/hubwalk/format"
	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/artifact/texts"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/build/city"
	"github.com/hubwalk/hubwalk/internal/build/pipeline"
	"github.com/hubwalk/hubwalk/internal/testkit/livetest"
	"github.com/hubwalk/hubwalk/internal/testkit/networktest"
	"github.com/hubwalk/hubwalk/transit"
)

var (
	instance = flag.String("instance", "", "BenchmarkLive builds this plain instance, in place of the demo town")
	region   = flag.String("region", "", "or this folder of streets.osm.pbf and gtfs.zip, for 2023-09-11")
)

const (
	changedRuns               = 5000
	rushHour    model.Seconds = 8 * 3600
)

// BenchmarkLive holds the cost of a message against that of a cold build, and HLRaptor under it against HLRaptor without.
func BenchmarkLive(b *testing.B) {
	options := pipeline.Options{City: city.Default(), Plain: *instance, Out: b.TempDir(), Offline: true}
	if options.City.Date, options.City.Demo = "2023-09-11", true; *region != "" {
		options.City.Extracts, options.City.GTFS = city.ExtractsAt(*region+"/streets.osm.pbf"), city.FeedsAt([]string{*region + "/gtfs.zip"})
	}
	built, err := pipeline.Build(b.Context(), options, silent{})
	if err != nil {
		b.Fatal(err)
	}
	b.Logf("a cold build takes %.1f s", built.Seconds)
	m := rushHourMessage(b, options.Out)
	b.Run("every-call", func(b *testing.B) { benchmarkMessage(b, options.Out, livetest.Encode(b, m), built.Seconds) })
	for _, entity := range m.Entity {
		u := entity.TripUpdate
		u.StopTimeUpdate = u.StopTimeUpdate[:min(len(u.StopTimeUpdate), 1)]
	}
	b.Run("next-call", func(b *testing.B) { benchmarkMessage(b, options.Out, livetest.Encode(b, m), built.Seconds) })
}

// benchmarkMessage also times a network's first message, which indexes its ids.
func benchmarkMessage(b *testing.B, artifact string, message []byte, buildSeconds float64) {
	network := open(b, artifact)
	runtime.GC()
	start := time.Now()
	report := update(b, network, "", message)
	first := time.Since(start)
	b.Logf("a message of %.1f MB changes %d runs, and fails for %d", float64(len(message))/1e6, report.Matched, report.Failed())
	b.Run("update", func(b *testing.B) {
		b.ReportAllocs()
		for b.Loop() {
			update(b, network, "", message)
		}
		b.ReportMetric(100*b.Elapsed().Seconds()/float64(b.N)/buildSeconds, "%build")
		b.ReportMetric(100*first.Seconds()/buildSeconds, "%build/first")
	})
	b.Run("raptor", func(b *testing.B) { benchmarkUnderUpdates(b, network) })
}

// benchmarkUnderUpdates asks between any two stops, at the time of the message.
func benchmarkUnderUpdates(b *testing.B, network *transit.Network) {
	stops, err := network.Stops("")
	if err != nil {
		b.Fatal(err)
	}
	r, queries := rand.New(rand.NewPCG(1, 15)), make([]transit.Query, 500)
	for i := range queries {
		at := network.Info().Start.Add(time.Duration(int(rushHour)+r.IntN(600)) * time.Second)
		queries[i] = transit.Query{From: networktest.Pick(r, stops...), To: networktest.Pick(r, stops...), At: at}
	}
	var spent [2]time.Duration
	var changed int
	for i := 0; b.Loop(); i++ {
		for side := range spent { // half the list apart, so that neither warms the cache for the other
			q := queries[(i+side*len(queries)/2)%len(queries)]
			q.Options = &transit.Options{ChangeTime: time.Minute, IgnoreLive: side == 0}
			start := time.Now()
			journeys := search(b, network, q)
			spent[side] += time.Since(start)
			changed += count(slices.ContainsFunc(journeys, func(j transit.Journey) bool {
				return slices.ContainsFunc(j.Legs, func(l transit.Leg) bool { return l.Live != nil })
			}))
		}
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(spent[0].Seconds()*1000/float64(b.N), "ms/timetable")
	b.ReportMetric(spent[1].Seconds()*1000/float64(b.N), "ms/live")
	b.ReportMetric(spent[1].Seconds()/spent[0].Seconds(), "ratio")
	b.ReportMetric(100*float64(changed)/float64(b.N), "%affected")
}

// rushHourMessage is about some of the runs that are under way at the rush hour, or leave within the hour after it.
func rushHourMessage(b *testing.B, artifact string) *gtfs.FeedMessage {
	file, err := format.Open(artifact)
	if err != nil {
		b.Fatal(err)
	}
	defer file.Close() //nolint:errcheck // only read
	n := file.Network()
	var runs []index.RunID
	for route := range n.Timetable.Runs.Len() {
		for run := range n.Timetable.Runs.At(route) {
			id := index.RunID{Route: index.RouteID(route), Run: int32(run)}
			if departure, arrival := n.Timetable.Span(id); arrival > rushHour && departure < rushHour+3600 {
				runs = append(runs, id)
			}
		}
	}
	f := forecaster{Network: n, Rand: rand.New(rand.NewPCG(2, 15)), tb: b, trips: texts.NewReader(&n.Names.Trips), places: texts.NewReader(&n.Names.Places)}
	f.Shuffle(len(runs), func(i, j int) { runs[i], runs[j] = runs[j], runs[i] })
	m := livetest.Parse(b, time.Unix(n.Meta.Epoch+int64(rushHour), 0))
	for _, run := range runs[:min(len(runs), changedRuns)] {
		u := f.forecast(run)
		m.Entity = append(m.Entity, &gtfs.FeedEntity{Id: u.Trip.TripId, TripUpdate: u})
	}
	return m
}

type forecaster struct {
	*index.Network
	*rand.Rand
	tb            testing.TB
	trips, places *texts.Reader
}

func (f *forecaster) text(table *texts.Reader, i int) *string {
	s, err := table.At(i)
	if err != nil {
		f.tb.Fatal(err)
	}
	return &s
}

// forecast gives both times of every call to come, as the wordiest operators do. Delays start at 3 minutes on average and
// drift, one call in 200 is skipped, and one run in 50 is cancelled.
func (f *forecaster) forecast(id index.RunID) *gtfs.TripUpdate {
	trip, _ := f.Timetable.Trip(id.Route, int(id.Run))
	u := &gtfs.TripUpdate{Trip: &gtfs.TripDescriptor{TripId: f.text(f.trips, int(trip)*index.TripTexts+index.TripName)}}
	if f.IntN(50) == 0 {
		u.Trip.ScheduleRelationship = gtfs.TripDescriptor_CANCELED.Enum()
		return u
	}
	route := f.Timetable.Route(id.Route)
	delay := int64(180 * f.ExpFloat64())
	event := func(scheduled model.Seconds) *gtfs.TripUpdate_StopTimeEvent {
		return &gtfs.TripUpdate_StopTimeEvent{Time: new(f.Meta.Epoch + int64(scheduled) + delay)}
	}
	for i, call := range route.Calls {
		if route.Arrival(int(id.Run), i) < rushHour {
			continue
		}
		delay += f.Int64N(31) - 15
		c := &gtfs.TripUpdate_StopTimeUpdate{StopId: f.text(f.places, int(f.Walking.StopVertex[call.Stop()])*index.PlaceTexts+index.PlaceID)}
		if f.IntN(200) == 0 {
			c.ScheduleRelationship = gtfs.TripUpdate_StopTimeUpdate_SKIPPED.Enum()
		} else {
			c.Arrival, c.Departure = event(route.Arrival(int(id.Run), i)), event(route.Departure(int(id.Run), i))
		}
		u.StopTimeUpdate = append(u.StopTimeUpdate, c)
	}
	return u
}
