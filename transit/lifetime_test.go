package transit_test

import (
	"context"
	"errors"
	"os"
	"reflect"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/hubwalk/hubwalk/internal/testkit/networktest"
	"github.com/hubwalk/hubwalk/transit"
)

// watched is a context that calls a function whenever a search asks whether it has ended.
type watched struct {
	context.Context
	asked func()
}

func (w watched) Err() error {
	w.asked()
	return w.Context.Err()
}

// workload returns queries of all kinds.
func (w *world) workload(places int) (queries []transit.Query) {
	for range places {
		from, to, options := w.place(), w.place(), w.options()
		rides := w.Reach(from, options).Rides(to)
		for _, algorithm := range algorithms {
			queries = append(queries, w.query(from, to, options, rides, algorithm))
		}
	}
	return queries
}

func TestCancellationAtAnyPointLeavesTheNetworkSound(t *testing.T) {
	eachWorld(t, 8, func(t *testing.T, w *world, met tally) {
		queries := w.workload(4)
		for _, q := range queries {
			if q.Algorithm == transit.McRaptor {
				q.Algorithm = transit.Plan
				queries = append(queries, q)
			}
		}
		for _, q := range queries {
			want := search(t, w.network, q)
			for checks, cancelled := 1, true; cancelled; checks += 1 + checks/4 {
				ctx, cancel := context.WithCancel(t.Context())
				left := checks
				got, err := w.network.Search(watched{ctx, func() {
					if left--; left == 0 {
						cancel()
					}
				}}, q)
				cancel()
				if cancelled = left <= 0; cancelled && !errors.Is(err, context.Canceled) || !cancelled && (err != nil || checks == 1) {
					t.Fatalf("%s: cancelled at check %d, got %v", w.describe(q), checks, err)
				}
				if cancelled {
					got = search(t, w.network, q)
				}
				if !reflect.DeepEqual(got, want) {
					t.Fatalf("%s: after a cancellation, got\n%s\nwant\n%s", w.describe(q), text(got), text(want))
				}
				if q.Algorithm != transit.Walk {
					met.note("a cancellation in the course of "+string(q.Algorithm), cancelled && checks > 1)
				}
			}
		}
	})
}

// calls returns each of the calls that read the mapping.
func calls(ctx context.Context, t *testing.T, network *transit.Network) map[string]func() error {
	t.Helper()
	q := villageQuery(network)
	targets, err := network.Targets([]transit.Place{q.From, q.To})
	if err != nil {
		t.Fatal(err)
	}
	all := map[string]func() error{
		"Resolve":  func() error { return errorOf(network.Resolve("bus:7")) },
		"Stops":    func() error { return errorOf(network.Stops("")) },
		"Targets":  func() error { return errorOf(network.Targets([]transit.Place{q.From, q.To})) },
		"Arrivals": func() error { return errorOf(targets.Arrivals(ctx, q)) },
		"Areas":    func() error { return errorOf(network.Areas(ctx, q, []time.Duration{time.Hour})) },
	}
	for _, algorithm := range algorithms {
		q := q
		q.Algorithm = algorithm
		all[string(algorithm)] = func() error { return errorOf(network.Search(ctx, q)) }
	}
	return all
}

func errorOf[T any](_ T, err error) error { return err }

