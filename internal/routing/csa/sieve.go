package csa

import (
	"iter"
	"math"
	"math/bits"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/base/tuning"
	"github.com/hubwalk/hubwalk/internal/routing/search"
)

// batch is how many connections are sifted at once: one for each bit of a word.
const batch = 64

// column is a time for each stop, and a limit to compare them with. No time is negative.
type column struct {
	times []model.Seconds
	limit model.Seconds
}

// sieve is the speed-up of that name. It picks out the few connections of a minute that can matter. Whether one does is unpredictable,
// so a batch is tested without a branch, on the times as they are before any of it is scanned.
//
// A connection matters only if the time of the stop that it leaves is not after its departure, and that of the stop it
// reaches is at most a change before. Who is aboard need not be asked: a scan brings the stops of its rides within both.
type sieve struct {
	calls    []index.Call
	from, to column
	change   model.Seconds // the longest that one takes at a stop, with the slack
	// stale is set by a scan that has moved a time across its limit, and so may have made more of the batch matter.
	stale bool
	off   bool

	own struct { // the change times of the stops that have their own, found once
		known       bool
		least, most model.Seconds
	}
}

func (s *sieve) reset(r *search.Request, calls []index.Call, from, to []model.Seconds) {
	if own := &s.own; !own.known {
		own.known, own.least = true, model.Never
		for _, change := range r.Timetable.Change {
			if change != model.DefaultChange {
				own.least, own.most = min(own.least, change), max(own.most, change)
			}
		}
	}
	s.calls, s.from.times, s.to.times, s.change = calls, from, to, r.Slack+max(r.Change, s.own.most)
	s.off = !r.Switches.Use(tuning.Sieve)
}

// sift returns a bit for each connection of a batch that may matter. Their minute begins at start.
func (s *sieve) sift(list []index.Connection, start model.Seconds) uint64 {
	s.from.limit, s.to.limit = max(start+list[len(list)-1].Second()+1, 0), max(start+list[0].Second()-s.change, 0)
	s.stale = false
	if s.off {
		return math.MaxUint64 >> (batch - len(list))
	}
	return sift(s, list)
}

// forward yields those of a minute, in order.
func (s *sieve) forward(list []index.Connection, start model.Seconds) iter.Seq[int] {
	return func(yield func(int) bool) {
		for first := 0; first < len(list); {
			end := min(first+batch, len(list))
			for passed := s.sift(list[first:end], start); passed != 0; passed &= passed - 1 {
				i := first + bits.TrailingZeros64(passed)
				if !yield(i) {
					return
				}
				if s.stale && !s.off {
					end = i + 1
					break
				}
			}
			first = end
		}
	}
}

// backward is the mirror image of forward.
func (s *sieve) backward(list []index.Connection, start model.Seconds) iter.Seq[int] {
	return func(yield func(int) bool) {
		for end := len(list); end > 0; {
			first := max(end-batch, 0)
			for passed := s.sift(list[first:end], start); passed != 0; passed &^= 1 << (bits.Len64(passed) - 1) {
				i := first + bits.Len64(passed) - 1
				if !yield(i) {
					return
				}
				if s.stale && !s.off {
					first = i
					break
				}
			}
			end = first
		}
	}
}

// siftPortable takes from 1 to batch connections, and sets bit i if connection i leaves a stop whose time is below its limit
// for one whose time is not. One with a boarding rule always passes: a passenger may go through unseen, or be unable to get on later.
func siftPortable(s *sieve, list []index.Connection) (passed uint64) {
	below := func(c *column, call index.Call) uint64 { return uint64(uint32(c.times[call.Stop()]-c.limit) >> 31) }
	for i := len(list) - 1; i >= 0; i-- {
		left, next := s.calls[list[i].Call()], s.calls[list[i].Call()+1]
		passed <<= 1
		if (left|next)&(index.NoBoarding|index.NoAlighting) != 0 {
			passed |= 1
		} else {
			passed |= below(&s.from, left) &^ below(&s.to, next)
		}
	}
	return passed
}
