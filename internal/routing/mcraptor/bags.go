package mcraptor

import (
	"iter"

	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/bag"
	"github.com/hubwalk/hubwalk/internal/routing/route"
)

// label is a partial journey. Its number of rides is the round that made it.
type label struct {
	time, walk model.Seconds
	last       route.RideID
}

// after returns the label at the end of a walk.
func (l label) after(walk model.Seconds) label { return label{l.time + walk, l.walk + walk, l.last} }

// bags are Pareto sets over time and walk.
type bags struct{ bag.Store[label] }

// dominate reports whether a label of a bag is no worse than another.
func (b *bags) dominate(bag int32, l label) bool {
	// Without an early exit there is no branch to mispredict, and bags are short.
	better := model.Seconds(-1) // negative while l is better than each in one way
	for _, other := range b.At(bag) {
		better &= (l.time - other.time) | (l.walk - other.walk)
	}
	return better >= 0
}

// add puts a label in place of those that it dominates, unless it is dominated itself.
func (b *bags) add(to int32, l label) bool {
	if b.dominate(to, l) {
		return false
	}
	b.insert(to, l)
	return true
}

func (b *bags) insert(to int32, l label) {
	labels, kept := b.Open(to), 0
	for _, other := range labels[:len(labels)-1] {
		labels[kept] = other
		kept += int(uint32((other.time-l.time)|(other.walk-l.walk)) >> 31) // if better in either
	}
	labels[kept] = l
	b.Close(to, kept+1)
}

// since yields the labels of the changed bags whose last ride is first or later, bag by bag.
func (b *bags) since(first route.RideID) iter.Seq2[int32, label] {
	return func(yield func(int32, label) bool) {
		for changed := range b.Changed.All() {
			labels := b.At(int32(changed))
			for i := len(labels) - 1; i >= 0 && labels[i].last >= first; i-- {
				if !yield(int32(changed), labels[i]) {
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
