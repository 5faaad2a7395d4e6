// Package lanes compares whole arrays of times, 16 at once. It is cheaper to find out afterwards which stops or hubs
// a round has improved than to keep a list while walking to them.
package lanes

import (
	"iter"
	"math/bits"

	"github.com/hubwalk/hubwalk/internal/artifact/landmark"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// Width is the number of times in a block.
const Width = 16

// Set holds a bit for each place of some blocks.
type Set []uint16

// Add puts a place in the set.
func (s Set) Add(i int) { s[uint(i)/Width] |= 1 << (uint(i) % Width) }

// Has reports whether a place is in the set.
func (s Set) Has(i int) bool { return s[uint(i)/Width]>>(uint(i)%Width)&1 != 0 }

// All yields the places in order.
func (s Set) All() iter.Seq[int] {
	return func(yield func(int) bool) {
		for block := 0; block < len(s); block += 4 {
			word := uint64(0)
			for i, lanes := range s[block:min(block+4, len(s))] {
				word |= uint64(lanes) << (Width * i)
			}
			for ; word != 0; word &= word - 1 {
				if !yield(block*Width + bits.TrailingZeros64(word)) {
					return
				}
			}
		}
	}
}

// Lower brings each of known down to its time plus a delay, wherever that and its toGo add up to less than a bound.
// It adds those places to fallen, and returns their number. The arrays must cover all of fallen's blocks.
func Lower(fallen Set, known, times []model.Seconds, toGo []landmark.Least, delay, bound model.Seconds) int {
	n := len(fallen) * Width
	return lower(fallen, known[:n], times[:n], toGo[:n], delay, bound)
}

func lowerPortable(fallen Set, known, times []model.Seconds, toGo []landmark.Least, delay, bound model.Seconds) (count int) {
	for i, time := range times {
		if time += delay; time < known[i] && time+toGo[i].Seconds() < bound {
			known[i] = time
			fallen.Add(i)
			count++
		}
	}
	return count
}
