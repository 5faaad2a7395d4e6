package lanes

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/hubwalk/hubwalk/internal/artifact/hublist"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// someTimes returns times that often tie, and some that are model.Never.
func someTimes(r *rand.Rand, n int) []model.Seconds {
	times := make([]model.Seconds, n)
	for i := range times {
		times[i] = [...]model.Seconds{r32(r, 20), r32(r, 100_000), model.Never}[r.IntN(3)]
	}
	return times
}

func r32(r *rand.Rand, n int) model.Seconds { return model.Seconds(r.IntN(n)) }

func TestRelaxIsHublistsAndNotesWhatFalls(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for range 300 {
		stops, lists, hubs := Width*(1+r.IntN(9)), model.Lists[hublist.Block]{}, []hublist.Hub{}
		for id := range hublist.HubID(r.IntN(10)) {
			var entries []hublist.Entry
			for _, stop := range r.Perm(stops)[:r.IntN(stops)] {
				entries = append(entries, hublist.Entry{Stop: model.StopID(stop), Time: r32(r, 1+r.IntN(2)*70_000+10)})
			}
			lists.Add(hublist.Append(nil, entries)...)
			hubs = append(hubs, hublist.Hub{ID: id, Time: r32(r, 10)})
		}
		before, bound := someTimes(r, stops), someTimes(r, 1)[0]
		want, got, portable := slices.Clone(before), slices.Clone(before), slices.Clone(before)
		var wantSet, gotSet, portableSet Set
		for _, set := range []*Set{&wantSet, &gotSet, &portableSet} {
			set.Reset(stops)
			set.Add(3)
		}
		hublist.Relax(want, &lists, hubs, bound)
		for stop := range want {
			wantSet.AddIf(stop, want[stop] < before[stop])
		}
		Relax(gotSet, got, &lists, hubs, bound)
		relaxPortable(portableSet, portable, lists.Items, lists.Ends, hubs, bound)
		if !slices.Equal(got, want) || !slices.Equal(portable, want) || !slices.Equal(gotSet, wantSet) || !slices.Equal(portableSet, wantSet) {
			t.Fatalf("got %v, %x\nportable %v, %x\nwant %v, %x", got, gotSet, portable, portableSet, want, wantSet)
		}
	}
}

func TestRowsEqualThePortableCode(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	for range 300 {
		const rows = 5
		width := [...]int{1, 7, RowBlock, 3 * RowBlock}[r.IntN(4)]
		got, source, steps := someTimes(r, rows*width), someTimes(r, width), make([]Step, r.IntN(8))
		for i := range steps {
			steps[i] = Step{int32(r.IntN(rows)), r32(r, 10)}
		}
		want := slices.Clone(got)
		LowerRows(got, source, steps)
		LowerRowsPortable(want, source, steps)
		if !slices.Equal(got, want) {
			t.Fatalf("steps %v from %v:\ngot  %v\nwant %v", steps, source, got, want)
		}

		rowOf, label, bound := []int32{3, 0, 4, 4, 1}, make([]hublist.Hub, len(steps)), r32(r, 12)
		for i, step := range steps {
			label[i] = hublist.Hub{ID: hublist.HubID(step.Row), Time: step.Time}
		}
		met := slices.Clone(source)
		MeetRows(source, got, rowOf, label, bound)
		MeetRowsPortable(met, got, rowOf, label, bound)
		if !slices.Equal(source, met) {
			t.Fatalf("label %v up to %d:\ngot  %v\nwant %v", label, bound, source, met)
		}

		sorted, rank, high := slices.Sorted(slices.Values(source)), 1+r.IntN(width), someTimes(r, 1)[0]
		ranked := min(sorted[rank-1], high)
		if got, portable := OfRank(source, rank, sorted[0], high), OfRankPortable(source, rank, sorted[0], high); got != ranked || portable != ranked {
			t.Fatalf("rank %d of %v up to %d: got %d and %d, want %d", rank, sorted, high, got, portable, ranked)
		}
	}
}

func TestAnExtentCoversItsSet(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 3))
	for range 300 {
		places := Width * (1 + r.IntN(200))
		var set Set
		set.Reset(places)
		for range r.IntN(6) {
			set.Add([...]int{0, places - 1, r.IntN(places), r.IntN(places)}[r.IntN(4)])
		}
		var e Extent
		e.Cover(set, places)
		want, covered := slices.Collect(set.All()), 0
		for _, s := range e {
			covered += s.End - s.First
		}
		if got := slices.Collect(e.All(set)); !slices.Equal(got, want) || covered > 64*len(want) || len(e) > 0 && e[len(e)-1].End > places {
			t.Fatalf("%v of %d places holds %v, want %v", e, places, got, want)
		}
	}
}
