package closure

import (
	"context"
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/graph"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// label returns hub labels of the graph between its stops, whose hubs are stops too. They are the canonical
// labels of the order: a stop is a hub of another if no stop before it lies on a shortest path between them.
func label(ctx context.Context, direct *graph.Graph, stops int, order []model.VertexID, progress model.Progress) (out, in graph.Graph, err error) {
	order = slices.DeleteFunc(slices.Clone(order), func(v model.VertexID) bool { return int(v) >= stops })
	var sides [2]graph.Graph
	for side, g := range [...]*graph.Graph{graph.Reverse(direct), direct} {
		l := labeler{search: graph.NewSearch(g, nil), isHub: make([]bool, g.Len()), cover: make([]cover, g.Len())}
		served := make([][]model.Arc, stops)
		for done, hub := range order {
			if err := ctx.Err(); err != nil {
				return out, in, err
			}
			served[hub] = l.serve(hub, stops)
			progress.Report(int64(side*stops+done+1), int64(2*stops))
		}
		sides[side] = model.Group(stops, func(add func(int, model.Arc)) {
			for _, hub := range order {
				for _, arc := range served[hub] {
					add(int(arc.To), model.Arc{To: hub, Time: arc.Time})
				}
			}
		})
	}
	return sides[0], sides[1], nil
}

// labeler finds the stops that each hub serves. It follows which paths an earlier hub covers, and does not ask
// the labels so far: in a large station those are as long as the station is large.
type labeler struct {
	search *graph.Search
	isHub  []bool
	cover  []cover
	run    int32
}

// cover says that, in one run of the search, a path through an earlier hub takes this time to a vertex.
type cover struct {
	run  int32
	time model.Seconds
}

// serve makes a stop the next hub, and returns the stops that need it, itself first.
func (l *labeler) serve(hub model.VertexID, stops int) (served []model.Arc) {
	l.run++
	l.search.Start(hub)
	// Beyond the horizon every path is covered.
	for horizon := model.Seconds(0); ; {
		v, more := l.search.Next(min(horizon, model.MaxEdge))
		if !more {
			break
		}
		time := l.search.Time(v)
		covered := l.isHub[v] || l.cover[v] == cover{l.run, time}
		if !covered && int(v) < stops {
			served = append(served, model.Arc{To: v, Time: time})
		}
		for _, arc := range l.search.Graph.At(int(v)) {
			switch arrival := time + arc.Time; {
			case arrival > l.search.Time(arc.To):
			case covered:
				l.cover[arc.To] = cover{l.run, arrival}
			default:
				horizon = max(horizon, arrival)
			}
		}
	}
	l.isHub[hub] = true
	return served
}
