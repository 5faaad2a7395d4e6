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
		for id := range hublist.HubID(3) {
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
		for _, hub := range hubs {
			relaxListPortable(portableSet, portable, lists.At(int(hub.ID)), hub.Time, bound)
		}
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
		limit := someTimes(r, 1)[0]
		count := len(slices.DeleteFunc(slices.Clone(source), func(time model.Seconds) bool { return time > limit }))
		if got, portable := CountUpTo(source, limit), CountUpToPortable(source, limit); got != count || portable != count {
			t.Fatalf("%d and %d of %v are up to %d, want %d", got, portable, source, limit, count)
		}
	}
}
