package transit

import (
	"cmp"
	"context"
	"slices"
	"sync"
	"time"

	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/access"
)

// Targets is a list of destinations, prepared once for searches from many origins, as in a matrix of
// travel times. It belongs to one network, and may be used from many goroutines.
type Targets struct {
	network *Network
	// goals prepares them for each street profile when that is first asked for, since points join other streets in each.
	goals map[*streetProfile]func() (*goals, error)
}

// goals are the targets in one walking graph.
type goals struct {
	ends []access.End // with labels for points only
	// The stops and the hubs whose times tell those of all the targets.
	stops, hubs []int32
}

// Targets prepares a list of destinations.
func (n *Network) Targets(places []Place) (*Targets, error) {
	t, places := &Targets{network: n, goals: map[*streetProfile]func() (*goals, error){}}, slices.Clone(places)
	for _, profile := range n.profiles {
		t.goals[profile] = sync.OnceValues(func() (*goals, error) { return n.goals(profile, places) })
	}
	if _, err := t.goals[n.profiles[0]](); err != nil {
		return nil, err
	}
	return t, nil
}

func (n *Network) goals(profile *streetProfile, places []Place) (*goals, error) {
	g := &goals{ends: make([]access.End, len(places))}
	err := n.withSearcher(func(s *searcher) error {
		s.walkOn(profile)
		for i, p := range places {
			place, err := n.locateOn(profile.walking, p)
			if err != nil {
				return err
			}
			g.ends[i].Place = place
			if place.IsPoint() {
				s.planner.To(&g.ends[i], place)
			}
			for _, stop := range place.Stops {
				g.stops = append(g.stops, int32(stop))
			}
			for _, hub := range g.ends[i].Hubs() {
				g.hubs = append(g.hubs, int32(hub.ID))
			}
		}
		return nil
	})
	g.stops, g.hubs = slices.Clone(distinct(g.stops)), slices.Clone(distinct(g.hubs))
	return g, err
}

// reach is Network.reachAll with the goals of the query's traveller.
func (t *Targets) reach(ctx context.Context, q Query, delay model.Seconds, use func(*searcher, *goals, []model.Seconds) error) error {
	profile, err := t.network.profileFor(cmp.Or(q.Options, &defaultOptions).Traveller)
	if err != nil {
		return err
	}
	g, err := t.goals[profile]()
	if err != nil {
		return err
	}
	return t.network.reachAll(ctx, q, delay, model.Never, func(s *searcher, atStop []model.Seconds) error { return use(s, g, atStop) })
}

// Arrivals returns the earliest arrival at each target, or the zero time if there is none, from one search.
// The query's To is not read. Its Algorithm is Walk to go on foot only; any other that is no profile gives the same times.
func (t *Targets) Arrivals(ctx context.Context, q Query) (arrivals []time.Time, err error) {
	err = t.reach(ctx, q, 0, func(s *searcher, g *goals, atStop []model.Seconds) error {
		if len(g.hubs) > 0 {
			s.resetHubs()
			s.walkToHubs()
		}
		arrivals = make([]time.Time, len(g.ends))
		for i := range g.ends {
			if elapsed := s.arrival(&g.ends[i], atStop); elapsed < s.limit {
				arrivals[i] = s.clock(s.at + elapsed)
			}
		}
		return nil
	})
	return arrivals, err
}
