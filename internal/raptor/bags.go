package raptor

import (
	"slices"

	"github.com/hubwalk/hubwalk/internal/model"
	"github.com/hubwalk/hubwalk/internal/search"
)

// noRide is the last ride of a traveller who has only walked.
const noRide search.LabelID = -1

// mcLabel is a partial journey. Its number of rides is the round that made it.
type mcLabel struct {
	time, walk model.Seconds
	last       search.LabelID // its last ride
}

// bags holds many Pareto sets over time and walk in one array. Each is in order of walk, so the latest comes first.
type bags struct {
	spans   []span
	labels  []mcLabel
	changed []int32 // the bags that have gained a label, each once
}

type span struct {
	start, size, room int32
	changed           bool
}

func (b *bags) reset(n int) {
	b.spans, b.labels, b.changed = search.Fill(b.spans, n, span{}), b.labels[:0], b.changed[:0]
}

func (b *bags) at(bag int32) []mcLabel {
	s := &b.spans[bag]
	return b.labels[s.start : s.start+s.size]
}

// dominates reports whether a bag has a label that is no later and has walked no more.
func (b *bags) dominates(bag int32, time, walk model.Seconds) bool {
	// Without an early exit there is no branch to mispredict, and bags are short.
	worse := model.Seconds(-1)
	for _, l := range b.at(bag) {
		worse &= (time - l.time) | (walk - l.walk)
	}
	return worse >= 0
}

// insert adds a label that the bag does not dominate, in place of those that it dominates.
func (b *bags) insert(bag int32, l mcLabel) {
	s := &b.spans[bag]
	if s.size == s.room {
		old := b.at(bag)
		s.start, s.room = int32(len(b.labels)), max(4, 2*s.room)
		b.labels = slices.Grow(b.labels, int(s.room))[:s.start+s.room]
		copy(b.labels[s.start:], old)
	}
	labels := b.labels[s.start : s.start+s.size+1]
	from := int32(0)
	for from < s.size && labels[from].walk < l.walk {
		from++
	}
	to := from
	for to < s.size && labels[to].time >= l.time {
		to++
	}
	copy(labels[from+1:], labels[to:s.size])
	labels[from], s.size = l, s.size+1-(to-from)
	if !s.changed {
		s.changed, b.changed = true, append(b.changed, bag)
	}
}

// forgetChanges empties the list of changed bags.
func (b *bags) forgetChanges() {
	for _, bag := range b.changed {
		b.spans[bag].changed = false
	}
	b.changed = b.changed[:0]
}

// walkStep is the resolution of deadlines, in seconds of walk.
const walkStep = 8

// deadlines is the target's bag as a table, for target pruning in one look-up. It errs on the late side.
type deadlines [2048]model.Seconds

// after returns the time from which the target's bag dominates any journey that has walked this much.
func (d *deadlines) after(walk model.Seconds) model.Seconds {
	return d[min(uint(walk)/walkStep, uint(len(d)-1))]
}

func (d *deadlines) add(time, walk model.Seconds) {
	for i := int(walk+walkStep-1) / walkStep; i < len(d) && d[i] > time; i++ {
		d[i] = time
	}
}
