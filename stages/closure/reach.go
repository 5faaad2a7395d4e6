package closure

import (
	"github.com/hubwalk/hubwalk/internal/base/graph"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// reach tells whether any walk leads from one stop to another. A search of the streets themselves would have to
// cross the whole map to say no, so this one goes from component to component.
type reach struct {
	streets   *graph.Graph
	component []model.VertexID
	search    *graph.Search
	sources   []model.VertexID
}

func newReach(streets *graph.Graph, footpaths *model.Footpaths) *reach {
	var through graph.Graph
	for v := range streets.Len() {
		if footpaths.IsTerminal(model.VertexID(v)) {
			through.Add()
		} else {
			through.Add(streets.At(v)...)
		}
	}
	component, condensed := graph.Condense(&through)
	return &reach{streets: streets, component: component, search: graph.NewSearch(condensed, nil)}
}

// start takes the first step, which even a terminal allows.
func (r *reach) start(from model.StopID) {
	r.sources = r.sources[:0]
	for _, arc := range r.streets.At(int(from)) {
		r.sources = append(r.sources, r.component[arc.To])
	}
	r.search.Start(r.sources...)
}

func (r *reach) leadsTo(to model.StopID) bool { return r.search.TimeTo(r.component[to], 0) == 0 }
