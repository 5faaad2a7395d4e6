package constraints

import (
	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/base/tuning"
	"github.com/hubwalk/hubwalk/internal/routing/prefetch"
	"github.com/hubwalk/hubwalk/internal/routing/route"
	"github.com/hubwalk/hubwalk/internal/routing/scratch"
)

// Times keeps the rules for a search with one time per stop. The zero value is ready for Reset.
type Times struct {
	arrivals
	lenient bool

	tooLate  []model.Seconds // the search's
	byRule   []model.Seconds // per stop: the earliest time at which a rule might let one board there
	ruleFrom []model.StopID  // per stop: where that rule starts
	merged   bool            // whether those times are among the search's own
	watch    watch
}

// Reset starts a search, which is lenient if it asks to be and that is likely to pay (lenient.go). It reports whether
// the search is strict: then a later passenger may be allowed what an earlier one is not.
//
// tooLate holds the search's first walks. From now on it says, for each Recorded stop, from when one more arrival by
// vehicle is of no use. A walk alone does not lower that, since the rules may deny the walker what they allow a passenger.
func (t *Times) Reset(s Settings, lenient bool, tooLate []model.Seconds) (strict bool) {
	d := s.direction()
	t.reset(s, d)
	t.tooLate, t.lenient, t.merged = tooLate, false, false
	if !s.Rules.Active() {
		return false
	}
	t.lenient = lenient && t.watch.pays(s, d) && s.Switches.Use(tuning.LenientFirst)
	if t.lenient {
		t.traits = d.lenient
	}
	t.byRule, t.ruleFrom = scratch.Fill(t.byRule, len(tooLate), model.Never), scratch.Sized(t.ruleFrom, len(tooLate))
	// No rule governs a first walk, so whoever rides to a stop later gains no more than its rules save.
	for _, stop := range t.off.special {
		tooLate[stop] = min(tooLate[stop]+t.off.stops[stop].Saves, model.Never)
	}
	return !t.lenient
}

// Alight records an arrival at a Recorded stop. It reports whether that is news.
func (t *Times) Alight(ride route.RideID, end End, time model.Seconds) bool {
	stop, at := end.Stop, &t.off.stops[end.Stop]
	// A later vehicle matters while this passenger may be unable to get on it and, if rules name runs, may be the worse off.
	n, matters := named{}, at.stay
	if at.names {
		n = t.named(t.off, end)
		matters = max(at.stay, max(t.settings.Change, at.Costs, n.longest)+at.Saves)
	}
	if (at.names || time+matters >= t.tooLate[stop]) && t.dominated(&Arrival{End: end, Time: time}, n.party) {
		return false
	}
	if matters > 0 && t.newest[stop] != noEntry { // otherwise tooLate shows that the last one is useless
		e := &t.entries[t.newest[stop]]
		e.bettered = time < e.Time && t.alike(e, n.party, end.Who)
	}
	t.add(ride, end, time, n)
	t.tooLate[stop] = min(t.tooLate[stop], time+matters)
	return true
}

// TakeStated lowers a search's times to those that the rules state from its last arrival, as if they were walks.
// A time that was made so prunes no walk, so it reports whether that of the arrival's own stop may be one.
func (t *Times) TakeStated(times []model.Seconds) (byRule bool) {
	a := &t.entries[len(t.entries)-1].Arrival
	byRule, t.merged = t.byRule[a.Stop] <= times[a.Stop], true
	t.takeStated(a, times)
	return byRule
}

// Prefetch asks for the rules that state a time from a stop.
func (t *Times) Prefetch(stop model.StopID) {
	if t.At(stop).Has(StatesTime) {
		prefetch.List(t.off.Rules.At(int(stop)))
	}
}

// manyRules at a stop are quicker to search than to read through.
const manyRules = 64

// takeStated lowers byRule, and some more times with it, to the times that the rules state from an arrival.
func (t *Times) takeStated(a *Arrival, times []model.Seconds) {
	byRule, from := t.byRule, t.ruleFrom[:len(t.byRule)]
	take := func(stop model.StopID, time model.Seconds) {
		old, source := byRule[stop], from[stop]
		if time < old {
			old, source = time, a.Stop
		}
		byRule[stop], from[stop], times[stop] = old, source, min(times[stop], time)
	}
	switch at := &t.off.stops[a.Stop]; {
	case !at.states:
	case at.stations || len(t.off.Rules.At(int(a.Stop))) > manyRules:
		for stop, stated := range t.stated(a) {
			take(stop, a.Time+model.Seconds(stated))
		}
	default:
		for _, rule := range t.off.Rules.At(int(a.Stop)) {
			if rule.Constraint != index.Usual && a.Who.Is(rule.Own) {
				take(model.StopID(rule.Site), a.Time+model.Seconds(rule.Constraint)) // which a ban makes model.Never or more
			}
		}
	}
}

// MayBoard reports whether some arrival may make a boarding at a Constrained stop. The search's own walks, which know
// no rules, are ready there at a time. The stated times of all arrivals before the boarding must have been taken.
func (t *Times) MayBoard(b *Boarding, walked model.Seconds) bool {
	switch {
	case min(t.byRule[b.Stop], walked) > b.Latest:
		return false
	case t.lenient || t.statedSource(b) != nil:
		return true
	default:
		return walked <= b.Latest && (!t.inDoubt(b, walked) || t.onFoot(b, anyone) != nil)
	}
}

func anyone(*Arrival) bool { return true }

// statedSource returns an arrival that a stated time lets make a boarding, or nil.
func (t *Times) statedSource(b *Boarding) *Arrival {
	if t.byRule[b.Stop] > b.Latest {
		return nil
	}
	fits := func(a *Arrival) bool { return t.fitsByRule(a, b) }
	if a := t.from(t.ruleFrom[b.Stop], b, fits); a != nil { // by far the likeliest
		return a
	}
	return t.concerned(b, fits)
}

// inDoubt reports whether an arrival under a rule could have made the time of the walks. If none could, that time stands.
func (t *Times) inDoubt(b *Boarding, walked model.Seconds) bool {
	if t.merged && t.byRule[b.Stop]+t.settings.Change <= walked {
		return true
	}
	// The speed-up longest-rule. Such an arrival was at least a change before the walks, and its rule has lowered byRule
	// to at most the longest rule after that. A later byRule shows that there was none. A ban counts as model.Never.
	latest := walked - t.settings.Change + t.on.stops[b.Stop].longest
	if latest < t.byRule[b.Stop] && t.settings.Switches.Use(tuning.LongestRule) {
		return false
	}
	return nil != t.concerned(b, func(a *Arrival) bool {
		return a.Time+t.settings.Change <= walked && t.decide(a, b) != index.Usual && a.Time+t.gap(a, b.Stop, index.Usual, walked).Time <= walked
	})
}

// Source returns the ride before a boarding, where the rules decide it. Otherwise any ride whose walk was in time will do.
func (t *Times) Source(b *Boarding) (_ route.RideID, decided bool) {
	if !t.At(b.Stop).Has(Constrained) {
		return route.NoRide, false
	}
	a := t.statedSource(b)
	if a == nil {
		a = t.onFoot(b, anyone)
	}
	if a == nil {
		return route.NoRide, !t.lenient
	}
	return a.Ride, true
}
