package constraints

import (
	"github.com/hubwalk/hubwalk/internal/artifact/landmark"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/base/tuning"
	"github.com/hubwalk/hubwalk/internal/routing/lanes"
	"github.com/hubwalk/hubwalk/internal/routing/prefetch"
	"github.com/hubwalk/hubwalk/internal/routing/route"
	"github.com/hubwalk/hubwalk/internal/routing/scratch"
	"github.com/hubwalk/hubwalk/internal/routing/transfer"
)

// Rounds is Times for a search in rounds.
//
// It holds the speed-up rule-slack. An arrival is trusted if no rule after it takes much longer than the walk. The walks
// of trusted arrivals are ready for any vehicle but for a small delay. So they need not be asked about, and they make a
// ride useless that comes to a stop later by more than that delay and what the stop's rules can save.
type Rounds struct {
	Times
	walked     []model.Seconds // per stop: the search's times after the last round
	trusted    []model.Seconds // the same by the walks of trusted arrivals alone
	taken      entryID         // the stated times of the entries before this one are in byRule
	settled    int             // the number of entries that Compact last left
	tookStated bool            // whether there is any time in byRule
	refused    stopSet         // where someone was ready, and could not board

	stating []*Arrival       // scratch
	fallen  lanes.Set        // scratch
	zeros   []landmark.Least // for lanes.Lower
}

// Reset is Times.Reset.
func (r *Rounds) Reset(s Settings, lenient bool, tooLate []model.Seconds) (strict bool) {
	strict = r.Times.Reset(s, lenient, tooLate)
	r.taken, r.settled, r.tookStated = 0, 0, false
	r.refused.reset(len(tooLate))
	if s.Rules.Active() {
		r.walked = scratch.Fill(r.walked, len(tooLate), model.Never)
	}
	if strict {
		r.trusted, r.zeros = scratch.Fill(r.trusted, len(tooLate), model.Never), scratch.Sized(r.zeros, len(tooLate))
	}
	return strict
}

// delay returns the most that a rule adds to the usual change after a trusted arrival.
func (r *Rounds) delay() model.Seconds { return max(r.off.trusted-r.settings.Change, 0) }

// ready returns when someone who has walked to a stop can board. Going backward, the change is paid on getting off.
func (r *Rounds) ready(walked model.Seconds) model.Seconds {
	if r.settings.Backward {
		return walked
	}
	return walked + r.settings.Change
}

// trustedReady returns from when the walk of a trusted arrival is ready for any vehicle at a stop.
func (r *Rounds) trustedReady(stop model.StopID) model.Seconds {
	return r.ready(r.trusted[stop]) + r.delay()
}

// ReadyForAny returns from when someone may get on any vehicle at a stop, where the search's walks are ready at a time.
func (r *Rounds) ReadyForAny(stop model.StopID, walked model.Seconds) model.Seconds {
	if r.lenient || !r.At(stop).Has(Constrained) {
		return walked
	}
	return r.trustedReady(stop)
}

// Board reports whether someone may get on a run at a Constrained stop, after a ride of an earlier round.
func (r *Rounds) Board(open *route.Route, run, position int, before route.RideID) bool {
	b := r.settings.boarding(open, run, position, before)
	if !r.lenient && r.trustedReady(b.Stop) <= b.Latest || r.MayBoard(&b, r.ready(r.walked[b.Stop])) {
		return true
	}
	// A later round may bring someone who may board, and yet does not improve the stop's time.
	r.refused.add(b.Stop)
	return false
}

// Walk is hubs.Walk, in which the trusted go first. It reorders the walkers.
func (r *Rounds) Walk(hubs *transfer.Hubs, walkers []transfer.Walker, times []model.Seconds, bound model.Seconds) {
	if r.lenient || !r.settings.Rules.Active() {
		hubs.Walk(walkers, times, bound)
		return
	}
	n := r.trustedFirst(walkers)
	hubs.Walk(walkers[:n], r.trusted, bound)
	r.fallen.Reset(len(times))
	lanes.Lower(r.fallen, times, r.trusted, r.zeros, 0, model.Never)
	delay := r.delay()
	for stop := range r.fallen.All() {
		r.outrun(model.StopID(stop), r.trusted[stop]+delay)
	}
	hubs.Walk(walkers[n:], times, bound)
}

