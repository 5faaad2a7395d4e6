package csa

import (
	"iter"
	"math/bits"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// batch is how many connections are sifted at once: one for each bit of a word.
const batch = 64

// column is an array of times, and a limit to compare them with. No time is negative.
type column struct {
	times []model.Seconds
	limit model.Seconds
}

// cut sets the limit.
func (c *column) cut(limit model.Seconds) { c.limit = max(limit, 0) }

// sieve picks out the few connections of a minute that can matter. Whether one does is unpredictable,
// so a batch is tested without a branch, on the times as they are before any of it is scanned.
type sieve struct {
	calls    []index.Call
	from, to column // per stop
	vehicle  column
	// stale is set by a scan that may have made a connection matter in the same minute.
	stale bool
}

func newSieve(t *index.Timetable, from, to, vehicle []model.Seconds) sieve {
	return sieve{calls: t.Calls.Items, from: column{times: from}, to: column{times: to}, vehicle: column{times: vehicle}}
}

// forward yields, in order, the connections that can be ridden and are not too late: the time of the stop
// left is below its limit or the vehicle's is not, and the time of the stop reached is not.
func (s *sieve) forward(list []index.Connection) iter.Seq[int] {
	return func(yield func(int) bool) {
		for first := 0; first < len(list); {
			end := min(first+batch, len(list))
			reached, late, missed := sift(s, list[first:end])
			for passed := (reached | ^missed&(1<<(end-first)-1)) &^ late; passed != 0; passed &= passed - 1 {
				i := first + bits.TrailingZeros64(passed)
				if !yield(i) {
					return
				}
				if s.stale {
					s.stale, end = false, i+1
					break
				}
			}
			first = end
		}
	}
}

// backward is the mirror image of forward.
func (s *sieve) backward(list []index.Connection) iter.Seq[int] {
	return func(yield func(int) bool) {
		for end := len(list); end > 0; {
			first := max(end-batch, 0)
			reached, late, seated := sift(s, list[first:end])
			for passed := reached & (seated | ^late); passed != 0; passed &^= 1 << (bits.Len64(passed) - 1) {
				i := first + bits.Len64(passed) - 1
				if !yield(i) {
					return
				}
				if s.stale {
					s.stale, first = false, i
					break
				}
			}
			end = first
		}
	}
}

// siftPortable takes from 1 to batch connections, and sets bit i of a result if that time of connection i is
// below its limit. One with a boarding rule always passes: a passenger may go through unseen, or be unable to get on later.
func siftPortable(s *sieve, list []index.Connection) (from, to, vehicle uint64) {
	below := func(c *column, i int) uint64 { return uint64(uint32(c.times[i]-c.limit) >> 31) }
	for i := len(list) - 1; i >= 0; i-- {
		c := list[i]
		from, to, vehicle = from<<1, to<<1, vehicle<<1|below(&s.vehicle, int(c.Vehicle()))
		if left, next := s.calls[c.Call()], s.calls[c.Call()+1]; (left|next)&(index.NoBoarding|index.NoAlighting) != 0 {
			from |= 1
		} else {
			from, to = from|below(&s.from, int(left.Stop())), to|below(&s.to, int(next.Stop()))
		}
	}
	return from, to, vehicle
}
