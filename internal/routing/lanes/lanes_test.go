package lanes

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/artifact/landmark"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

func randomTimes(r *rand.Rand, n int) []model.Seconds {
	times := make([]model.Seconds, n)
	for i := range times {
		times[i] = []model.Seconds{model.Seconds(r.IntN(8)), model.Seconds(r.IntN(100_000)), model.Never}[r.IntN(3)]
	}
	return times
}

func TestLowerEqualsAPlainLoop(t *testing.T) {
	for seed := range uint64(500) {
		r := rand.New(rand.NewPCG(seed, 0))
		n := Width * r.IntN(10)
		before, times, least := randomTimes(r, n), randomTimes(r, n), make([]landmark.Least, n)
		for i, time := range randomTimes(r, n) {
			least[i] = landmark.Cap(time)
		}
		delay, bound := model.Seconds(r.IntN(3)), randomTimes(r, 1)[0]
		want := slices.Clone(before)
		var wantFallen []int
		for i := range want {
			if times[i]+delay < min(want[i], bound-model.Seconds(least[i])) {
				want[i], wantFallen = times[i]+delay, append(wantFallen, i)
			}
		}
		for name, path := range map[string]func(Set, []model.Seconds, []model.Seconds, []landmark.Least, model.Seconds, model.Seconds) int{
			"native": Lower, "portable": lowerPortable,
		} {
			known, fallen := slices.Clone(before), make(Set, n/64+1)
			count := path(fallen, known, times, least, delay, bound)
			count += path(fallen, known, times, least, delay, bound) // which finds nothing more, and loses nothing
			if got := slices.Collect(fallen.All()); !slices.Equal(known, want) || !slices.Equal(got, wantFallen) || count != len(got) {
				t.Fatalf("seed %d, %s: %d have fallen, %v, to %v; want %v, to %v", seed, name, count, got, known, wantFallen, want)
			}
		}
	}
}

func TestBoardingEqualsAPlainLoop(t *testing.T) {
	for seed := range uint64(1000) {
		r := rand.New(rand.NewPCG(seed, 1))
		calls := []int{64, r.IntN(20), r.IntN(300)}[r.IntN(3)]
		b := Boarding{
			Reached: randomTimes(r, calls), Ready: randomTimes(r, calls), NextReady: randomTimes(r, calls),
			Step: 2*r.IntN(2) - 1, Closed: []index.Call{index.NoBoarding, index.NoAlighting}[r.IntN(2)],
			Waits: slices.Repeat([]model.Seconds{model.Never}, calls),
		}
		for i := range calls {
			b.Calls, b.Reached[i] = append(b.Calls, index.Call(r.IntN(100))), b.Reached[i]-1
		}
		b.Passed.Reset(calls)
		b.TestAll()
		for i, ready := range b.Ready {
			next := i + b.Step
			want := next >= 0 && next < calls && ready <= b.Reached[i] && (ready < b.NextReady[next] || b.Calls[next]&b.Closed != 0)
			if b.Passed.Has(i) != want || want && b.Waits[i] != ready || !want && b.Waits[i] < model.Never {
				t.Fatalf("seed %d: call %d passes: %t, and waits from %d; want %t, from %d", seed, i, b.Passed.Has(i), b.Waits[i], want, ready)
			}
		}
	}
}

func TestBelowEqualsAPlainLoop(t *testing.T) {
	var below Below
	for seed := range uint64(200) {
		r := rand.New(rand.NewPCG(seed, 0))
		times, bound := randomTimes(r, Width*r.IntN(10)), randomTimes(r, 1)[0]
		var want []int
		for i, time := range times {
			if time < bound {
				want = append(want, i)
			}
		}
		count := below.Find(times, bound)
		if got := slices.Collect(below.All()); !slices.Equal(got, want) || count != len(want) {
			t.Fatalf("seed %d: %d are below, %v; want %v", seed, count, got, want)
		}
	}
}
