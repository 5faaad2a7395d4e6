package window

import (
	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/artifact/streets"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/base/tuning"
	"github.com/hubwalk/hubwalk/internal/routing/pace"
	"github.com/hubwalk/hubwalk/internal/routing/scratch"
	"github.com/hubwalk/hubwalk/internal/routing/transfer"
)

// finish takes the journeys of no rides by a means, and its last legs.
func (s *Search) finish(m *Means) error {
	t := m.Targets
	if len(t.anchors) > 0 {
		s.allTheWayToPoints(m)
		if err := s.lastLegs(m, m.Labels.Unrestricted, &t.points); err != nil {
			return err
		}
	}
	if len(t.stops) == 0 {
		return nil
	}
	s.allTheWayToStops(m)
	if m.Restricted {
		return s.lastLegs(m, m.Labels.Restricted, t.restricted())
	}
	return s.lastLegs(m, m.Labels.Unrestricted, t.unrestricted())
}

// hop lowers the rows of a list of places by a source, whose shortest travel time is least.
func (s *Search) hop(to *table, list []index.Hub, source []model.Seconds, least, extra model.Seconds) {
	steps := to.stepsTo(list, least, extra, s.q.Limit)
	s.rows.lower(to.times, source, steps)
	s.q.Switches.Count(tuning.HubEntries, len(steps))
}

// lastLegs is the two hops, from the arrivals by vehicle to some targets.
func (s *Search) lastLegs(m *Means, labeling *index.Labeling, targets *labels) error {
	if !m.Last {
		return nil
	}
	out := oriented(labeling, s.q.Backward).Out.Hubs
	s.hubs.reset(labeling.Hubs(), s.stops.width)
	for i := 1; i < s.stops.rows(); i++ {
		label, least := out.At(int(s.stops.places[i])), s.stops.least[i]
		if s.q.MostLast == model.Never {
			s.hop(&s.hubs, label, s.stops.row(i), least, m.Park)
		} else { // a hub would forget where the leg began, so it goes straight to the targets that are near enough
			s.meet(label, targets, m.Labels.Pace, min(s.q.MostLast+1, s.q.Limit-least)-m.Park)
			s.hop(&s.targets, s.near.take(), s.stops.row(i), least, m.Park)
		}
		if err := s.guard.Step(); err != nil {
			return err
		}
	}
	return s.fromHubs(m.Labels.Pace, targets)
}

// fromHubs is the second hop. Each target that is within reach takes the least of the rows of its hubs.
func (s *Search) fromHubs(p pace.Pace, targets *labels) error {
	for _, target := range s.findTargets(p, targets) {
		label, row := s.atPace(p, targets.labelOf(target), s.q.Limit), s.targets.reach(target)
		s.rows.meet(s.targets.row(row), s.hubs.times, s.hubs.rowOf, label, s.q.Limit)
		s.q.Switches.Count(tuning.HubEntries, len(label))
		if err := s.guard.Step(); err != nil {
			return err
		}
	}
	return nil
}

// findTargets returns those that some hub leads to in time, among others. Once half are reached, it is quicker to take all.
func (s *Search) findTargets(p pace.Pace, targets *labels) []int32 {
	if 2*s.targets.rows() > len(targets.order) {
		return targets.order
	}
	for i := 1; i < s.hubs.rows(); i++ {
		most := p.Within(max(s.q.Limit-1-s.hubs.least[i], 0))
		for _, target := range targets.inverse.At(int(s.hubs.places[i])) {
			if target.Time > most {
				break
			}
			s.targets.reach(int32(target.ID))
		}
	}
	return s.targets.places[1:]
}

// The journeys of no rides take as long at any minute.

func (s *Search) allTheWayToPoints(m *Means) {
	switch bound := min(s.q.MostDirect+1, s.q.Limit); {
	case m.Origin == nil:
	case m.Origin.IsPoint():
		s.betweenPoints(m, bound)
	default:
		s.meet(m.Origin.Hubs(), &m.Targets.points, m.Labels.Pace, bound)
	}
	s.hop(&s.targets, s.near.take(), s.delays, 0, 0)
}

