package hubs

import (
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/model"
)

// A derivation extends the labels of the core downward.
type derivation struct {
	*hierarchy
	order, originalOrder []model.VertexID
	rank                 []model.VertexID // by vertex, its place in order
	labels               sidedLists       // by rank, and hubs by rank too; a label ends with its own vertex
}

// derive labels the stops, and on the way the vertices between them and the core.
func derive(j *job, h *hierarchy, top *labeling, stops int) (*model.Labels, error) {
	d := newDerivation(h, top)
	needed := d.aboveStops(stops)
	mergers := perThread(j, func() *merger { return &merger{derivation: d, times: newTimeTable(len(d.order))} })
	for done := range h.batches {
		batch := h.batches[len(h.batches)-1-done]
		err := j.each(len(batch), func(t, i int) {
			if v := batch[i]; needed[v] {
				for _, s := range sides(h.core.symmetric) {
					d.labels[s][d.rank[v]] = mergers[t].label(v, s)
				}
			}
		})
		if err != nil {
			return nil, err
		}
		j.report(deriving, done, len(h.batches))
	}
	labels := &model.Labels{Order: d.originalOrder}
	labels.Out, labels.UpOut = d.export(out, stops)
	labels.In, labels.UpIn = d.export(in, stops)
	j.report(deriving, 1, 1)
	return labels, nil
}

// newDerivation takes over the labels of top.
func newDerivation(h *hierarchy, top *labeling) *derivation {
	n := len(h.up[out])
	d := &derivation{hierarchy: h, rank: make([]model.VertexID, n), labels: newSidedLists(n, h.core.symmetric)}
	for rank, v := range top.order {
		d.order = append(d.order, h.core.vertices[v])
		for _, s := range sides(top.symmetric) {
			d.labels[s][rank] = top.labels[s][v]
			for i, entry := range d.labels[s][rank] {
				d.labels[s][rank][i].To = model.VertexID(top.rank[entry.To])
			}
		}
	}
	for _, batch := range slices.Backward(h.batches) {
		d.order = append(d.order, batch...)
	}
	for rank, v := range d.order {
		d.rank[v] = model.VertexID(rank)
		d.originalOrder = append(d.originalOrder, h.original[v])
	}
	return d
}

// aboveStops marks the stops and all that they reach by upward arcs of either side: pruning a label on one side
// reads its hubs' labels on the other.
func (d *derivation) aboveStops(stops int) []bool {
	above := make([]bool, len(d.order))
	for _, v := range slices.Backward(d.order) {
		if above[v] = above[v] || int(d.original[v]) < stops; above[v] {
			for _, up := range d.up {
				for _, arc := range up[v] {
					above[arc.To] = true
				}
			}
		}
	}
	return above
}

// export returns the stops' labels and the upward lists of one side, under the original ids.
func (d *derivation) export(s side, stops int) (labels, up model.Lists[model.Arc]) {
	addLabel := func(v int, add func(int, model.Arc)) {
		for _, entry := range slices.Backward(d.labels[s][d.rank[d.local[v]]]) {
			add(v, model.Arc{To: d.originalOrder[entry.To], Time: entry.Time})
		}
	}
	labels = model.Group(stops, func(add func(int, model.Arc)) {
		for v := range stops {
			addLabel(v, add)
		}
	})
	up = model.Group(len(d.order), func(add func(int, model.Arc)) {
		for local, v := range d.original {
			if int(d.rank[local]) < len(d.core.vertices) {
				addLabel(int(v), add)
			}
			for _, arc := range d.up[s][local] {
				add(int(v), model.Arc{To: d.original[arc.To], Time: arc.Time})
			}
		}
	})
	return labels, up
}

// A merger computes one label at a time from the labels above it.
type merger struct {
	*derivation
	times *timeTable
	kept  []model.Arc
}

// label merges the labels of v's upward neighbours, and keeps the hubs whose path no higher hub covers.
func (m *merger) label(v model.VertexID, s side) []model.Arc {
	m.times.reset()
	for _, arc := range m.up[s][v] {
		for _, entry := range m.labels[s][m.rank[arc.To]] {
			m.times.improve(entry.To, arc.Time+entry.Time)
		}
	}
	m.kept = m.kept[:0]
	for _, hub := range m.times.set {
		label, time := m.labels[s.opposite()][hub], m.times.at[hub]
		if !m.times.covers(label[:len(label)-1], time) {
			m.kept = append(m.kept, model.Arc{To: hub, Time: time})
		}
	}
	m.kept = append(m.kept, model.Arc{To: m.rank[v]})
	return slices.Clone(m.kept)
}
