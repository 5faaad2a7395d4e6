package csa

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// randomSieve returns a sieve, a list of up to a few batches, and a function that draws all times anew.
func randomSieve(seed uint64) (s *sieve, list []index.Connection, redraw func()) {
	const stops, calls, vehicles = 20, 60, 30
	r := rand.New(rand.NewPCG(seed, 0))
	s = &sieve{}
	s.from.times, s.to.times, s.vehicle.times = make([]model.Seconds, stops), make([]model.Seconds, stops), make([]model.Seconds, vehicles)
	for range calls {
		s.calls = append(s.calls, index.CallAt(model.StopID(r.IntN(stops)))|index.Call(max(r.IntN(40)-36, 0)))
	}
	list = make([]index.Connection, []int{0, 1, batch - 1, batch, batch + 1, 2 * batch, r.IntN(4 * batch)}[r.IntN(7)])
	for i := range list {
		list[i] = index.NewConnection(59, index.LongRide, index.CallID(r.IntN(calls-1)), index.VehicleID(r.IntN(vehicles)))
	}
	redraw = func() {
		for _, c := range []*column{&s.from, &s.to, &s.vehicle} {
			c.cut(model.Seconds(r.IntN(100) - 10))
			for i := range c.times {
				c.times[i] = []model.Seconds{0, max(c.limit-1, 0), c.limit, model.Never}[r.IntN(4)]
			}
		}
	}
	redraw()
	return s, list, redraw
}

// passes is the definition of the sieve.
func passes(s *sieve, c index.Connection, backward bool) bool {
	from, to := s.calls[c.Call()], s.calls[c.Call()+1]
	if from != index.CallAt(from.Stop()) || to != index.CallAt(to.Stop()) {
		return true
	}
	reached, inTime := s.from.times[from.Stop()] < s.from.limit, s.to.times[to.Stop()] >= s.to.limit
	if backward {
		return reached && (inTime || s.vehicle.times[c.Vehicle()] < s.vehicle.limit)
	}
	return inTime && (reached || s.vehicle.times[c.Vehicle()] >= s.vehicle.limit)
}

func TestTheSieveEqualsItsDefinitionWhileTimesChange(t *testing.T) {
	for seed := range uint64(1000) {
		s, list, redraw := randomSieve(seed)
		backward, passed, at, step := seed%2 == 1, s.forward(list), 0, 1
		if backward {
			passed, at, step = s.backward(list), len(list)-1, -1
		}
		next := func() int {
			for ; 0 <= at && at < len(list); at += step {
				if passes(s, list[at], backward) {
					return at
				}
			}
			return -1
		}
		for got := range passed {
			if want := next(); got != want {
				t.Fatalf("seed %d: got connection %d, want %d", seed, got, want)
			}
			if at += step; uint64(got)%20 == seed/2%40 {
				redraw()
				s.stale = true
			}
		}
		if missed := next(); missed >= 0 {
			t.Fatalf("seed %d: connection %d should have passed", seed, missed)
		}
	}
}

func TestSiftEqualsThePortableOne(t *testing.T) {
	for seed := range uint64(500) {
		s, list, _ := randomSieve(seed)
		for part := range slices.Chunk(list, batch) {
			var got, want [3]uint64
			got[0], got[1], got[2] = sift(s, part)
			if want[0], want[1], want[2] = siftPortable(s, part); got != want {
				t.Fatalf("seed %d: got %x, want %x", seed, got, want)
			}
		}
	}
}
