package csa

import (
	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/search"
)

// agenda puts off the second hop of a walk until the scan reaches the time at its hub.
//
// The paper scans a stop's in-hubs for each connection that leaves it, and its local pruning skips the
// hubs that are too far away to help. The agenda takes that to its end: a hub helps no connection before
// its own time, and by then that time is final. So each hub's list is scanned about once per query.
type agenda struct {
	offset  model.Seconds // of the query's time in its minute
	now     int           // the minute being scanned, counted from that one
	minutes [][]index.Hub // the hubs that are reached in each, modulo their number
	fresh   []index.Hub   // scratch
}

// A hub that is due more minutes ahead than this comes round early, and is walked on from to no purpose.
const agendaMinutes = 256

func (a *agenda) reset(offset model.Seconds) {
	if a.offset, a.now = offset, -1; a.minutes == nil {
		a.minutes = make([][]index.Hub, agendaMinutes)
	}
	for i := range a.minutes {
		a.minutes[i] = a.minutes[i][:0]
	}
}

// leave does the first hop from a stop, and the second from the hubs that it reaches within this minute.
func (a *agenda) leave(hubs *search.Hubs, label []index.Hub, at model.Seconds, by search.LabelID, arrival []model.Seconds, bound model.Seconds) {
	a.fresh = hubs.Improve(a.fresh, label, at, bound, by)
	minutes := (*[agendaMinutes][]index.Hub)(a.minutes)
	for i := range a.fresh {
		due := &minutes[uint32(a.offset+a.fresh[i].Time)/uint32(index.Minute)%agendaMinutes]
		*due = append(*due, a.fresh[i])
	}
	a.walkOn(hubs, arrival, bound)
}

// advance moves on to the next minute, and walks on from the hubs that are reached in it.
func (a *agenda) advance(hubs *search.Hubs, arrival []model.Seconds, bound model.Seconds) {
	a.now++
	a.walkOn(hubs, arrival, bound)
}

func (a *agenda) walkOn(hubs *search.Hubs, arrival []model.Seconds, bound model.Seconds) {
	if due := &a.minutes[a.now%agendaMinutes]; len(*due) > 0 {
		hubs.Reach(*due, arrival, bound)
		*due = (*due)[:0]
	}
}
