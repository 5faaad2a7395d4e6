package lanes

import (
	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// Boarding tests at which calls it may be worth getting on: someone is ready there by the call's reached time, and
// before anyone is ready at the next call. All its arrays have a place for each call.
type Boarding struct {
	Calls                     []index.Call
	Reached, Ready, NextReady []model.Seconds
	Step                      int        // to the next call: 1 or -1
	Closed                    index.Call // the rule for which a next call counts as one where nobody is ready

	Passed Set
	Waits  []model.Seconds // gains the Ready of each call that passes; the others keep theirs, or get one after any reached time
}

// Test tests one call.
func (b *Boarding) Test(call int) {
	ready, next := b.Ready[call], call+b.Step
	if ready <= b.Reached[call] && uint(next) < uint(len(b.Calls)) && (ready < b.NextReady[next] || b.Calls[next]&b.Closed != 0) {
		b.Passed.Add(call)
		b.Waits[call] = ready
	}
}

// TestSome tests some calls at which someone is ready by the reached time, and returns those that pass in their memory.
func (b *Boarding) TestSome(calls []index.CallID) []index.CallID {
	n, ready, last := 0, b.Ready, len(b.Calls)-1
	for _, call := range calls {
		// This is Test without a branch, since about half of them pass. The very last call may pass, to no harm.
		next := min(max(int(call)+b.Step, 0), last)
		calls[n] = call
		n += int((uint32(ready[call]-b.NextReady[next]) | -uint32(b.Calls[next]&b.Closed)) >> 31)
	}
	for _, call := range calls[:n] {
		b.Passed.Add(int(call))
		b.Waits[call] = ready[call]
	}
	return calls[:n]
}

// TestAll tests all calls. Passed must be empty.
func (b *Boarding) TestAll() {
	n := len(b.Calls)
	b.Reached, b.Ready, b.NextReady, b.Passed, b.Waits = b.Reached[:n], b.Ready[:n], b.NextReady[:n], b.Passed[:n/64+1], b.Waits[:n]
	// The vector code takes eight calls at a time, and reads one to either side.
	first := min(8, n)
	end := max(first, (n-1)&^7)
	b.testEach(0, first)
	testEights(b, first, end)
	b.testEach(end, n)
}

func (b *Boarding) testEach(first, end int) {
	reached, ready := b.Reached[:end], b.Ready[:end]
	for call := uint(first); call < uint(len(reached)); call++ {
		if ready[call] <= reached[call] { // seldom
			b.Test(int(call))
		}
	}
}
