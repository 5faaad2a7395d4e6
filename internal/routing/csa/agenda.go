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
	offset model.Seconds // of the query's time in its minute
	now    int           // the minute being scanned, counted from that one
	heads  []int32       // per minute: the last entry of the log of hubs that is due in it, or -1
	links  []int32       // per entry of that log: the one before it in the same minute
}

func (a *agenda) reset(offset, bound model.Seconds) {
	a.offset, a.now, a.links = offset, -1, a.links[:0]
	a.heads = search.Fill(a.heads, int((offset+bound)/index.Minute)+1, -1)
}

// add takes on the entries of the log from since on.
func (a *agenda) add(hubs *search.Hubs, since int, arrival []model.Seconds, bound model.Seconds) {
	for i, r := range hubs.Log[since:] {
		minute := int(uint32(a.offset+r.Time) / uint32(index.Minute))
		a.links, a.heads[minute] = append(a.links, a.heads[minute]), int32(since+i)
		if minute == a.now {
			hubs.Reach(r, arrival, bound)
		}
	}
}

// advance moves on to the next minute, and walks on from the hubs that are reached in it.
func (a *agenda) advance(hubs *search.Hubs, arrival []model.Seconds, bound model.Seconds) {
	a.now++
	for i := a.heads[a.now]; i >= 0; i = a.links[i] {
		hubs.Reach(hubs.Log[i], arrival, bound)
	}
}
