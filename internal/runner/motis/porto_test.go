package motis_test

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"net/http"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/hubwalk/hubwalk/internal/runner/server"
)

// doorToDoor is a query between two points.
type doorToDoor struct {
	from, to, at string
	arriveBy     bool
}

func (d doorToDoor) motis() string {
	return fmt.Sprintf("fromPlace=%s&toPlace=%s&time=%s&arriveBy=%t", d.from, d.to, d.at, d.arriveBy)
}

func (d doorToDoor) own() string {
	return fmt.Sprintf("/v1/plan?from=%s&to=%s&at=%s&arrive_by=%t", d.from, d.to, d.at, d.arriveBy)
}

// portoTrips draws queries on 2023-09-12, between points within about 100 m of stops. Every fourth arrives by its time.
func portoTrips(f *fixture, count int) (trips []doorToDoor) {
	stops, random := ask[[]place](f, "/api/v6/map/stops?min=41,-9&max=42,-8"), rand.New(rand.NewPCG(25, 8))
	point := func() string {
		stop := stops[random.IntN(len(stops))]
		return fmt.Sprintf("%.5f,%.5f", stop.Lat+(random.Float64()-0.5)/500, stop.Lon+(random.Float64()-0.5)/500)
	}
	for i := range count {
		at := time.Date(2023, 9, 12, 8, random.IntN(13*60), 0, 0, time.UTC)
		trips = append(trips, doorToDoor{point(), point(), at.Format(time.RFC3339), i%4 == 3})
	}
	return trips
}

// ownJourneys gives those of /v1/plan as itinerary.String does, in order of that text.
func ownJourneys(f *fixture, trip doorToDoor) (journeys []string) {
	type end struct{ ID string }
	type answer struct {
		Journeys []struct {
			Legs []struct {
				From, To           end
				Departure, Arrival time.Time
				Line               struct {
					ShortName string `json:"short_name"`
				}
			}
		}
	}
	for _, j := range ask[answer](f, trip.own()).Journeys {
		var legs []string
		for _, l := range j.Legs {
			legs = append(legs, fmt.Sprint(cmp.Or(l.Line.ShortName, "WALK"), " ",
				cmp.Or(l.From.ID, "START"), " ", clock(l.Departure), " ", cmp.Or(l.To.ID, "END"), " ", clock(l.Arrival)))
		}
		journeys = append(journeys, strings.Join(legs, ", "))
	}
	slices.Sort(journeys)
	return journeys
}

func TestPortoHasTheJourneysOfOurOwnRoute(t *testing.T) {
	f := serve(t, porto(t, "2023-09-11"))
	var all []itinerary
	for _, trip := range portoTrips(f, 200) {
		p := f.plan(trip.motis() + "&joinInterlinedLegs=false")
		var got []string
		for _, it := range slices.Concat(p.Direct, p.Itineraries) {
			got, all = append(got, it.String()), append(all, it)
		}
		slices.Sort(got)
		expect(t, trip.motis(), strings.Join(got, "\n     "), strings.Join(ownJourneys(f, trip), "\n     "))
	}
	if t.Logf("%d journeys", len(all)); len(all) < 400 {
		t.Error("too few journeys")
	}

	f.swap(porto(t, "2023-09-12"), "2023-09-12")
	for _, it := range all {
		if again := ask[itinerary](f, refreshPath(it.ID)+"&joinInterlinedLegs=false"); !reflect.DeepEqual(again, it) {
			t.Errorf("after the next night,\n%+v became\n%+v", it, again)
		}
	}
}

// BenchmarkPlan asks both routes the same 200 queries in turn, over HTTP without compression. It keeps the best time of each.
func BenchmarkPlan(b *testing.B) {
	f := serve(b, porto(b, "2023-09-11"), withoutLiveUpdates)
	f.client = &http.Client{Transport: &http.Transport{DisableCompression: true}}
	trips := portoTrips(f, 200)
	best := slices.Repeat([][2]time.Duration{{time.Hour, time.Hour}}, len(trips))
	for round := 0; b.Loop(); round++ {
		for i, trip := range trips {
			paths := [2]string{trip.own(), "/api/v6/plan?" + trip.motis()}
			for _, which := range []int{round % 2, 1 - round%2} { // the second finds warm caches
				began := time.Now()
				f.get(paths[which])
				best[i][which] = min(best[i][which], time.Since(began))
			}
		}
	}
	var own, motis float64
	for _, times := range best {
		own, motis = own+times[0].Seconds(), motis+times[1].Seconds()
	}
	b.ReportMetric(1000*own/float64(len(trips)), "own-ms/query")
	b.ReportMetric(1000*motis/float64(len(trips)), "motis-ms/query")
	b.ReportMetric(motis/own, "ratio")
}

func withoutLiveUpdates(c *server.Config) { c.Live = server.Live{} }