// trustedFirst moves the trusted walkers to the front, and returns their number.
func (r *Rounds) trustedFirst(walkers []transfer.Walker) (n int) {
	for i, w := range walkers {
		if r.trusts(w) {
			walkers[i], walkers[n] = walkers[n], w
			n++
		}
	}
	return n
}

func (r *Rounds) trusts(w transfer.Walker) bool {
	at, most := &r.off.stops[w.Stop], r.settings.Change+r.delay()
	if at.Costs > most || !at.names {
		return at.Costs <= most
	}
	for i := r.newest[w.Stop]; i != noEntry; i = r.entries[i].older {
		if e := &r.entries[i]; e.Ride == w.Ride {
			return e.longest <= most
		}
	}
	return false
}

// outrun rules out the arrivals at a stop that gain nothing on a walker who may take any vehicle from a time on.
func (r *Rounds) outrun(stop model.StopID, time model.Seconds) {
	if r.At(stop).Has(StatesTime | NoThroughWalk) {
		time += r.settings.Change + r.off.stops[stop].Saves
	}
	r.tooLate[stop] = min(r.tooLate[stop], time)
}

// EndRound takes note of the search's times. If the round's arrivals may reach stops by a stated time, it returns
// the earliest such time for every stop, and otherwise nil. It calls retry for each stop at which someone was refused.
func (r *Rounds) EndRound(times []model.Seconds, retry func(model.StopID, model.Seconds)) (byRule []model.Seconds) {
	if !r.settings.Rules.Active() {
		return nil
	}
	copy(r.walked, times)
	if r.lenient {
		r.trustAll(times)
	}
	if int(r.taken) == len(r.entries) {
		return nil
	}
	stating, prefetches := r.takeStating(), r.settings.Switches.Use(tuning.Prefetch)
	for i, a := range stating {
		if prefetches {
			r.Prefetch(stating[min(i+prefetch.Ahead, len(stating)-1)].Stop)
		}
		r.takeStated(a, r.byRule)
		byRule, r.tookStated = r.byRule, true
	}
	for _, stop := range r.refused.stops {
		retry(stop, min(r.ready(r.walked[stop]), r.byRule[stop]))
	}
	return byRule
}

// takeStating returns the arrivals since its last call that are still of use, and from whose stop a rule states a time.
func (r *Rounds) takeStating() []*Arrival {
	r.stating = r.stating[:0]
	for i := int(r.taken); i < len(r.entries); i++ {
		if e := &r.entries[i]; !e.bettered && e.Time <= r.tooLate[e.Stop] && r.At(e.Stop).Has(StatesTime) {
			r.stating = append(r.stating, &e.Arrival)
		}
	}
	r.taken = entryID(len(r.entries))
	return r.stating
}

// trustAll lets every walk of a lenient search rule out the later arrivals.
func (r *Rounds) trustAll(times []model.Seconds) {
	kept := scratch.Sized(r.trusted, len(r.off.special))
	for i, stop := range r.off.special {
		r.outrun(stop, times[stop])
		kept[i] = r.tooLate[stop]
	}
	copy(r.tooLate, times)
	for i, stop := range r.off.special {
		r.tooLate[stop] = kept[i]
	}
	r.trusted = kept
}

// Earliest lowers a search's times to a bound on all travellers: nobody is at a stop earlier, or can board there less
// than the change time later.
func (r *Rounds) Earliest(times []model.Seconds) {
	if !r.tookStated {
		return
	}
	for stop, time := range r.byRule[:len(times)] {
		times[stop] = min(times[stop], max(time-r.settings.Change, 0))
	}
}
