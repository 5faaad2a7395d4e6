package raptor

import (
	"iter"
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/lanes"
	"github.com/hubwalk/hubwalk/internal/routing/search"
)

// noRide is the last ride of a traveller who has only walked.
const noRide = search.NoLabel

// mcLabel is a partial journey. Its number of rides is the round that made it.
type mcLabel struct {
	time, walk model.Seconds
	last       search.LabelID // its last ride
}

// after returns the label at the end of a walk.
func (l mcLabel) after(walk model.Seconds) mcLabel {
	return mcLabel{l.time + walk, l.walk + walk, l.last}
}

// bags holds many Pareto sets over time and walk in one array. Each is in the order in which it was filled.
type bags struct {
	spans   []span
	labels  []mcLabel
	used    []int32   // the bags that are not empty
	changed lanes.Set // the bags that have gained a label
}

type span struct{ start, size, room int32 }

const firstRoom = 4

func (b *bags) reset(n int) {
	for _, bag := range b.used {
		b.spans[bag] = span{}
	}
	if b.labels, b.used = b.labels[:0], b.used[:0]; len(b.spans) < n {
		b.spans = make([]span, n)
	}
	b.changed.Reset(n)
}

func (b *bags) at(bag int32) []mcLabel {
	s := &b.spans[bag]
	return b.labels[s.start : s.start+s.size]
}

// add puts a label in place of those that it dominates, unless it is dominated itself.
func (b *bags) add(bag int32, l mcLabel) bool {
	// Without an early exit there is no branch to mispredict, and bags are short.
	worse := model.Seconds(-1)
	for _, other := range b.at(bag) {
		worse &= (l.time - other.time) | (l.walk - other.walk)
	}
	if worse >= 0 {
		return false
	}
	b.insert(bag, l)
	return true
}

func (b *bags) insert(bag int32, l mcLabel) {
	s := &b.spans[bag]
	if s.size == s.room {
		b.grow(bag)
	}
	labels, kept := b.labels[s.start:s.start+s.size+1], 0
	for _, other := range labels[:s.size] {
		labels[kept] = other
		kept += int(uint32((other.time-l.time)|(other.walk-l.walk)) >> 31) // if better in either
	}
	labels[kept], s.size = l, int32(kept+1)
	b.changed.Add(int(bag))
}

// grow moves a full bag to the end of the array, where it has more room.
func (b *bags) grow(bag int32) {
	s, old := &b.spans[bag], b.at(bag)
	if s.room == 0 {
		b.used = append(b.used, bag)
	}
	s.start, s.room = int32(len(b.labels)), max(2*s.room, firstRoom)
	b.labels = slices.Grow(b.labels, int(s.room))[:s.start+s.room]
	copy(b.labels[s.start:], old)
}

// since yields the labels of the changed bags whose last ride is first or later, bag by bag.
func (b *bags) since(first search.LabelID) iter.Seq2[int32, mcLabel] {
	return func(yield func(int32, mcLabel) bool) {
		for bag := range b.changed.All() {
			labels := b.at(int32(bag))
			for j := len(labels) - 1; j >= 0 && labels[j].last >= first; j-- {
				if !yield(int32(bag), labels[j]) {
					return
				}
			}
		}
	}
}

// walkStep is the resolution of deadlines, in seconds of walk.
const walkStep = 16

// deadlines is the target's bag as a table, for target pruning in one look-up. It errs on the late side.
type deadlines [1024]model.Seconds

// after returns the time from which the target's bag dominates any journey that has walked this much.
func (d *deadlines) after(walk model.Seconds) model.Seconds {
	return d[min(uint(walk)/walkStep, uint(len(d)-1))]
}

func (d *deadlines) add(time, walk model.Seconds) {
	for i := int(walk+walkStep-1) / walkStep; i < len(d) && d[i] > time; i++ {
		d[i] = time
	}
}
