package lanes

import (
	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// Boarding tests at which calls it may be worth getting on: someone is ready there by when the call is due,
// and before the stop of the next call is reached.
type Boarding struct {
	Calls          []index.Call
	Due            []model.Seconds // per call
	Ready, Reached []model.Seconds // per stop
	Step           int             // to the next call: 1 or -1
	Closed         index.Call      // the rule for which a next call counts as never reached
}

// Test returns 1 if a call passes, and otherwise 0.
func (b *Boarding) Test(call int) uint64 {
	ready := b.Ready[b.Calls[call].Stop()]
	if ready > b.Due[call] || uint(call+b.Step) >= uint(len(b.Calls)) {
		return 0
	}
	if next := b.Calls[call+b.Step]; next&b.Closed == 0 && b.Reached[next.Stop()] <= ready {
		return 0
	}
	return 1
}

// TestAll sets a bit for each call that passes. The set must be empty, and have room for all.
func (b *Boarding) TestAll(set []uint64) {
	// The vector code takes eight calls at a time, and reads one to either side.
	first := min(8, len(b.Calls))
	end := max(first, (len(b.Calls)-1)&^7)
	b.testEach(set, 0, first)
	testEights(b, set[:(len(b.Calls)+63)/64], first, end)
	b.testEach(set, end, len(b.Calls))
}

func (b *Boarding) testEach(set []uint64, first, end int) {
	calls, due, ready := b.Calls[:end], b.Due[:end], b.Ready
	for call := uint(first); call < uint(len(calls)); call++ {
		if ready[calls[call].Stop()] <= due[call] { // seldom
			set[call/64] |= b.Test(int(call)) << (call % 64)
		}
	}
}
