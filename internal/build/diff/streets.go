package diff

import (
	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// measureStreets takes an edge's length from its time, which spares decoding its shape.
func (s *Survey) measureStreets(n *index.Network) {
	streets, seconds, transfers := &n.Walking.Streets, 0, 0
	pieces := newPieces(streets.Vertices)
	for e := range model.EdgeID(streets.Edges()) {
		switch edge := streets.Edge(e); edge.Kind {
		case model.StreetEdge, model.IslandEdge:
			seconds += int(edge.Time)
			pieces.join(edge)
		case model.TransferEdge:
			transfers++
		}
	}
	metresPerSecond := streets.Speed.Metres(1)
	if metres := n.Meta.StreetMetres; metres > 0 { // slopes have changed the times
		metresPerSecond = float64(metres) / float64(max(seconds, 1))
	}
	s.StreetMetres, s.JoinedMetres = int(metresPerSecond*float64(seconds)), int(metresPerSecond*float64(pieces.largest))
	s.ChangeRules = s.Rules.Rows()
	if s.Model != model.Rider {
		s.ChangeRules = transfers // it has no rules, and walks the stated transfers
	}
}

// pieces sums the times of the edges in each connected piece of a graph, by union-find.
type pieces struct {
	parent  []model.VertexID
	seconds []int // of the piece whose root a vertex is
	largest int
}

func newPieces(vertices int) *pieces {
	p := &pieces{parent: make([]model.VertexID, vertices), seconds: make([]int, vertices)}
	for v := range p.parent {
		p.parent[v] = model.VertexID(v)
	}
	return p
}

func (p *pieces) root(v model.VertexID) model.VertexID {
	for p.parent[v] != v {
		p.parent[v] = p.parent[p.parent[v]]
		v = p.parent[v]
	}
	return v
}

func (p *pieces) join(edge model.Edge) {
	a, b := p.root(edge.From), p.root(edge.To)
	root, other := min(a, b), max(a, b)
	if root != other {
		p.parent[other] = root
		p.seconds[root] += p.seconds[other]
	}
	p.seconds[root] += int(edge.Time)
	p.largest = max(p.largest, p.seconds[root])
}
