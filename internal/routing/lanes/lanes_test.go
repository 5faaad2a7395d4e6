package lanes

import (
	"math/rand/v2"
	"slices"
	"testing"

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
		before, times, toGo := randomTimes(r, n), randomTimes(r, n), make([]landmark.Least, n)
		for i, time := range randomTimes(r, n) {
			toGo[i] = landmark.Cap(time)
		}
		delay, bound := model.Seconds(r.IntN(3)), randomTimes(r, 1)[0]
		want := slices.Clone(before)
		var wantFallen []int
		for i := range want {
			if times[i]+delay < min(want[i], bound-model.Seconds(toGo[i])) {
				want[i], wantFallen = times[i]+delay, append(wantFallen, i)
			}
		}
		for name, path := range map[string]func(Set, []model.Seconds, []model.Seconds, []landmark.Least, model.Seconds, model.Seconds) int{
			"native": Lower, "portable": lowerPortable,
		} {
			known, fallen := slices.Clone(before), slices.Repeat(Set{0x5a5a}, n/Width)
			count := path(fallen, known, times, toGo, delay, bound)
			if got := slices.Collect(fallen.All()); !slices.Equal(known, want) || !slices.Equal(got, wantFallen) || count != len(got) {
				t.Fatalf("seed %d, %s: %d have fallen, %v, to %v; want %v, to %v", seed, name, count, got, known, wantFallen, want)
			}
		}
	}
}
