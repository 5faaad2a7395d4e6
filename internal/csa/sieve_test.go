package csa

import (
	"math/rand/v2"
	"testing"

	"github.com/hubwalk/hubwalk/internal/index"
	"github.com/hubwalk/hubwalk/internal/model"
)

func TestTheSieveEqualsItsDefinition(t *testing.T) {
	const stops, calls = 20, 60
	for seed := range uint64(500) {
		r := rand.New(rand.NewPCG(seed, 0))
		s := sieve{boarding: model.Seconds(r.IntN(3))}
		s.turnTo(model.Seconds(r.IntN(100) - 59))
		for range stops {
			s.earliest = append(s.earliest, []model.Seconds{0, s.end - 1, s.end, model.Never}[r.IntN(4)])
			s.latest = append(s.latest, []model.Seconds{-model.Never, s.early, s.early + 1, model.Never}[r.IntN(4)])
		}
		for range calls {
			s.calls = append(s.calls, index.CallAt(model.StopID(r.IntN(stops)))|index.Call(max(r.IntN(20)-16, 0)))
		}
		list := make([]index.Connection, r.IntN(30))
		for i := range list {
			list[i] = index.NewConnection(59, index.LongRide, index.CallID(r.IntN(calls-1)), index.MaxVehicles-1)
		}
		passes := func(i int) bool {
			from, to := s.calls[list[i].Call()], s.calls[list[i].Call()+1]
			return from&index.NoAlighting != 0 || to&index.NoBoarding != 0 || s.earliest[from.Stop()] < s.end && s.latest[to.Stop()] > s.early
		}
		for start := -1; start <= len(list); start++ {
			for _, step := range []int{1, -1} {
				want := start
				for want >= 0 && want < len(list) && !passes(want) {
					want += step
				}
				if fast, portable := next(&s, list, start, step), nextPortable(&s, list, start, step); fast != want || portable != want {
					t.Fatalf("seed %d, from %d by %d: got %d and, portably, %d; want %d", seed, start, step, fast, portable, want)
				}
			}
		}
	}
}
