package hubs

import (
	"fmt"
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/graph"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

const never = int64(model.Never)

// distancesFrom is the Bellman-Ford algorithm with a work list, in 64 bits.
func distancesFrom(g *graph.Graph, source int) []int64 {
	dist := slices.Repeat([]int64{never}, g.Len())
	dist[source] = 0
	for work := []int{source}; len(work) > 0; work = work[1:] {
		for _, arc := range g.At(work[0]) {
			if d := dist[work[0]] + int64(arc.Time); d < dist[arc.To] {
				dist[arc.To] = d
				work = append(work, int(arc.To))
			}
		}
	}
	return dist
}

type plainLabel map[model.VertexID]int64

// expand gives every vertex the label that model.Labels defines by its upward lists.
func expand(order []model.VertexID, up *model.Lists[model.Arc]) ([]plainLabel, error) {
	labels := make([]plainLabel, len(order))
	for _, v := range order {
		if labels[v] != nil {
			return nil, fmt.Errorf("vertex %d is twice in the order", v)
		}
		arcs := up.At(int(v))
		inCore := len(arcs) > 0 && arcs[0] == model.Arc{To: v}
		label := plainLabel{v: 0}
		labels[v] = label
		for _, arc := range arcs {
			above := labels[arc.To]
			if above == nil || arc.To == v && !inCore {
				return nil, fmt.Errorf("vertex %d lists %d, which is not more important", v, arc.To)
			}
			if inCore {
				above = plainLabel{arc.To: 0}
			}
			for hub, time := range above {
				if old, ok := label[hub]; !ok || time+int64(arc.Time) < old {
					label[hub] = time + int64(arc.Time)
				}
			}
		}
	}
	return labels, nil
}

// stopLabels reads Out or In, and checks that each stop is its own hub, and its least important one.
func stopLabels(order []model.VertexID, lists *model.Lists[model.Arc]) ([]plainLabel, error) {
	rank := make([]int, len(order))
	for i, v := range order {
		rank[v] = i
	}
	labels := make([]plainLabel, lists.Len())
	for s := range labels {
		labels[s] = plainLabel{}
		for _, entry := range lists.At(s) {
			if _, twice := labels[s][entry.To]; twice || rank[entry.To] > rank[s] || entry.Time >= model.Never {
				return nil, fmt.Errorf("stop %d has a bad entry %v", s, entry)
			}
			labels[s][entry.To] = int64(entry.Time)
		}
		if time, ok := labels[s][model.VertexID(s)]; !ok || time != 0 {
			return nil, fmt.Errorf("stop %d is not its own hub at 0 s", s)
		}
	}
	return labels, nil
}

// bothLabels returns, for each vertex, its expanded label and, if it is a stop, its stored one.
func bothLabels(order []model.VertexID, up, stored *model.Lists[model.Arc]) ([][]plainLabel, error) {
	expanded, err := expand(order, up)
	if err != nil {
		return nil, err
	}
	ofStops, err := stopLabels(order, stored)
	labels := make([][]plainLabel, len(order))
	for v := range labels {
		labels[v] = append(labels[v], expanded[v])
		if v < len(ofStops) {
			labels[v] = append(labels[v], ofStops[v])
		}
	}
	return labels, err
}

func meet(from, to plainLabel) int64 {
	best := never
	for hub, first := range from {
		if second, ok := to[hub]; ok {
			best = min(best, first+second)
		}
	}
	return best
}

// verify holds the labels against the true distances from every stride-th vertex to all others.
func verify(g *graph.Graph, stops int, l *model.Labels, stride int) error {
	n := g.Len()
	if len(l.Order) != n || !l.Out.Valid(stops) || !l.In.Valid(stops) || !l.UpOut.Valid(n) || !l.UpIn.Valid(n) {
		return fmt.Errorf("the lists do not fit %d vertices and %d stops", n, stops)
	}
	outs, err := bothLabels(l.Order, &l.UpOut, &l.Out)
	if err != nil {
		return err
	}
	ins, err := bothLabels(l.Order, &l.UpIn, &l.In)
	if err != nil {
		return err
	}
	for u := 0; u < n; u += stride {
		for v, want := range distancesFrom(g, u) {
			for _, from := range outs[u] {
				for _, to := range ins[v] {
					if got := meet(from, to); got != want {
						return fmt.Errorf("from %d to %d: labels give %d s, want %d s", u, v, got, want)
					}
				}
			}
		}
	}
	return nil
}

// canonicalEntries counts the out-hubs and in-hubs that an order implies: a vertex has a hub if nothing earlier in
// the order is on a shortest path between the two.
func canonicalEntries(g *graph.Graph, order []model.VertexID) (entries [2]int) {
	dist := make([][]int64, g.Len())
	for v := range dist {
		dist[v] = distancesFrom(g, v)
	}
	uncovered := func(from, to model.VertexID, earlier []model.VertexID) bool {
		return dist[from][to] < never && !slices.ContainsFunc(earlier, func(via model.VertexID) bool {
			return dist[from][via]+dist[via][to] == dist[from][to]
		})
	}
	for i, hub := range order {
		for _, v := range order[i:] {
			if uncovered(v, hub, order[:i]) {
				entries[0]++
			}
			if uncovered(hub, v, order[:i]) {
				entries[1]++
			}
		}
	}
	return entries
}
