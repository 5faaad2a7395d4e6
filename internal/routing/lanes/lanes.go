// Package lanes compares whole arrays of times, 16 at once. It is cheaper to find out afterwards which stops or hubs
// a round has improved than to keep a list while walking to them.
package lanes

import (
	"github.com/hubwalk/hubwalk/internal/artifact/landmark"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/scratch"
)

// Width is the number of times in a block.
const Width = 16

// Lower brings each of known down to its time plus a delay, wherever that and its lower bound add up to less than a bound.
// It adds those places to fallen, and returns their number. The times must fill whole blocks.
func Lower(fallen Set, known, times []model.Seconds, least []landmark.Least, delay, bound model.Seconds) int {
	n := len(times)
	return lower(fallen[:(n+63)/64], known[:n], times[:n], least[:n], delay, bound)
}

// Below is the set of the places whose time is below a bound. Its memory is reused.
type Below struct {
	Set
	known []model.Seconds
	zeros []landmark.Least
}

// Find makes it that of some times, and returns its size. The times must fill whole blocks.
func (b *Below) Find(times []model.Seconds, bound model.Seconds) int {
	b.Reset(len(times))
	b.known, b.zeros = scratch.Fill(b.known, len(times), bound), scratch.Sized(b.zeros, len(times))
	return Lower(b.Set, b.known, times, b.zeros, 0, bound)
}

func lowerPortable(fallen Set, known, times []model.Seconds, least []landmark.Least, delay, bound model.Seconds) (count int) {
	for i, time := range times {
		if time += delay; time < known[i] && time+least[i].Seconds() < bound {
			known[i] = time
			fallen.Add(i)
			count++
		}
	}
	return count
}
