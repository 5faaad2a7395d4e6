package lanes

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestSetEqualsAListOfItsPlaces(t *testing.T) {
	var set Set
	for seed := range uint64(500) {
		r := rand.New(rand.NewPCG(seed, 2))
		n, sparsity := []int{64, 128, 1 + r.IntN(300)}[r.IntN(3)], 1+r.IntN(100)
		set.Reset(n)
		var places []int
		var spans, gotSpans [][2]int
		for i := range n {
			if r.IntN(sparsity) > 0 {
				continue
			}
			set.Add(i)
			if places = append(places, i); len(spans) == 0 || spans[len(spans)-1][0]/Width != i/Width {
				spans = append(spans, [2]int{i, i})
			}
			spans[len(spans)-1][1] = i
		}
		for first, last := range set.Spans() {
			gotSpans = append(gotSpans, [2]int{first, last})
		}
		if got := slices.Collect(set.All()); !slices.Equal(got, places) || !slices.Equal(gotSpans, spans) {
			t.Fatalf("seed %d: got %v in %v, want %v in %v", seed, got, gotSpans, places, spans)
		}
		from := r.IntN(n + 1)
		end := from + r.IntN(n+1-from)
		next, previous := end, from-1
		if within := slices.DeleteFunc(places, func(i int) bool { return i < from || i >= end }); len(within) > 0 {
			next, previous = within[0], within[len(within)-1]
		}
		if up, down := set.Next(from, end), set.Previous(end-1, from-1); up != next || down != previous {
			t.Fatalf("seed %d: from %d to %d it holds %d to %d, want %d to %d", seed, from, end, up, down, next, previous)
		}
	}
}
