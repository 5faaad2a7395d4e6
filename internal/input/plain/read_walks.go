package plain

import (
	"cmp"
	"errors"
	"io"
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/base/table"
)

// arcs is the rows of the walking graph or of the transfers.
type arcs struct {
	names table.Names
	list  []arc
}

type arc struct {
	from, to int32 // indexes into names
	time     model.Seconds
}

func (a *arcs) readTransfers(text io.Reader) error {
	const from, to, time = "from_stop_id", "to_stop_id", "min_transfer_time"
	r, err := table.NewReader(text, from, to, time)
	if errors.Is(err, table.ErrEmpty) {
		return nil
	}
	if err != nil {
		return err
	}
	c := cells{Reader: r}
	fromColumn, toColumn, timeColumn := r.Column(from), r.Column(to), r.Column(time)
	for c.next() {
		c.fitHeader()
		a.add(c.id(fromColumn, from), c.id(toColumn, to), c.number(timeColumn, time, 0, int64(model.MaxEdge)))
	}
	return c.err()
}

func (a *arcs) readGraph(text io.Reader) error {
	c := cells{Reader: table.NewWordReader(text)}
	for c.next() {
		if c.Len() != 3 {
			c.fail(`found %d words in place of "from to seconds"`, c.Len())
		}
		a.add(c.Bytes(0), c.Bytes(1), c.number(2, "the time", 0, int64(model.MaxEdge)))
	}
	return c.err()
}

func (a *arcs) add(from, to []byte, time int64) {
	tail, _ := a.names.Add(from)
	head, _ := a.names.Add(to)
	a.list = append(a.list, arc{tail, head, model.Seconds(time)})
}

// transfers returns the fastest row for each pair of different stops.
func (a *arcs) transfers(stops *stopNumbers) []model.Transfer {
	stop := stops.all(a.names.List)
	var transfers []model.Transfer
	for _, row := range a.list {
		if stop[row.from] != stop[row.to] {
			transfers = append(transfers, model.Transfer{From: stop[row.from], To: stop[row.to], Time: row.time})
		}
	}
	slices.SortFunc(transfers, func(a, b model.Transfer) int {
		return cmp.Or(cmp.Compare(a.From, b.From), cmp.Compare(a.To, b.To), cmp.Compare(a.Time, b.Time))
	})
	return slices.CompactFunc(transfers, func(a, b model.Transfer) bool { return a.From == b.From && a.To == b.To })
}

// footpaths numbers the vertices, stops first and the others as they appear.
func (a *arcs) footpaths(stops *stopNumbers) *model.Footpaths {
	f := &model.Footpaths{Vertices: len(stops.ids), Snapped: make([]model.Snapping, len(stops.ids))}
	vertex := make([]model.VertexID, len(a.names.List))
	for i, name := range a.names.List {
		if stop, ok := stops.find(name); ok {
			vertex[i], f.Snapped[stop] = model.VertexID(stop), model.Identified
		} else {
			vertex[i] = model.VertexID(f.Vertices)
			f.Vertices++
		}
	}
	byLowerEnd := model.Group(f.Vertices, func(add func(int, model.Edge)) {
		for _, row := range a.list {
			if from, to := vertex[row.from], vertex[row.to]; from != to {
				add(int(min(from, to)), model.Edge{From: from, To: to, Time: row.time, OneWay: true})
			}
		}
	})
	f.Edges = pairArcs(byLowerEnd)
	return f
}

// pairArcs merges opposite arcs of equal time into two-way edges, in place, and drops repeats.
func pairArcs(byLowerEnd model.Lists[model.Edge]) []model.Edge {
	compare := func(a, b model.Edge) int {
		return cmp.Or(cmp.Compare(max(a.From, a.To), max(b.From, b.To)), cmp.Compare(a.Time, b.Time))
	}
	edges := byLowerEnd.Items[:0]
	for v := range byLowerEnd.Len() {
		list, first := byLowerEnd.At(v), len(edges)
		slices.SortFunc(list, compare)
		for _, e := range list {
			if len(edges) == first || compare(edges[len(edges)-1], e) != 0 {
				edges = append(edges, e)
			} else if last := &edges[len(edges)-1]; last.From != e.From {
				*last = model.Edge{From: min(e.From, e.To), To: max(e.From, e.To), Time: e.Time}
			}
		}
	}
	return slices.Clone(edges)
}
