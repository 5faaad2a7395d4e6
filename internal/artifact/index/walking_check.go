package index

import (
	"github.com/hubwalk/hubwalk/internal/artifact/hublist"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// checks returns the parts of Network.Check that are about one walking graph.
func (w *Walking) checks(stops int) []func() error {
	return []func() error{
		w.Streets.Check,
		part("stops", func() bool { return w.validStops(stops) }),
		part("hub labels", func() bool { return w.Unrestricted.valid(stops, w.Counts.Hubs) }),
		part("transfers", func() bool { return w.validTransfers(stops) }),
		part("street labels", w.validUpward),
	}
}

func (w *Walking) validStops(stops int) bool {
	if len(w.StopVertex) != stops || len(w.VertexStop) != stops || len(w.Snapped) != stops || stops > w.Streets.Vertices {
		return false
	}
	for stop, v := range w.StopVertex {
		if !below(v, stops) || int(w.VertexStop[v]) != stop {
			return false
		}
	}
	return w.HubVertex.Holds(w.Counts.Hubs, w.Streets.Vertices) && every(w.Terminals, func(s model.StopID) bool { return below(s, stops) })
}

func (w *Walking) validTransfers(stops int) bool {
	return w.Restricted.valid(stops, stops) && (w.Transfers.Valid(stops) || w.Transfers.Valid(0)) &&
		every(w.Transfers.Items, func(e hublist.Entry) bool { return below(e.Stop, stops) && below(e.Time, model.Never) })
}

func (l *Labeling) valid(stops, hubs int) bool {
	return l.Out.valid(stops, hubs) && l.In.valid(stops, hubs)
}

func (s *Side) valid(stops, hubs int) bool {
	for _, h := range s.Hubs.Items {
		if !below(h.ID, hubs) || !below(h.Time, model.Never) {
			return false
		}
	}
	for i := range s.Stops.Items {
		if b := &s.Stops.Items[i]; !below(b.First, stops) || b.First%hublist.Lanes != 0 || !below(b.Time, model.Never) {
			return false
		}
	}
	return s.Hubs.Valid(stops) && s.Stops.Valid(hubs)
}

func (w *Walking) validUpward() bool {
	vertices := 0
	if w.Streets.HasGeometry() {
		vertices = w.Streets.Vertices
	}
	return w.VertexHub.Holds(vertices, w.Counts.Hubs+1) && every([]*Upward{&w.UpOut, &w.UpIn}, func(u *Upward) bool {
		return u.To.Valid() && u.To.Holds(u.To.Len(), vertices) && u.Time.Holds(u.To.Len(), int(model.Never)) &&
			u.Ends.Divides(vertices, u.To.Len())
	})
}
