package search

import (
	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// Meter intersects labels: it holds one, indexed by hub, and meets others with it.
type Meter struct {
	time []model.Seconds // model.Never for all hubs but those held
	held []index.Hub
}

// Hold replaces the label held. It may name a hub twice.
func (m *Meter) Hold(label []index.Hub, hubs int) {
	if len(m.time) < hubs {
		m.time = Fill(m.time, hubs, model.Never)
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

// Between returns the walk from one stop to another, or model.Never. It replaces the label held.
func (m *Meter) Between(labels *index.Labeling, from, to model.StopID) model.Seconds {
	m.Hold(labels.Out.Hubs.At(int(from)), labels.Hubs())
	return m.Meet(labels.In.Hubs.At(int(to)))
}
