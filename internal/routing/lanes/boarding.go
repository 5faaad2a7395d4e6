package lanes

import (
	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// Boarding tests at which calls it may be worth getting on: someone is ready there by when the call is due,
// and before the next call is reached. All its arrays have a place for each call.
type Boarding struct {
	Calls               []index.Call
	Due, Ready, Reached []model.Seconds
	Step                int        // to the next call: 1 or -1
	Closed              index.Call // the rule for which a next call counts as never reached

	Passed Set
	Waits  []model.Seconds // gains the Ready of each call that passes; the others keep theirs, or get one after any Due
}

// Test tests one call.
func (b *Boarding) Test(call int) {
	ready, next := b.Ready[call], call+b.Step
	if ready <= b.Due[call] && uint(next) < uint(len(b.Calls)) && (ready < b.Reached[next] || b.Calls[next]&b.Closed != 0) {
		b.Passed.Add(call)
		b.Waits[call] = ready
	}
}

// TestAll tests all calls. Passed must be empty.
func (b *Boarding) TestAll() {
	n := len(b.Calls)
	b.Due, b.Ready, b.Reached, b.Passed, b.Waits = b.Due[:n], b.Ready[:n], b.Reached[:n], b.Passed[:n/64+1], b.Waits[:n]
	// The vector code takes eight calls at a time, and reads one to either side.
	first := min(8, n)
	end := max(first, (n-1)&^7)
	b.testEach(0, first)
	testEights(b, first, end)
	b.testEach(end, n)
}

func (b *Boarding) testEach(first, end int) {
	due, ready := b.Due[:end], b.Ready[:end]
	for call := uint(first); call < uint(len(due)); call++ {
		if ready[call] <= due[call] { // seldom
			b.Test(int(call))
		}
	}
}
