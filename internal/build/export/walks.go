package export

import (
	"strconv"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/artifact/texts"
	"github.com/hubwalk/hubwalk/internal/base/graph"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/input/plain"
)

// walks is the walking part of a network, with the names under which the files know its vertices.
type walks struct {
	*index.Walking
	names  []string
	served []bool // per stop: whether an exported trip calls there
}

func newWalks(network *index.Network, served []bool) (*walks, error) {
	w := &walks{Walking: &network.Walking, names: make([]string, network.Walking.Streets.Vertices), served: served}
	places := texts.NewReader(&network.Names.Places)
	for v := range w.names {
		if v >= len(w.VertexStop) {
			w.names[v] = "@" + strconv.Itoa(v)
			continue
		}
		id, err := places.At(v*index.PlaceTexts + index.PlaceID)
		if err != nil {
			return nil, err
		}
		w.names[v] = plain.Encode(id)
	}
	return w, nil
}

func (w *walks) stop(stop model.StopID) string { return w.names[w.StopVertex[stop]] }

// eachEntry goes through the labels of all stops, in order of id and then of time.
func (w *walks) eachEntry(side *index.Side, write func(stop model.StopID, hub index.Hub) error) error {
	for _, stop := range w.VertexStop {
		for _, hub := range side.Hubs.At(int(stop)) {
			if err := write(stop, hub); err != nil {
				return err
			}
		}
	}
	return nil
}

// writeTransfers also gives each stop that is not served a transfer to itself, which keeps it a stop.
func (w *walks) writeTransfers(out *rows) error {
	if err := out.header("from_stop_id,to_stop_id,min_transfer_time"); err != nil {
		return err
	}
	err := w.eachEntry(&w.Restricted.In, func(to model.StopID, from index.Hub) error {
		if model.StopID(from.ID) == to && w.served[to] {
			return nil
		}
		return out.text(w.stop(model.StopID(from.ID))).text(w.stop(to)).seconds(from.Time).end()
	})
	if err != nil {
		return err
	}
	// A graph that is held as labels goes by way of its hubs, and reading closes it again.
	return w.eachEntry(&w.Restricted.Out, func(from model.StopID, to index.Hub) error {
		if model.StopID(to.ID) == from {
			return nil
		}
		return out.text(w.stop(from)).text(w.stop(model.StopID(to.ID))).seconds(to.Time).end()
	})
}

// eachHub leaves out the stops that are not served: the authors' program crashes on a label for one that
// has a transfer.
func (w *walks) eachHub(side *index.Side, row func(stop, hub string) *rows) error {
	return w.eachEntry(side, func(stop model.StopID, hub index.Hub) error {
		if !w.served[stop] {
			return nil
		}
		return row(w.stop(stop), w.names[w.HubVertex.At(int(hub.ID))]).seconds(hub.Time).end()
	})
}

func (w *walks) writeInHubs(out *rows) error {
	return w.eachHub(&w.Unrestricted.In, func(stop, hub string) *rows { return out.text("i").text(hub).text(stop) })
}

func (w *walks) writeOutHubs(out *rows) error {
	return w.eachHub(&w.Unrestricted.Out, func(stop, hub string) *rows { return out.text("o").text(stop).text(hub) })
}

// writeGraph includes the stated transfers, so that the labels are those of this file alone.
func (w *walks) writeGraph(out *rows) error {
	footpaths := model.Footpaths{Vertices: len(w.names), Edges: make([]model.Edge, w.Streets.Edges())}
	for e := range footpaths.Edges {
		footpaths.Edges[e] = w.Streets.Edge(model.EdgeID(e))
	}
	g := graph.Walking(&footpaths, nil)
	for v, name := range w.names {
		for _, arc := range g.At(v) {
			if err := out.text(name).text(w.names[arc.To]).seconds(arc.Time).end(); err != nil {
				return err
			}
		}
	}
	return nil
}
