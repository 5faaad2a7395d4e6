package transfer

import (
	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/scratch"
)

// Meter measures walks by intersecting labels. It holds one, indexed by hub, and meets others with it.
type Meter struct {
	time []model.Seconds // model.Never for all hubs but those held
	held []index.Hub
}

// Hold replaces the label held. It may name a hub twice.
func (m *Meter) Hold(label []index.Hub, hubs int) {
	if len(m.time) < hubs {
		m.time = scratch.Fill(m.time, hubs, model.Never)
	}
	time := m.time
	for _, hub := range m.held {
		time[hub.ID] = model.Never
	}
	for _, hub := range label {
		time[hub.ID] = min(time[hub.ID], hub.Time)
	}
	m.held = append(m.held[:0], label...)
}

// Meet returns the shortest walk through a hub common to label and the one held, or model.Never.
func (m *Meter) Meet(label []index.Hub) model.Seconds { return index.Meet(label, m.time) }

// MeetWithin is Meet for a label in order of time. A walk of bound or more may be given as any longer one.
func (m *Meter) MeetWithin(label []index.Hub, bound model.Seconds) model.Seconds {
	best, time := model.Never, m.time
	for _, hub := range label {
		if hub.Time >= bound {
			break
		}
		best = min(best, hub.Time+time[hub.ID])
	}
	return best
}

// Between returns the walk from one stop to another, as MeetWithin does. It replaces the label held.
func (m *Meter) Between(labels *index.Labeling, from, to model.StopID, bound model.Seconds) model.Seconds {
	m.Hold(Within(labels.Out.Hubs.At(int(from)), bound), labels.Hubs())
	return m.MeetWithin(labels.In.Hubs.At(int(to)), bound)
}

// Within returns the hubs of a stop's label that are nearer than a bound.
func Within(label []index.Hub, bound model.Seconds) []index.Hub {
	n := 0
	for n < len(label) && label[n].Time < bound {
		n++
	}
	return label[:n]
}
