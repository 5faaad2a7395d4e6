package transit_test

import (
	"context"
	"errors"
	"runtime"
	"testing"
	"time"

	"github.com/hubwalk/hubwalk/internal/base/tuning"
	"github.com/hubwalk/hubwalk/internal/testkit/networktest"
	"github.com/hubwalk/hubwalk/transit"
)

// searches are the algorithms that take vehicles.
var searches = []transit.Algorithm{transit.Plan, transit.Raptor, transit.CSA, transit.McRaptor, transit.ProfileRaptor, transit.ProfileCSA}

func TestALimitOnMemoryEndsASearchOrChangesNothing(t *testing.T) {
	eachGrid(t, networktest.Grid, 10, func(t *testing.T, w *world, met tally) {
		for range 6 {
			from, options := w.place(), w.options()
			reach := w.Reach(from, options)
			to := w.farPlace(reach)
			for _, algorithm := range searches {
				q := w.query(from, to, options, reach.Rides(to), algorithm)
				want, ended := text(search(t, w.network, q)), false
				for q.Options.MaxMemory = 1; q.Options.MaxMemory <= 1<<20; q.Options.MaxMemory *= 32 {
					got, err := w.network.Search(t.Context(), q)
					switch {
					case errors.Is(err, transit.ErrMemory) && len(got) == 0 && q.Options.MaxMemory < 1<<20:
						ended = true
					case err != nil || text(got) != want:
						t.Fatalf("%s: got %v and\n%s\nwant\n%s", w.describe(q), err, text(got), want)
					}
				}
				// The others keep one label for each place, or one for each departure, and cannot grow without bound.
				if algorithm == transit.Plan || algorithm == transit.McRaptor {
					met.note("an end of "+string(algorithm), ended)
				}
			}
		}
	})
}

// checkMemory holds the limit to what a search really allocates. Without speed-ups, HLmcRaptor has many labels.
func checkMemory(t *testing.T, network *transit.Network) {
	const limit = 1 << 20
	ctx := tuning.With(t.Context(), tuning.Switches{Off: tuning.All})
	allocated := func(q transit.Query, most int) (bytes uint64, err error) {
		var before, after runtime.MemStats
		q.Algorithm, q.Options = transit.McRaptor, &transit.Options{MaxMemory: most}
		runtime.ReadMemStats(&before)
		_, err = network.Search(ctx, q)
		runtime.ReadMemStats(&after)
		return after.TotalAlloc - before.TotalAlloc, err
	}
	for _, q := range doorToDoor(t, network, 5) {
		// A search that is ended gives up its memory, so the one after it starts with none.
		_, first := allocated(q, 1)
		fixed, second := allocated(q, 1)
		bytes, third := allocated(q, limit)
		if !errors.Is(first, transit.ErrMemory) || !errors.Is(second, transit.ErrMemory) || !errors.Is(third, transit.ErrMemory) {
			t.Fatalf("got %v, %v and %v", first, second, third)
		}
		// What growing lists have left behind is garbage, and no more than they hold.
		if bytes > fixed+2*limit {
			t.Errorf("a search with a limit of %d bytes has allocated %d, of which %d for any search", limit, bytes, fixed)
		}
	}
}

// longQueries are the dearest that a client can ask: over a week, for many journeys, and in both directions.
func longQueries(tb testing.TB, network *transit.Network, algorithm transit.Algorithm, count int) []transit.Query {
	stops, err := network.Stops("")
	if err != nil {
		tb.Fatal(err)
	}
	options := transit.DefaultOptions()
	options.Paths, options.MaxDuration, options.MaxMemory = false, transit.MaxDuration, 256<<20
	queries := make([]transit.Query, count)
	for i := range queries {
		queries[i] = transit.Query{
			From: stops[i*7919%len(stops)], To: stops[(i+1)*104729%len(stops)], At: network.Info().Start.Add(time.Duration(i*5%24) * time.Hour),
			Algorithm: algorithm, ArriveBy: i%2 == 1 && !algorithm.IsProfile(), Range: 6 * time.Hour, Count: 10, Options: &options,
		}
	}
	return queries
}

// checkDeadlines counts the work between two looks at the context, since a test cannot rely on a clock.
func checkDeadlines(t *testing.T, network *transit.Network) {
	const most = 2_000_000 // some milliseconds
	for _, algorithm := range searches {
		var work tuning.Work
		var last, longest int64
		look := func() {
			var done int64
			for _, n := range work.Counts {
				done += n
			}
			last, longest = done, max(longest, done-last)
		}
		ctx := watched{tuning.With(t.Context(), tuning.Switches{Work: &work}), look}
		for _, q := range longQueries(t, network, algorithm, 8) {
			if _, err := network.Search(ctx, q); err != nil {
				t.Fatal(err)
			}
			look()
		}
		t.Logf("%s does %d steps, and at most %d between two looks", algorithm, last, longest)
		if longest > most || last == 0 {
			t.Errorf("%s could miss its deadline", algorithm)
		}
	}
}

func TestADeadlineThatHasPassedEndsEverySearch(t *testing.T) {
	network, q := openVillage(t)
	ctx, cancel := context.WithTimeout(t.Context(), 0)
	defer cancel()
	for _, q.Algorithm = range searches {
		if _, err := network.Search(ctx, q); !errors.Is(err, context.DeadlineExceeded) {
			t.Errorf("%s: got %v", q.Algorithm, err)
		}
	}
	if page, err := network.Plan(ctx, q, ""); !errors.Is(err, context.DeadlineExceeded) || page.Later != "" {
		t.Errorf("a page: got %+v, %v", page, err)
	}
}

// BenchmarkDeadline reports the longest time for which a search on a given artifact does not look at its context.
func BenchmarkDeadline(b *testing.B) {
	network := openGiven(b)
	for _, algorithm := range searches {
		b.Run(string(algorithm), func(b *testing.B) {
			var last time.Time
			var longest time.Duration
			look := func() {
				now := time.Now()
				last, longest = now, max(longest, now.Sub(last))
			}
			queries := longQueries(b, network, algorithm, 100)
			for i := 0; b.Loop(); i++ {
				last = time.Now()
				_, err := network.Search(watched{b.Context(), look}, queries[i%len(queries)])
				if err != nil && !errors.Is(err, transit.ErrMemory) {
					b.Fatal(err)
				}
				look()
			}
			b.ReportMetric(longest.Seconds()*1000, "ms-unwatched")
		})
	}
}
