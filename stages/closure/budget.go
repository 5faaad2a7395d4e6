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

// measure returns the number of edges in the closure of direct, or an error if it is over the budget.
// It ignores times, which makes it much faster than closing the graph.
func measure(ctx context.Context, direct *graph.Graph, stops []model.Stop, budget int) (int, error) {
	var cluster, largest []model.VertexID
	lastSource := slices.Repeat([]model.VertexID{-1}, direct.Len())
	size := 0
	for source := range model.VertexID(direct.Len()) {
		if err := ctx.Err(); err != nil {
			return 0, err
		}
		// Over budget we only look for the largest cluster, and that of a stop in an earlier one is no larger.
		if size > budget && lastSource[source] >= 0 {
			continue
		}
		cluster, lastSource[source] = append(cluster[:0], source), source
		for i := 0; i < len(cluster); i++ {
			for _, arc := range direct.At(int(cluster[i])) {
				if lastSource[arc.To] != source {
					cluster, lastSource[arc.To] = append(cluster, arc.To), source
				}
			}
		}
		size += len(cluster) - 1
		if len(cluster) > len(largest) {
			cluster, largest = largest, cluster
		}
	}
	if size > budget {
		return 0, overBudget(largest, stops, budget)
	}
	return size, nil
}

func overBudget(cluster []model.VertexID, stops []model.Stop, budget int) error {
	var names []string
	for _, s := range cluster[:min(len(cluster), namedStops)] {
		name := fmt.Sprintf("%q", stops[s].ID)
		if stops[s].Name != "" {
			name += fmt.Sprintf(" (%q)", stops[s].Name)
		}
		names = append(names, name)
	}
	return fmt.Errorf("the transfer graph would have more than %d edges: transfers and short walks chain at least %d stops into one cluster, "+
		"among them %s; lower transfers.radius or raise transfers.max_edges in the city file", budget, len(cluster), strings.Join(names, ", "))
}
