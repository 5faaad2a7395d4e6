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
	err := j.all(
		func() { labels.Out, labels.UpOut = d.stopLabels(out, stops), d.upwardLists(out) },
		func() { labels.In, labels.UpIn = d.stopLabels(in, stops), d.upwardLists(in) },
	)
	if err != nil {
		return nil, err
	}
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

// stopLabels returns the stops' labels of one side, under the original ids.
func (d *derivation) stopLabels(s side, stops int) model.Lists[model.Arc] {
	return d.export(d.local[:stops], func(v model.VertexID) (label, arcs []model.Arc) { return d.labels[s][d.rank[v]], nil })
}

// upwardLists returns the upward lists of one side, under the original ids.
func (d *derivation) upwardLists(s side) model.Lists[model.Arc] {
	return d.export(d.local, func(v model.VertexID) (label, arcs []model.Arc) {
		if int(d.rank[v]) < len(d.core.vertices) {
			return d.labels[s][d.rank[v]], nil
		}
		return nil, d.up[s][v]
	})
}

// export lists a label, with its own vertex first, or some arcs for each of vertices.
func (d *derivation) export(vertices []model.VertexID, of func(model.VertexID) (label, arcs []model.Arc)) model.Lists[model.Arc] {
	total := 0
	for _, v := range vertices {
		label, arcs := of(v)
		total += len(label) + len(arcs)
	}
	lists := model.Lists[model.Arc]{Ends: make([]uint32, 0, len(vertices)), Items: make([]model.Arc, 0, total)}
	for _, v := range vertices {
		label, arcs := of(v)
		for _, entry := range slices.Backward(label) {
			lists.Items = append(lists.Items, model.Arc{To: d.originalOrder[entry.To], Time: entry.Time})
		}
		for _, arc := range arcs {
			lists.Items = append(lists.Items, model.Arc{To: d.original[arc.To], Time: arc.Time})
		}
		lists.Add()
	}
	return lists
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
