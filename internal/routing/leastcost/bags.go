package leastcost

import (
	"iter"

	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/bag"
	"github.com/hubwalk/hubwalk/internal/routing/route"
)

// label is the end of a journey, from some place and time on.
type label struct {
	cost       Cost
	time, walk model.Seconds
	last       route.RideID  // the ride that the search has made last
	reach      model.Seconds // at a hub: the further walk from which it cannot be completed
}

// bags are Pareto sets over time and cost, and also over walk if the request limits that.
type bags struct {
	bag.Store[label]
	limited bool
}

func (b *bags) reset(n int, maxWalk model.Seconds) {
	b.Reset(n)
	b.limited = maxWalk < model.Never
}

func (b *bags) dominates(l, other *label) bool {
	return l.time <= other.time && l.cost <= other.cost && (!b.limited || l.walk <= other.walk)
}

// dominate reports whether a label of a bag is no worse than another.
func (b *bags) dominate(bag int32, l label) bool {
	labels := b.At(bag)
	for i := range labels {
		if b.dominates(&labels[i], &l) {
			return true
		}
	}
	return false
}

// add puts a label in place of those that it dominates, unless it is dominated itself.
func (b *bags) add(to int32, l label) bool {
	if b.dominate(to, l) {
		return false
	}
	labels, kept := b.Open(to), 0
	for i := range len(labels) - 1 {
		if !b.dominates(&l, &labels[i]) {
			labels[kept] = labels[i]
			kept++
		}
	}
	labels[kept] = l
	b.Close(to, kept+1)
	return true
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
