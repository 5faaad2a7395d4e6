package lanes

import (
	"iter"
	"math/bits"
	"slices"
)

// Set holds a bit for each of some places.
type Set []uint64

// Reset makes it the empty set of so many places, and keeps its memory.
func (s *Set) Reset(places int) {
	*s = slices.Grow((*s)[:0], places/64+1)[:places/64+1]
	clear(*s)
}

// Add puts a place in the set.
func (s Set) Add(i int) { s[uint(i)/64] |= 1 << (uint(i) % 64) }

// Remove takes a place out of the set.
func (s Set) Remove(i int) { s[uint(i)/64] &^= 1 << (uint(i) % 64) }

// AddIf is Add on a condition that no processor could predict.
func (s Set) AddIf(i int, condition bool) {
	var bit uint64
	if condition {
		bit = 1
	}
	s[uint(i)/64] |= bit << (uint(i) % 64)
}

// Has reports whether a place is in the set.
func (s Set) Has(i int) bool { return s[uint(i)/64]>>(uint(i)%64)&1 != 0 }

// All yields the places in order.
func (s Set) All() iter.Seq[int] {
	return func(yield func(int) bool) {
		for i, word := range s {
			for ; word != 0; word &= word - 1 {
				if !yield(64*i + bits.TrailingZeros64(word)) {
					return
				}
			}
		}
	}
}

// Spans yields the first and the last place that the set has in each block.
func (s Set) Spans() iter.Seq2[int, int] {
	return func(yield func(first, last int) bool) {
		for i, word := range s {
			for word != 0 {
				first := bits.TrailingZeros64(word)
				block := word & ((1<<Width - 1) << (first / Width * Width % 64))
				if word ^= block; !yield(64*i+first, 64*i+bits.Len64(block)-1) {
					return
				}
			}
		}
	}
}

// Next returns the set's first place from one on, or end if it has none before that.
func (s Set) Next(from, end int) int {
	for ; from < end; from = (from | 63) + 1 {
		if word := s[uint(from)/64] >> (uint(from) % 64); word != 0 {
			return min(from+bits.TrailingZeros64(word), end)
		}
	}
	return end
}

// Previous is Next, going down.
func (s Set) Previous(from, end int) int {
	for ; from > end; from = from&^63 - 1 {
		if word := s[uint(from)/64] << (^uint(from) % 64); word != 0 {
			return max(from-bits.LeadingZeros64(word), end)
		}
	}
	return end
}
