package hublist

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/hubwalk/hubwalk/internal/base/model"
)

func randomList(r *rand.Rand, stops int) (entries []Entry) {
	spread, density := []int{1, 600, 200_000}[r.IntN(3)], r.Float64()
	for stop := range model.StopID(stops) {
		if r.Float64() < density {
			entries = append(entries, Entry{stop, model.Seconds(r.IntN(spread))})
		}
	}
	return entries
}

func TestBlocksKeepEveryEntry(t *testing.T) {
	for seed := range uint64(300) {
		r := rand.New(rand.NewPCG(seed, 0))
		entries := randomList(r, 1+r.IntN(100))
		list := Append(nil, slices.Clone(entries))
		got := slices.SortedFunc(Entries(list), func(a, b Entry) int { return cmp.Compare(a.Stop, b.Stop) })
		if !slices.Equal(got, entries) {
			t.Fatalf("seed %d: got %v, want %v", seed, got, entries)
		}
	}
}

func TestRelaxEqualsAPlainLoop(t *testing.T) {
	for seed := range uint64(1000) {
		r := rand.New(rand.NewPCG(seed, 1))
		stops, bound := 1+r.IntN(100), []model.Seconds{0, 400, 90_000, model.Never}[r.IntN(4)]
		before := make([]model.Seconds, Padded(stops))
		for i := range before {
			before[i] = []model.Seconds{0, model.Seconds(r.IntN(1000)), model.Never}[r.IntN(3)]
		}
		want := slices.Clone(before)
		var lists model.Lists[Block]
		var hubs []Hub
		for id := range HubID(r.IntN(20)) {
			entries, at := randomList(r, r.IntN(stops+1)), model.Seconds(r.IntN(500))
			if lists.Add(Append(nil, entries)...); r.IntN(4) == 0 {
				continue
			}
			hubs = slices.Insert(hubs, r.IntN(len(hubs)+1), Hub{id, at})
			for _, e := range entries {
				want[e.Stop] = min(want[e.Stop], at+e.Time)
			}
		}

		fast, portable := slices.Clone(before), slices.Clone(before)
		Relax(fast, &lists, hubs, bound)
		relaxPortable(portable, lists.Items, lists.Ends, hubs, bound)
		if !slices.Equal(fast, portable) {
			t.Fatalf("seed %d: the vector path gives %v, the portable one %v", seed, fast, portable)
		}
		for stop, got := range fast {
			if got != want[stop] && (want[stop] < bound || got < want[stop] || got > before[stop]) {
				t.Fatalf("seed %d: stop %d is reached at %d, want %d", seed, stop, got, want[stop])
			}
		}
	}
}

func BenchmarkRelax(b *testing.B) {
	const stops = 20_000
	r := rand.New(rand.NewPCG(1, 2))
	entries := make([]Entry, stops)
	for i := range entries {
		entries[i] = Entry{model.StopID(i), model.Seconds(r.IntN(10_000))}
	}
	var lists model.Lists[Block]
	lists.Add(Append(nil, entries)...)
	hubs, arrival := []Hub{{}}, slices.Repeat([]model.Seconds{model.Never}, stops)
	b.Run("native", func(b *testing.B) {
		for b.Loop() {
			Relax(arrival, &lists, hubs, model.Never)
		}
	})
	b.Run("portable", func(b *testing.B) {
		for b.Loop() {
			relaxPortable(arrival, lists.Items, lists.Ends, hubs, model.Never)
		}
	})
}

func TestWithinYieldsTheStopsBelowTheBound(t *testing.T) {
	byStop := func(a, b Entry) int { return cmp.Compare(a.Stop, b.Stop) }
	for seed := range uint64(1000) {
		r := rand.New(rand.NewPCG(seed, 2))
		entries := append(randomList(r, 40), Entry{40, 0}, Entry{41, 32767})
		bound := []model.Seconds{-5, 0, 32767, 32768, model.Never, entries[r.IntN(len(entries))].Time + model.Seconds(r.IntN(2))}[r.IntN(6)]
		var got []Entry
		for _, b := range Append(nil, slices.Clone(entries)) {
			got = slices.AppendSeq(got, b.Within(bound))
		}
		slices.SortFunc(got, byStop)
		if want := slices.DeleteFunc(entries, func(e Entry) bool { return e.Time >= bound }); !slices.Equal(got, want) {
			t.Fatalf("seed %d, below %d: got %v, want %v", seed, bound, got, want)
		}
	}
}
