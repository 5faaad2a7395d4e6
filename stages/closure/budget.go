package closure

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/hubwalk/hubwalk/internal/base/graph"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// namedStops is the number of a cluster's stops that the error quotes.
const namedStops = 5

// size is that of a closure.
type size struct {
	pairs   int
	most    int            // from one stop
	busiest model.VertexID // which is this one
}

// measure counts the pairs in the closure of direct. It ignores times, and takes the stops that all reach each
// other together, which makes it much faster than closing the graph.
func measure(ctx context.Context, direct *graph.Graph, stops int) (size, error) {
	component, condensed := graph.Condense(direct)
	members, reached := make([]int, condensed.Len()), make([]int, condensed.Len())
	for _, c := range component[:stops] {
		members[c]++
	}
	var total size
	search := graph.NewSearch(condensed, nil)
	for stop, c := range component[:stops] {
		if err := ctx.Err(); err != nil {
			return size{}, err
		}
		if reached[c] == 0 {
			search.Start(c)
			for _, other := range search.Within(0) {
				reached[c] += members[other]
			}
		}
		others := reached[c] - 1
		if total.pairs += others; others > total.most {
			total.most, total.busiest = others, model.VertexID(stop)
		}
	}
	return total, nil
}

func overBudget(direct *graph.Graph, total size, stops []model.Stop, budget int) error {
	search := graph.NewSearch(direct, nil)
	search.Start(total.busiest)
	cluster := slices.DeleteFunc(search.Within(model.MaxEdge), func(v model.VertexID) bool { return int(v) >= len(stops) })
	var names []string
	for _, s := range cluster[:min(len(cluster), namedStops)] {
		name := fmt.Sprintf("%q", stops[s].ID)
		if stops[s].Name != "" {
			name += fmt.Sprintf(" (%q)", stops[s].Name)
		}
		names = append(names, name)
	}
	return fmt.Errorf("the transfer graph would have more than %d edges: transfers and short walks chain at least %d stops into one cluster, "+
		"among them %s; lower transfers.radius or raise transfers.max_edges in the city file", budget, total.most+1, strings.Join(names, ", "))
}
