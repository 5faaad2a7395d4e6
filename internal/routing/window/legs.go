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

// finish takes the last legs of a means, and its journeys of no rides, to the points and perhaps to the stops.
func (s *Search) finish(m *Means, toStops bool) error {
	toPoints, toStops := len(m.Targets.anchors) > 0, toStops && len(m.Targets.stops) > 0
	if m.Origin != nil {
		s.goAllTheWay(m, toPoints, toStops)
	}
	if m.Last && toPoints {
		if err := s.lastLegs(m, m.Labels.Unrestricted, &m.Targets.points); err != nil {
			return err
		}
	}
	switch {
	case !m.Last || !toStops:
		return nil
	case m.Restricted:
		return s.lastLegs(m, m.Labels.Restricted, m.Targets.restricted())
	default:
		return s.lastLegs(m, m.Labels.Unrestricted, m.Targets.unrestricted())
	}
}

// hop lowers the rows of a list of places by a source, whose shortest travel time is least.
func (s *Search) hop(to *table, list []index.Hub, source []model.Seconds, least, extra model.Seconds) {
	steps := to.stepsTo(list, least, extra, s.q.Limit)
	s.lowerRows(to.times, source, steps)
	s.q.Switches.Count(tuning.HubEntries, len(steps))
}

// lastLegs is the two hops, from the arrivals by vehicle to the targets.
func (s *Search) lastLegs(m *Means, labels *index.Labeling, lists *inverse) error {
	out := oriented(labels, s.q.Backward).Out.Hubs
	if s.q.MostLast < model.Never {
		return s.limitedLegs(m, &out, lists)
	}
	s.hubs.reset(labels.Hubs(), s.stops.width)
	for i, stop := range s.stops.places {
		s.hop(&s.hubs, out.At(int(stop)), s.stops.row(i), s.stops.least[i], m.Park)
		if err := s.guard.Step(); err != nil {
			return err
		}
	}
	for i, hub := range s.hubs.places {
		least := s.hubs.least[i]
		s.hop(&s.targets, s.atPace(m.Labels.Pace, lists.At(int(hub)), s.q.Limit-least), s.hubs.row(i), least, 0)
		if err := s.guard.Step(); err != nil {
			return err
		}
	}
	return nil
}

// limitedLegs goes from each stop straight to the targets that are near enough, since a hub forgets where a leg began.
func (s *Search) limitedLegs(m *Means, out *model.Lists[index.Hub], lists *inverse) error {
	for i, stop := range s.stops.places {
		least := s.stops.least[i]
		s.meet(out.At(int(stop)), lists, m.Labels.Pace, min(s.q.MostLast+1, s.q.Limit-least)-m.Park)
		s.hop(&s.targets, s.near.take(), s.stops.row(i), least, m.Park)
		if err := s.guard.Step(); err != nil {
			return err
		}
	}
	return nil
}

// goAllTheWay takes the journeys of no rides. They take as long at any minute.
func (s *Search) goAllTheWay(m *Means, toPoints, toStops bool) {
	from, bound := m.Origin, min(s.q.MostDirect+1, s.q.Limit)
	switch {
	case toPoints && from.IsPoint():
		s.betweenPoints(m, bound)
	case toPoints:
		s.meet(from.Hubs(), &m.Targets.points, m.Labels.Pace, bound)
	}
	switch {
	case toStops && m.Restricted && !from.IsPoint():
		out := oriented(m.Labels.Restricted, s.q.Backward).Out.Hubs
		for _, stop := range from.Stops {
			s.meet(out.At(int(stop)), m.Targets.restricted(), m.Labels.Pace, bound)
		}
	case toStops:
		s.meet(from.Hubs(), m.Targets.unrestricted(), m.Labels.Pace, bound)
	}
	s.hop(&s.targets, s.near.take(), s.delays, 0, 0)
}

// meet offers the walks from a label that is at a pace already, if they are shorter than a bound.
func (s *Search) meet(label []index.Hub, lists *inverse, p pace.Pace, bound model.Seconds) {
	for _, hub := range label {
		if hub.Time < bound {
			s.near.offerAll(s.atPace(p, lists.At(int(hub.ID)), bound-hub.Time), hub.Time, bound)
		}
	}
}

// betweenPoints offers the walks from a point to the others. Such a walk may pass no stop's hub, and is scaled as a whole.
func (s *Search) betweenPoints(m *Means, bound model.Seconds) {
	t, from := m.Targets, m.Origin.Point
	bound = m.Labels.Within(bound-1) + 1
	for _, v := range m.Origin.Vertices() {
		if list, ok := t.listOf(v.To); ok {
			s.near.offerAll(t.points.At(int(list)), v.Time, bound)
		}
	}
	// A point on the same edge may be reached along it. Its label holds the ends of that edge.
	var room [2]model.Arc
	if list, ok := t.listOf(from.AppendEnds(room[:0])[0].To); ok {
		for _, target := range t.points.At(int(list)) {
			a, b := from, t.anchors[TargetID(target.ID)]
			if s.q.Backward {
				a, b = b, a
			}
			if time := streets.Direct(a, b); time < bound {
				s.near.offer(target.ID, time)
			}
		}
	}
	for _, target := range s.near.list {
		s.near.time[target.ID] = m.Labels.Time(s.near.time[target.ID])
	}
}

// atPace returns a list of targets at a pace, or at least those of it that are nearer than a bound.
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
		n.time = scratch.Fill(n.time, targets, model.Never)
	}
}

func (n *near) offer(target index.HubID, time model.Seconds) {
	if n.time[target] == model.Never {
		n.list = append(n.list, index.Hub{ID: target})
	}
	n.time[target] = min(n.time[target], time)
}

// offerAll offers the targets of a hub that is reached after some time.
func (n *near) offerAll(list []index.Hub, after, bound model.Seconds) {
	for _, target := range list {
		if after+target.Time >= bound {
			break
		}
		n.offer(target.ID, after+target.Time)
	}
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
