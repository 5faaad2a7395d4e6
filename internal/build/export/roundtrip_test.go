package export

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/input/plain"
	"github.com/hubwalk/hubwalk/internal/testkit/networktest"
	"github.com/hubwalk/hubwalk/transit"
)

// answers prints the Pareto set of a query, with its times from midnight.
func answers(t *testing.T, network *transit.Network, q transit.Query, midnight time.Time, at time.Duration) (set []string) {
	t.Helper()
	if q.At = midnight.Add(at); !q.At.Before(network.Info().End) {
		q.Algorithm = transit.Walk // a plain instance ends with the day of its last trip
	}
	for _, j := range must(network.Search(t.Context(), q))(t) {
		set = append(set, fmt.Sprint(j.Arrival.Sub(midnight), j.Rides, j.Walk))
	}
	slices.Sort(set)
	return set
}

func open(t *testing.T, n *networktest.Network) *transit.Network {
	t.Helper()
	network := must(transit.Open(n.Write(t)))(t)
	t.Cleanup(func() { must(0, network.Close())(t) })
	return network
}

// label reads a file of hubs: for each stop, the time to or from each of its hubs.
func label(t *testing.T, dir, name string, stopColumn int) map[string]map[string]int {
	t.Helper()
	labels := map[string]map[string]int{}
	for line := range strings.Lines(unzip(t, dir, name)) {
		cells := strings.Fields(line)
		if stop := cells[stopColumn]; labels[stop] == nil {
			labels[stop] = map[string]int{}
		}
		labels[cells[stopColumn]][cells[3-stopColumn]] = must(strconv.Atoi(cells[3]))(t)
	}
	return labels
}

func TestRoundTripGivesTheSameAnswers(t *testing.T) {
	several := 0
	for seed := range uint64(40) {
		t.Run(fmt.Sprint("seed", seed), func(t *testing.T) {
			r, n, dir := rand.New(rand.NewPCG(seed, 2)), networktest.Random(seed), t.TempDir()
			n.Labeled = seed%3 == 0
			stops := n.Timetable.Places.Stops
			for s := range stops {
				stops[s].Change = model.DefaultChange
			}
			before := open(t, n)
			midnight := before.Info().Start
			if len(n.Timetable.Routes[0].Trips[0].Runs) > n.Timetable.Days {
				midnight = midnight.AddDate(0, 0, n.Timetable.Days-1)
			}
			must(Write(t.Context(), n.Index(t), midnight.Format(time.DateOnly), dir))(t)
			instance := must(plain.Read(t.Context(), dir, nil))(t)
			if len(instance.Timetable.Places.Stops) != len(stops) || instance.Notes.Count("short_trip") > 0 {
				t.Fatalf("%d stops of %d, with the notes %v", len(instance.Timetable.Places.Stops), len(stops), instance.Notes)
			}
			after := open(t, &networktest.Network{Timetable: instance.Timetable, Footpaths: instance.Footpaths, Radius: -1})
			for range 60 {
				options := transit.Options{Walking: networktest.Pick(r, transit.Restricted, transit.Unrestricted), ChangeTime: time.Minute, MaxDuration: 23 * time.Hour}
				q := transit.Query{Algorithm: transit.McRaptor, Options: &options}
				q.From.ID, q.To.ID = networktest.Pick(r, stops...).ID, networktest.Pick(r, stops...).ID
				at := networktest.Pick(r, 0, time.Duration(r.IntN(23*3600))*time.Second)
				got, want := answers(t, after, q, after.Info().Start, at), answers(t, before, q, midnight, at)
				if !slices.Equal(got, want) {
					t.Fatalf("%s to %s at %v, %s: got %q, want %q", q.From.ID, q.To.ID, at, options.Walking, got, want)
				}
				several += min(len(want)/2, 1)
			}
			checkLabels(t, dir, before, instance.Timetable)
		})
	}
	if several < 200 {
		t.Errorf("only %d answers have several journeys", several)
	}
}

// checkLabels requires each served stop to be its own hub, and the labels to give the network's walks.
func checkLabels(t *testing.T, dir string, network *transit.Network, timetable *model.Timetable) {
	t.Helper()
	served := map[string]bool{}
	for _, route := range timetable.Routes {
		for _, call := range route.Calls {
			served[timetable.Places.Stops[call.Stop].ID] = true
		}
	}
	out, in := label(t, dir, plain.OutHubsFile, 1), label(t, dir, plain.InHubsFile, 2)
	if len(out) != len(served) || len(in) != len(served) {
		t.Fatalf("%d and %d labels for %d stops served", len(out), len(in), len(served))
	}
	options := transit.Options{MaxDuration: 7 * 24 * time.Hour}
	for from := range served {
		for _, hubs := range []map[string]int{out[from], in[from]} {
			if walk, ok := hubs[from]; !ok || walk != 0 {
				t.Fatalf("%s is not its own hub: %v", from, hubs)
			}
		}
		for to := range served {
			got := options.MaxDuration + 1
			for hub, first := range out[from] {
				if second, ok := in[to][hub]; ok {
					got = min(got, time.Duration(first+second)*time.Second)
				}
			}
			want := options.MaxDuration + 1
			q := transit.Query{From: transit.Place{ID: from}, To: transit.Place{ID: to}, Algorithm: transit.Walk, Options: &options}
			for _, j := range must(network.Search(t.Context(), q))(t) {
				want = j.Walk
			}
			if got != want {
				t.Fatalf("the labels give %v from %s to %s, want %v", got, from, to, want)
			}
		}
	}
}
