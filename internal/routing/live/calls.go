package live

import (
	"slices"

	"github.com/MobilityData/gtfs-realtime-bindings/golang/gtfs"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// earlyWeight is how many seconds late are as likely as one second early.
const earlyWeight = 4

// callMatch is what a trip update says of one call.
type callMatch struct {
	update *callUpdate
	// before is the update of a call on the way here that the artifact's area leaves out.
	before *callUpdate
}

// callMatcher finds the calls of one run that its stop time updates name.
type callMatcher struct {
	*Matcher
	run       *Run
	sequences []uint32
	matches   []callMatch   // per call
	next      int           // the call after the last that was matched
	delay     model.Seconds // by the last absolute time that was matched
}

// matchCalls returns what some updates say of each call of a run. The next use overwrites the result.
func (r *reading) matchCalls(run *Run, updates []*callUpdate) []callMatch {
	r.matches = slices.Grow(r.matches[:0], len(run.Calls))[:len(run.Calls)]
	clear(r.matches)
	m := callMatcher{Matcher: r.Matcher, run: run, sequences: r.sequences(run.Trip), matches: r.matches}
	for i, update := range updates {
		matched := m.match(update, updates[i+1:])
		if !matched {
			r.UnmatchedCalls++
		}
	}
	return m.matches
}

// match gives an update to its call, and reports whether it has one.
func (m *callMatcher) match(update *callUpdate, following []*callUpdate) bool {
	if m.completesMove(update) {
		if !isSkipped(update) {
			m.matches[m.next-1].update = update
		}
		return true
	}
	i := m.position(update, following)
	if i < 0 {
		return m.matchOutside(update)
	}
	if m.matches[i].update != nil {
		return false
	}
	m.matches[i].update, m.next = update, i+1
	if e := timedEvent(update); e != nil {
		m.delay = m.instant(e.GetTime()) - m.run.ScheduledArrivals[i]
	}
	return true
}

// completesMove reports whether an update and the one before it are a skipped call and a served one, in either order,
// at two platforms of a station. Together they move one call.
func (m *callMatcher) completesMove(update *callUpdate) bool {
	if m.next == 0 || isSkipped(update) == isSkipped(m.matches[m.next-1].update) {
		return false
	}
	calls, numbered := m.run.Calls, m.numbered(update)
	own := calls[m.next-1].Stop()
	stop := m.stopOf(update, either(own, numbered == m.next-1, noStop))
	if !m.sameStation(stop, own) || stop == m.stopOf(m.matches[m.next-1].update, own) {
		return false
	}
	// It may be about a later visit to the station instead.
	if numbered >= 0 {
		return numbered == m.next-1 || !m.sameStation(stop, calls[numbered].Stop())
	}
	return !slices.ContainsFunc(calls[m.next:], func(c index.Call) bool { return c.Stop() == stop })
}

// position returns the call that an update names, or -1. Its stop_sequence decides, unless its stop_id is at another of
// the trip's stations: some producers number calls afresh.
func (m *callMatcher) position(update *callUpdate, following []*callUpdate) int {
	calls, numbered := m.run.Calls, m.numbered(update)
	// Nearly all updates name the call that they number, which spares looking the id up.
	if numbered >= 0 && (m.stopIDs[calls[numbered].Stop()] == update.GetStopId() || update.GetStopTimeProperties().GetAssignedStopId() != "") {
		return numbered
	}
	stop := m.stopOf(update, noStop)
	if stop == noStop || numbered >= 0 && m.sameStation(stop, calls[numbered].Stop()) {
		return numbered
	}
	visits := m.visits(func(at model.StopID) bool { return at == stop })
	if len(visits) == 0 {
		visits = m.visits(func(at model.StopID) bool { return m.sameStation(at, stop) })
	}
	if len(visits) == 0 {
		return numbered
	}
	return m.likeliest(visits, update, following)
}

// numbered returns the call that has an update's stop_sequence, or -1.
func (m *callMatcher) numbered(update *callUpdate) int {
	i, found := slices.BinarySearch(m.sequences, update.GetStopSequence())
	return either(i, found && update.StopSequence != nil && i < len(m.run.Calls), -1)
}

// visits lists the calls at some stops: from the next call on, and then those before it.
func (m *callMatcher) visits(isAt func(model.StopID) bool) (positions []int) {
	calls := m.run.Calls
	for step := range calls {
		if i := (m.next + step) % len(calls); isAt(calls[i].Stop()) {
			positions = append(positions, i)
		}
	}
	return positions
}

// likeliest chooses among the visits of a loop. It takes the first, unless the update's absolute time fits a later one
// better, and the following updates still fit after that.
func (m *callMatcher) likeliest(visits []int, update *callUpdate, following []*callUpdate) int {
	best, e := visits[0], timedEvent(update)
	if e == nil {
		return best
	}
	expected := either(statedDelay(e), e.Delay != nil, m.delay)
	misfit := func(i int) int64 {
		late := int64(m.instant(e.GetTime())) - int64(m.run.ScheduledArrivals[i]) - int64(expected)
		return max(late, -earlyWeight*late)
	}
	for _, i := range visits[1:] {
		if i >= m.next && misfit(i) < misfit(best) && m.callsInOrder(m.run.Calls[i+1:], following, m.sameStation) {
			best = i
		}
	}
	return best
}

// matchOutside keeps the update of a call that the artifact's area leaves out, for the next call that it has.
func (m *callMatcher) matchOutside(update *callUpdate) bool {
	next, _ := slices.BinarySearch(m.sequences, update.GetStopSequence())
	if !m.Meta.Cut || update.StopSequence == nil || next >= min(len(m.sequences), len(m.matches)) {
		return false
	}
	if !isSkipped(update) {
		m.matches[next].before = update
	}
	return true
}

// callsInOrder reports whether some calls are at the known stops of some updates, in their order.
func (m *Matcher) callsInOrder(calls []index.Call, updates []*callUpdate, same func(a, b model.StopID) bool) bool {
	for i, update := range updates {
		stop := m.stopOf(update, noStop)
		// Of the two updates that move a call, one is enough.
		if stop == noStop || i > 0 && isSkipped(update) != isSkipped(updates[i-1]) && m.sameStation(stop, m.stopOf(updates[i-1], noStop)) {
			continue
		}
		at := slices.IndexFunc(calls, func(c index.Call) bool { return same(c.Stop(), stop) })
		if at < 0 {
			return false
		}
		calls = calls[at+1:]
	}
	return true
}

// stopOf returns the stop that an update's stop_id names, or else another.
func (m *Matcher) stopOf(update *callUpdate, otherwise model.StopID) model.StopID {
	stop, known := m.stops[update.GetStopId()]
	return either(stop, known, otherwise)
}

func isSkipped(update *callUpdate) bool {
	return update.GetScheduleRelationship() == gtfs.TripUpdate_StopTimeUpdate_SKIPPED
}
