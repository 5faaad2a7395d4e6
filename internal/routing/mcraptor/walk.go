package mcraptor

import (
	"github.com/hubwalk/hubwalk/internal/artifact/hublist"
	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/base/tuning"
	"github.com/hubwalk/hubwalk/internal/routing/route"
	"github.com/hubwalk/hubwalk/internal/routing/transfer"
)

// This is the second phase of a round.

// walker is a label that has just got off at a stop.
type walker struct {
	label
	stop model.StopID
}

// walkFromOrigin is round 0.
func (m *rounds) walkFromOrigin() {
	first, _ := m.r.Ends()
	reach := m.reach - m.prepaid
	for stop, time := range first[:len(m.r.Timetable.Change)] {
		if time < reach {
			m.walkTo(model.StopID(stop), label{time, time + m.prepaid, route.NoRide})
		}
	}
}

func (m *rounds) walkTo(stop model.StopID, l label) {
	if m.mayBoard(stop, l) {
		m.stops.add(int32(stop), l)
	}
}

// walk takes new labels to their stops' out-hubs, and then those new at a hub to its stops.
func (m *rounds) walk() error {
	for stop, l := range m.stops.since(m.first) {
		m.walkers = append(m.walkers, walker{l, model.StopID(stop)})
	}
	for _, w := range m.walkers {
		switch {
		case !m.mayImproveTarget(w.stop, w.time, w.walk, m.walks.Off[w.stop]):
		case m.nearby == nil || m.improvesTarget(w.time+transfer.NearbyRadius, w.walk+transfer.NearbyRadius):
			m.relaxToHubs(w)
		default:
			m.relaxToNearby(w)
		}
		if err := m.guard.Step(); err != nil {
			return err
		}
	}
	m.walkers = m.walkers[:0]
	for hub, l := range m.hubs.since(m.first) {
		m.relaxFromHub(index.HubID(hub), l)
		if err := m.guard.Step(); err != nil {
			return err
		}
	}
	clear(m.hubs.Changed)
	return m.guard.Check()
}

func (m *rounds) relaxToHubs(w walker) {
	hubs := transfer.Within(m.labels.Out.Hubs.At(int(w.stop)), m.reach-w.walk)
	m.r.Switches.Count(tuning.HubEntries, len(hubs))
	for _, hub := range hubs {
		l := w.after(hub.Time)
		if l.time < m.times.Hub[hub.ID] && m.improvesTarget(l.time+m.least.Hub[hub.ID].Seconds(), l.walk+m.walks.Hub[hub.ID].Seconds()) {
			m.hubs.add(int32(hub.ID), l)
		}
	}
}

func (m *rounds) relaxFromHub(hub index.HubID, at label) {
	list, i := m.labels.In.Stops.At(int(hub)), 0
	for ; i < len(list) && m.improvesTarget(at.time+list[i].Time, at.walk+list[i].Time); i++ {
		for e := range list[i].Within(m.reach - at.walk) {
			if l := at.after(e.Time); l.time < m.times.On[e.Stop] {
				m.walkTo(e.Stop, l)
			}
		}
	}
	m.r.Switches.Count(tuning.HubEntries, i*hublist.Lanes)
}

// relaxToNearby takes both hops at once, for a label that cannot walk far.
func (m *rounds) relaxToNearby(w walker) {
	list, i := m.nearby.Of(w.stop), 0
	for ; i < len(list) && m.improvesTarget(w.time+list[i].Time, w.walk+list[i].Time); i++ {
		if l := w.after(list[i].Time); l.time < m.times.On[list[i].Stop] {
			m.walkTo(list[i].Stop, l)
		}
	}
	m.r.Switches.Count(tuning.HubEntries, i)
}
