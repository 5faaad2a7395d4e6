// Package lanes compares whole arrays of times, 16 at once. It is cheaper to find out afterwards which stops or hubs
// a round has improved than to keep a list while walking to them.
package lanes

import (
	"github.com/hubwalk/hubwalk/internal/artifact/landmark"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// Width is the number of times in a block.
const Width = 16

// Lower brings each of known down to its time plus a delay, wherever that and its lower bound add up to less than a bound.
// It adds those places to fallen, and returns their number. The times must fill whole blocks.
func Lower(fallen Set, known, times []model.Seconds, least []landmark.Least, delay, bound model.Seconds) int {
	n := len(times)
	return lower(fallen[:(n+63)/64], known[:n], times[:n], least[:n], delay, bound)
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