func (s *Search) allTheWayToStops(m *Means) {
	switch bound := min(s.q.MostDirect+1, s.q.Limit); {
	case m.Origin == nil:
	case m.Restricted && !m.Origin.IsPoint():
		out := oriented(m.Labels.Restricted, s.q.Backward).Out.Hubs
		for _, stop := range m.Origin.Stops {
			s.meet(out.At(int(stop)), m.Targets.restricted(), m.Labels.Pace, bound)
		}
	default:
		s.meet(m.Origin.Hubs(), m.Targets.unrestricted(), m.Labels.Pace, bound)
	}
	s.hop(&s.targets, s.near.take(), s.delays, 0, 0)
}

// meet offers the walks from a label that is at a pace already, if they are shorter than a bound.
func (s *Search) meet(label []index.Hub, targets *labels, p pace.Pace, bound model.Seconds) {
	for _, hub := range label {
		if hub.Time < bound {
			s.near.offerAll(s.atPace(p, targets.inverse.At(int(hub.ID)), bound-hub.Time), hub.Time, bound)
		}
	}
}

// betweenPoints offers the walks from a point to the others. Such a walk may pass no stop's hub, and is scaled as a whole.
func (s *Search) betweenPoints(m *Means, bound model.Seconds) {
	t, from := m.Targets, m.Origin.Point
	bound = m.Labels.Within(bound-1) + 1
	for _, v := range m.Origin.Vertices() {
		if v.Time >= bound {
			continue
		}
		if list, ok := t.listOf(v.To); ok {
			s.near.offerAll(t.points.inverse.At(int(list)), v.Time, bound)
		}
	}
	// A point on the same edge may be reached along it.
	if list, ok := t.listOf(firstEnd(from)); ok {
		for _, target := range t.points.inverse.At(int(list)) {
			a, b := from, t.anchors[TargetID(target.ID)]
			if s.q.Backward {
				a, b = b, a
			}
			s.near.offerAll([]index.Hub{{ID: target.ID, Time: streets.Direct(a, b)}}, 0, bound)
		}
	}
	for _, target := range s.near.list {
		s.near.time[target.ID] = m.Labels.Time(s.near.time[target.ID])
	}
}

// atPace returns a list at a pace, or at least that part of it which is nearer than a bound.
func (s *Search) atPace(p pace.Pace, list []index.Hub, bound model.Seconds) []index.Hub {
	if !p.Scales() {
		return list
	}
	s.scaled = append(s.scaled[:0], transfer.Within(list, p.Within(bound)+1)...)
	p.Label(s.scaled)
	return s.scaled
}

// near collects the shortest walk from one place to each target that it reaches.
type near struct {
	time []model.Seconds // per target; model.Never for those not in the list
	list []index.Hub
}

func (n *near) reset(targets int) {
	if len(n.time) < targets {
		n.time, n.list = scratch.Fill(n.time, targets, model.Never), make([]index.Hub, 0, targets+1)
	}
}

// offerAll offers the targets of a hub that is reached after some time.
func (n *near) offerAll(list []index.Hub, after, bound model.Seconds) {
	count, times, room := len(n.list), n.time, n.list[:cap(n.list)]
	for _, target := range list {
		if after+target.Time >= bound {
			break
		}
		old := times[target.ID]
		times[target.ID], room[count].ID = min(old, after+target.Time), target.ID
		count += int(uint32(old) / uint32(model.Never)) // keeps it if it is new, without a branch
	}
	n.list = room[:count]
}

// take returns the walks, which are valid until the next offer, and forgets them.
func (n *near) take() []index.Hub {
	list := n.list
	for i, target := range list {
		list[i].Time, n.time[target.ID] = n.time[target.ID], model.Never
	}
	n.list = list[:0]
	return list
}
