package hubs

import "github.com/hubwalk/hubwalk/internal/base/model"

// orderCore orders and labels the core greedily: the next hub is the vertex that, in a sample of shortest-path
// trees, covers the most uncovered paths for each label entry that it adds.
func orderCore(j *job, k *core) (*labeling, error) {
	n := len(k.vertices)
	l := newLabeling(k)
	searches := perThread(j, func() *prunedSearch { return newPrunedSearch(l) })
	s := newSample(l)
	best := newTournament(n)
	for len(l.order) < n {
		if err := s.refill(j, searches); err != nil {
			return nil, err
		}
		// Only new trees read the labels, so all the hubs that this sample can tell are chosen first.
		first := len(l.order)
		for len(l.order) < n && !s.depleted() {
			s.drainChanged(func(v model.VertexID) {
				if l.rank[v] == unranked {
					best.set(v, s.score(v))
				}
			})
			hub := best.pop()
			l.choose(hub)
			s.cover(hub)
		}
		if err := l.addHubs(j, first, searches); err != nil {
			return nil, err
		}
	}
	return l, nil
}