func TestADeadlineEndsSearchesToAll(t *testing.T) {
	network, _ := openVillage(t)
	ctx, cancel := context.WithTimeout(t.Context(), 0)
	defer cancel()
	for _, name := range []string{"Arrivals", "Areas"} {
		if err := calls(ctx, t, network)[name](); !errors.Is(err, context.DeadlineExceeded) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestCloseWaitsForASearchWhoseResultSurvivesIt(t *testing.T) {
	network, q := openVillage(t)
	want, later := text(search(t, network, q)), calls(t.Context(), t, network)
	var (
		closing sync.WaitGroup
		closed  atomic.Bool
	)
	journeys, err := network.Search(watched{t.Context(), sync.OnceFunc(func() {
		closing.Go(func() { closed.Store(network.Close() == nil) })
		time.Sleep(20 * time.Millisecond) // time for a faulty Close to return; a sound one passes however long this is
		if closed.Load() {
			t.Error("Close has returned in the middle of a search")
		}
	})}, q)
	closing.Wait()
	if err != nil || !closed.Load() || text(journeys) != want {
		t.Errorf("closed: %t; got %v and\n%s\nwant\n%s", closed.Load(), err, text(journeys), want)
	}
	if ride := journeys[1].Legs[0]; ride.Headsign != "North" || ride.To.Name != "Église Saint-Jean" || ride.Path[1].Lat != 48.05 || network.Info().Stops != 6 {
		t.Errorf("after Close, a ride is %+v", ride)
	}
	for name, call := range later {
		if err := call(); !errors.Is(err, transit.ErrClosed) {
			t.Errorf("%s after Close: got %v", name, err)
		}
	}
}

func TestAFileTruncatedWhileOpenIsCorrupt(t *testing.T) {
	path := networktest.Parse(t, village).Write(t)
	all := calls(t.Context(), t, open(t, path))
	if err := os.Truncate(path, 0); err != nil {
		t.Fatal(err)
	}
	for name, call := range all {
		if err := call(); !errors.Is(err, transit.ErrCorrupt) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestAFileReplacedWhileOpenGoesOnAnswering(t *testing.T) {
	path := networktest.Parse(t, village).Write(t)
	network := open(t, path)
	if err := os.Rename(networktest.Parse(t, "trip t A@8:00 B@8:10").Write(t), path); err != nil {
		t.Fatal(err)
	}
	if got := len(search(t, network, villageQuery(network))); got != 3 || open(t, path).Info().Checksum == network.Info().Checksum {
		t.Errorf("got %d journeys, want 3 and two checksums", got)
	}
}

// Run it with -race. The goroutines meet a network that has opened nothing yet, and Close cuts them short.
func TestManyGoroutines(t *testing.T) {
	w := newWorld(t, networktest.Random(6), 6)
	queries, network := w.workload(8), open(t, w.Write(t))
	targets, err := network.Targets([]transit.Place{w.place(), w.place(), w.near(w.Footpaths.Points[0])})
	if err != nil {
		t.Fatal(err)
	}
	var want [][]transit.Journey
	for _, q := range queries {
		want = append(want, search(t, w.network, q))
	}
	var all, firstPass sync.WaitGroup
	for g := range 8 {
		firstPass.Add(1)
		all.Go(func() {
			done := sync.OnceFunc(firstPass.Done)
			defer done()
			for i := 0; ; i++ {
				k := (7*g + i) % len(queries)
				got, err := network.Search(t.Context(), queries[k])
				if err == nil && !reflect.DeepEqual(got, want[k]) {
					t.Errorf("%s: got\n%s\nwant\n%s", w.describe(queries[k]), text(got), text(want[k]))
				}
				toAll := transit.Query{From: queries[k].From, At: queries[k].At}
				err = errors.Join(err, errorOf(network.Resolve("stop 1")), errorOf(targets.Arrivals(t.Context(), toAll)),
					errorOf(network.Areas(t.Context(), toAll, []time.Duration{time.Minute})))
				if err != nil {
					if i < len(queries) || !errors.Is(err, transit.ErrClosed) {
						t.Error(err)
					}
					return
				}
				if i == len(queries) {
					done()
				}
			}
		})
	}
	firstPass.Wait()
	if err := network.Close(); err != nil {
		t.Error(err)
	}
	all.Wait()
}

func TestAWarmSearchAllocatesOnlyItsResult(t *testing.T) {
	eachWorld(t, 8, func(t *testing.T, w *world, met tally) {
		for _, q := range w.workload(5) {
			q.Options.Paths = false
			// The result is the journeys, and one array for all their legs.
			result := float64(2 * min(len(search(t, w.network, q)), 1))
			if got := testing.AllocsPerRun(3, func() { search(t, w.network, q) }); got > result {
				t.Errorf("%s: %.0f allocations, want %.0f", w.describe(q), got, result)
			}
			met.note("an answer of "+string(q.Algorithm), result > 0)
		}
	})
}
