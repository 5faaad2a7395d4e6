package csa

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// randomSieve returns a sieve, a minute of up to a few batches, its start, and a function that draws all times anew.
func randomSieve(seed uint64) (s *sieve, list []index.Connection, start model.Seconds, redraw func()) {
	const stops, calls = 20, 60
	r := rand.New(rand.NewPCG(seed, 0))
	s, start = &sieve{change: model.Seconds(r.IntN(3) * 20)}, model.Seconds(r.IntN(200)-59)
	s.from.times, s.to.times = make([]model.Seconds, stops), make([]model.Seconds, stops)
	for range calls {
		s.calls = append(s.calls, index.CallAt(model.StopID(r.IntN(stops)))|index.Call(max(r.IntN(40)-36, 0)))
	}
	list = make([]index.Connection, []int{0, 1, batch - 1, batch, batch + 1, 2 * batch, r.IntN(4 * batch)}[r.IntN(7)])
	for i := range list {
		list[i] = index.NewConnection(model.Seconds(r.IntN(60)), index.LongRide, index.CallID(r.IntN(calls-1)), index.MaxVehicles-1)
	}
	slices.Sort(list)
	redraw = func() {
		for _, times := range [][]model.Seconds{s.from.times, s.to.times} {
			for i := range times {
				times[i] = []model.Seconds{max(start+model.Seconds(r.IntN(110)-45), 0), 0, model.Never}[r.IntN(3)]
			}
		}
	}
	redraw()
	return s, list, start, redraw
}

// matters is the definition of the sieve, for a connection that leaves at some time from first to last.
func matters(s *sieve, c index.Connection, first, last model.Seconds) bool {
	from, to := s.calls[c.Call()], s.calls[c.Call()+1]
	ruled := from != index.CallAt(from.Stop()) || to != index.CallAt(to.Stop())
	return ruled || s.from.times[from.Stop()] <= last && s.to.times[to.Stop()]+s.change >= first
}

func TestTheSievePassesWhatMattersWhileTimesChange(t *testing.T) {
	for seed := range uint64(1000) {
		s, list, start, redraw := randomSieve(seed)
		passed, at, step := s.forward(list, start), 0, 1
		if seed%2 == 1 {
			passed, at, step = s.backward(list, start), len(list)-1, -1
		}
		skipTo := func(end int) {
			for ; at != end && 0 <= at && at < len(list); at += step {
				if departure := start + list[at].Second(); matters(s, list[at], departure, departure) {
					t.Fatalf("seed %d: connection %d should have passed", seed, at)
				}
			}
		}
		for got := range passed {
			if skipTo(got); at != got || !matters(s, list[got], start, start+index.Minute-1) {
				t.Fatalf("seed %d: connection %d should not have passed", seed, got)
			}
			if at += step; uint64(got)%20 == seed/2%40 {
				redraw()
				s.stale = true
			}
		}
		skipTo(-1)
	}
}

func TestSiftEqualsThePortableOne(t *testing.T) {
	for seed := range uint64(500) {
		s, list, start, _ := randomSieve(seed)
		for part := range slices.Chunk(list, batch) {
			if got, want := s.sift(part, start), siftPortable(s, part); got != want {
				t.Fatalf("seed %d: got %x, want %x", seed, got, want)
			}
		}
	}
}
