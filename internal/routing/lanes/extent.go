package lanes

import (
	"iter"

	"github.com/hubwalk/hubwalk/internal/artifact/landmark"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// Extent is the parts of an array in which a set has places. A pass over those alone costs as much in a large
// network as in a small one.
type Extent []Stretch

// Stretch is the places from First, which starts a word of a set, to before End.
type Stretch struct{ First, End int }

// Cover makes it the extent of a set of so many places, and keeps its memory.
func (e *Extent) Cover(s Set, places int) {
	*e = (*e)[:0]
	for i := 0; i < len(s); i++ {
		for i+8 < len(s) && isEmpty((*[8]uint64)(s[i:])) {
			i += 8
		}
		first := i
		for i < len(s) && s[i] != 0 {
			i++
		}
		if i > first {
			*e = append(*e, Stretch{64 * first, min(64*i, places)})
		}
	}
}

func isEmpty(w *[8]uint64) bool { return w[0]|w[1]|w[2]|w[3]|w[4]|w[5]|w[6]|w[7] == 0 }

// Of returns the words of a set that the stretch covers. Their places count from First.
func (s Stretch) Of(set Set) Set { return set[s.First/64 : (s.End+63)/64] }

// Lower is the package's, within the extent.
func (e Extent) Lower(fallen Set, known, times []model.Seconds, least []landmark.Least, delay, bound model.Seconds) (count int) {
	for _, s := range e {
		count += Lower(s.Of(fallen), known[s.First:], times[s.First:s.End], least[s.First:], delay, bound)
	}
	return count
}

// Clear empties a set within the extent.
func (e Extent) Clear(set Set) {
	for _, s := range e {
		clear(s.Of(set))
	}
}

// All yields the places of a set within the extent, in order.
func (e Extent) All(set Set) iter.Seq[int] {
	return func(yield func(int) bool) {
		for _, s := range e {
			for place := range s.Of(set).All() {
				if !yield(s.First + place) {
					return
				}
			}
		}
	}
}
