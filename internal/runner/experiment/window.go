package experiment

import (
	"context"
	"slices"
	"time"

	"github.com/hubwalk/hubwalk/transit"
)

// Window stands among the algorithms for a row of a matrix: the median travel times over an hour, from a query's origin
// to the destinations of all the queries of its set.
const Window transit.Algorithm = "window"

// withTargets returns the plan with its sets prepared for Window, if it has that.
func (p Plan) withTargets(n *transit.Network) (_ Plan, err error) {
	if !slices.Contains(p.Algorithms, Window) {
		return p, nil
	}
	p.Sets = slices.Clone(p.Sets)
	for i, set := range p.Sets {
		var places []transit.Place
		for _, q := range set.Queries {
			places = append(places, q.To)
		}
		if p.Sets[i].targets, err = n.LenientTargets(places); err != nil {
			return p, err
		}
	}
	return p, nil
}

// window asks for one such row. A window that would outlast the artifact's dates ends with them.
func (s Set) window(ctx context.Context, n *transit.Network, q transit.Query) error {
	q.Algorithm = transit.Raptor
	_, err := s.targets.TravelTimes(ctx, q, transit.Window{Length: min(time.Hour, n.Info().End.Sub(q.At))})
	return err
}
