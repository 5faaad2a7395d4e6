package constraints

import (
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/lanes"
	"github.com/hubwalk/hubwalk/internal/routing/route"
	"github.com/hubwalk/hubwalk/internal/routing/transfer"
)

// This is what a strict search over a range of departures needs of Rounds.

// WalkTracked is Walk, which also adds to fallen each stop whose time it lowers.
func (r *Rounds) WalkTracked(hubs *transfer.Tracked, walkers []transfer.Walker, times []model.Seconds, bound model.Seconds, fallen lanes.Set) {
	if !r.settings.Rules.Active() {
		hubs.Walk(walkers, times, bound, fallen)
		return
	}
	n, delay := r.trustedFirst(walkers), r.delay()
	r.fallen.Reset(len(times))
	hubs.Walk(walkers[:n], r.trusted, bound, r.fallen)
	hubs.Extent.Cover(r.fallen, len(times))
	hubs.Extent.Lower(fallen, times, r.trusted, r.zeros, 0, model.Never)
	if len(r.off.special) == 0 { // then outrun treats all stops alike
		hubs.Extent.Lower(r.fallen, r.tooLate, r.trusted, r.zeros, delay, model.Never)
	} else {
		for stop := range hubs.Extent.All(r.fallen) {
			r.outrun(model.StopID(stop), r.trusted[stop]+delay)
		}
	}
	hubs.Walk(walkers[n:], times, bound, fallen)
}

// EndTracked is EndRound, given the extent of the stops whose time has fallen. It calls mark for each stop that a stated time leads
// to earlier, and for each at which someone was refused. Those it forgets, since whoever is refused again is noted again.
func (r *Rounds) EndTracked(times []model.Seconds, fallen lanes.Extent, mark func(model.StopID, model.Seconds)) {
	if !r.settings.Rules.Active() || int(r.taken) == len(r.entries) {
		return
	}
	for _, s := range fallen {
		copy(r.walked[s.First:s.End], times[s.First:])
	}
	for _, a := range r.takeStating() {
		r.markStated(a, mark)
	}
	for _, stop := range r.refused.stops {
		mark(stop, min(r.ready(r.walked[stop]), r.byRule[stop]))
		r.refused.holds.Remove(int(stop))
	}
	r.refused.stops = r.refused.stops[:0]
}

func (r *Rounds) markStated(a *Arrival, mark func(model.StopID, model.Seconds)) {
	for stop, stated := range r.stated(a) {
		if time := a.Time + model.Seconds(stated); time < r.byRule[stop] {
			r.byRule[stop], r.ruleFrom[stop] = time, a.Stop
			mark(stop, time)
		}
	}
}

// Refused returns the stops at which someone was ready and could not board. After an earlier first walk one may.
func (r *Rounds) Refused() []model.StopID { return r.refused.stops }

// Compact drops the arrivals that have been bettered, once they have doubled in number and are several to a stop.
// The others then lose their rides. It reports whether no arrival has one, so that the search may number them anew.
func (r *Rounds) Compact() bool {
	if len(r.entries) > 0 && len(r.entries) < max(2*r.settled, 4*len(r.newest)) {
		return false
	}
	for i := range r.entries {
		e := &r.entries[i]
		for j := e.older; j != noEntry; j = r.entries[j].older {
			if old := &r.entries[j]; old.Time >= e.Time && r.alike(old, e.party, e.Who) {
				old.Time = model.Never
			}
		}
		r.newest[e.Stop] = noEntry
	}
	kept := r.entries[:0]
	for _, e := range r.entries {
		if e.Time < model.Never {
			e.Ride, e.older = route.NoRide, r.newest[e.Stop]
			r.newest[e.Stop] = entryID(len(kept))
			kept = append(kept, e)
		}
	}
	r.entries, r.taken, r.settled, r.summarized = kept, entryID(len(kept)), len(kept), 0
	return true
}
