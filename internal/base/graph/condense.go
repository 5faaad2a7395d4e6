package graph

import (
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/model"
)

// Condense merges the vertices that all reach each other, by Kosaraju's algorithm. It returns each vertex's
// component, and the graph of the components, whose arcs take no time.
func Condense(g *Graph) (component []model.VertexID, condensed *Graph) {
	const none = -1
	component = slices.Repeat([]model.VertexID{none}, g.Len())
	reversed := Reverse(g)
	var between model.Footpaths
	var stack []model.VertexID
	for _, root := range slices.Backward(postorder(g)) {
		if component[root] != none {
			continue
		}
		id := model.VertexID(between.Vertices)
		between.Vertices++
		for component[root], stack = id, append(stack, root); len(stack) > 0; {
			v := stack[len(stack)-1]
			stack = stack[:len(stack)-1]
			for _, arc := range reversed.At(int(v)) {
				if component[arc.To] == none {
					component[arc.To], stack = id, append(stack, arc.To)
				} else if component[arc.To] != id {
					between.Edges = append(between.Edges, model.Edge{From: component[arc.To], To: id, OneWay: true})
				}
			}
		}
	}
	return component, Walking(&between, nil)
}

// postorder lists the vertices as a depth-first search leaves them.
func postorder(g *Graph) []model.VertexID {
	order, seen := make([]model.VertexID, 0, g.Len()), make([]bool, g.Len())
	followed := make([]int32, g.Len()) // how many of a vertex's arcs
	var path []model.VertexID
	for root := range model.VertexID(g.Len()) {
		if !seen[root] {
			seen[root], path = true, append(path, root)
		}
		for len(path) > 0 {
			v := path[len(path)-1]
			left := g.At(int(v))[followed[v]:]
			if len(left) == 0 {
				order, path = append(order, v), path[:len(path)-1]
				continue
			}
			followed[v]++
			if next := left[0].To; !seen[next] {
				seen[next], path = true, append(path, next)
			}
		}
	}
	return order
}
