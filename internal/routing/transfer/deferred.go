package transfer

import (
	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/base/tuning"
	"github.com/hubwalk/hubwalk/internal/routing/route"
	"github.com/hubwalk/hubwalk/internal/routing/scratch"
)

// Deferred is Hubs for a scan in order of time. It puts off each second hop until the scan reaches the time at its hub.
//
// The paper's HLCSA reads a stop's in-hubs for each connection that leaves it. But a hub helps no connection before the
// hub's own time, and by then that time is final. So with the speed-up deferred-hop each hub's list is read about once.
type Deferred struct {
	Hubs
	deferring bool
	offset    model.Seconds        // of the request's time in its minute
	now       int                  // the minute being scanned, counted from that one
	due       [minutes][]index.Hub // the hubs that are reached in each minute, modulo their number
	improved  []index.Hub          // scratch
}

// A hub that is due more minutes ahead than this comes round early. That costs time, and does no harm.
const minutes = 256

// Start follows Reset. The scan begins in the minute of a time.
func (d *Deferred) Start(at model.Seconds) {
	d.deferring, d.offset, d.now = d.switches.Use(tuning.DeferredHop), at%index.Minute, -1
	for i := range d.due {
		d.due[i] = d.due[i][:0]
	}
}

// Leave does the first hop from a stop, and the second from the hubs that it reaches within this minute.
func (d *Deferred) Leave(label []index.Hub, at model.Seconds, by route.RideID, times []model.Seconds, bound model.Seconds) {
	d.improve(label, at, bound, by)
	if !d.deferring {
		d.relaxFrom(d.improved, times, bound)
		return
	}
	for _, hub := range d.improved {
		due := &d.due[uint32(d.offset+hub.Time)/uint32(index.Minute)%minutes]
		*due = append(*due, hub)
	}
	d.relaxDue(times, bound)
}

// Advance moves on to the next minute, and does the second hop from the hubs that are reached in it.
func (d *Deferred) Advance(times []model.Seconds, bound model.Seconds) {
	d.now++
	d.relaxDue(times, bound)
}

func (d *Deferred) relaxDue(times []model.Seconds, bound model.Seconds) {
	if due := &d.due[d.now%minutes]; len(*due) > 0 {
		d.relaxFrom(*due, times, bound)
		*due = (*due)[:0]
	}
}

// improve is RelaxToHubs, and lists the hubs that it has improved.
//
//go:noinline
func (d *Deferred) improve(label []index.Hub, at, bound model.Seconds, by route.RideID) {
	improved, times, rides := scratch.Sized(d.improved, len(label)), d.Time, d.by[:len(d.Time)]
	i, n := 0, 0
	for ; i < len(label); i++ {
		hub, time := uint32(label[i].ID), at+label[i].Time
		if time >= bound {
			break
		}
		old, ride := times[hub], rides[hub]
		improved[n] = index.Hub{ID: index.HubID(hub), Time: time}
		n += int(uint32(time-old) >> 31) // keeps it if time < old, without a branch
		if time < old {
			old, ride = time, by
		}
		times[hub], rides[hub] = old, ride
	}
	d.improved = improved[:n]
	d.switches.Count(tuning.HubEntries, i)
}

// relaxFrom is the second hop from some hubs, unless they have improved again or are too late.
func (d *Deferred) relaxFrom(hubs []index.Hub, times []model.Seconds, bound model.Seconds) {
	since := len(d.log)
	log, logBy := d.extendLog(len(hubs))
	best, rides, least, n := d.Time, d.by[:len(d.Time)], d.least[:len(d.Time)], 0
	for i := range hubs {
		hub, time := uint32(hubs[i].ID), hubs[i].Time
		log[n], logBy[n] = hubs[i], rides[hub]
		n += int(uint32(^(best[hub]-time)&(time+least[hub].Seconds()-bound)) >> 31) // both tests, by their sign bits
	}
	d.log, d.logBy = d.log[:since+n], d.logBy[:since+n]
	d.relax(log[:n], times, bound)
}
