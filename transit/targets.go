package transit

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"sync"
	"time"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/window"
)

// Targets is a list of places, prepared once for searches from many origins, as in a matrix of travel times.
// For a query with ArriveBy they are the origins. It belongs to one network, and may be used from many goroutines.
type Targets struct {
	network *Network
	places  []Place
	// atPoint lists the points by position. Only LenientTargets has it.
	atPoint map[Position][]window.TargetID

	// Points join other streets in each walking graph, so the places are prepared for one when a query first needs it.
	mutex    sync.Mutex
	located  map[*index.Walking][]window.Target
	prepared map[targetsKey]*window.Targets
}

type targetsKey struct {
	walking  *index.Walking
	backward bool
}

// Targets prepares a list of places. A point that is far from all streets is a *FarError.
func (n *Network) Targets(places []Place) (*Targets, error) { return n.targets(places, nil) }

// LenientTargets is Targets for the cells of a grid, some of which may lie in a lake. A point that is far from the
// streets is no error, be it a target or the place of a query. It reaches only itself.
func (n *Network) LenientTargets(places []Place) (*Targets, error) {
	atPoint := map[Position][]window.TargetID{}
	for i, p := range places {
		if p.ID == "" {
			atPoint[p.Position] = append(atPoint[p.Position], window.TargetID(i))
		}
	}
	return n.targets(places, atPoint)
}

func (n *Network) targets(places []Place, atPoint map[Position][]window.TargetID) (*Targets, error) {
	t := &Targets{
		network: n, places: slices.Clone(places), atPoint: atPoint,
		located: map[*index.Walking][]window.Target{}, prepared: map[targetsKey]*window.Targets{},
	}
	if err := n.read(func() error { return t.locate(&n.index.Walking, atPoint != nil) }); err != nil {
		return nil, err
	}
	return t, nil
}

// locate places the targets on a graph, and perhaps leaves out those that are far from it.
func (t *Targets) locate(w *index.Walking, lenient bool) error {
	located := make([]window.Target, 0, len(t.places))
	for i, p := range t.places {
		switch place, err := t.network.locateOn(w, p); {
		case err == nil:
			located = append(located, window.Target{ID: window.TargetID(i), Place: place})
		case !lenient || !isFar(err):
			return err
		}
	}
	t.located[w] = located
	return nil
}

func isFar(err error) bool {
	_, far := errors.AsType[*FarError](err)
	return far
}

// on returns the targets on one of the graphs of a searcher's query. One that is far from the bicycle's is walked to.
func (t *Targets) on(s *searcher, p *streetProfile) (*window.Targets, error) {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	w, lenient := p.walking, t.atPoint != nil || p == s.cycling
	if located, ok := t.located[w]; !ok || !lenient && len(located) < len(t.places) {
		if err := t.locate(w, lenient); err != nil {
			return nil, err
		}
	}
	key, longest := targetsKey{w, s.backward}, p.labels.Within(s.limit)
	switch old := t.prepared[key]; {
	case old == nil:
	case old.Longest >= longest:
		return old, nil
	default:
		longest = max(longest, 2*old.Longest) // so that ever longer queries do not each prepare them again
	}
	t.prepared[key] = window.NewTargets(w, s.planners[w], t.located[w], s.backward, longest)
	return t.prepared[key], nil
}

// each calls visit, in order, for the targets that a query may reach in less than limit. It gives the travel time of
// each percentile, or model.Never. The window must come from checkSweep.
func (t *Targets) each(ctx context.Context, q Query, w Window, limit model.Seconds, visit func(window.TargetID, []model.Seconds)) error {
	err := t.network.withSweep(ctx, q, w, limit, func(s *searcher) (err error) {
		sweep := &s.sweep
		defer clear(sweep.means) // an idle searcher must not keep the targets alive
		for i, profile := range sweep.profiles {
			if sweep.means[i].Targets, err = t.on(s, profile); err != nil {
				return err
			}
		}
		if err := sweep.search.ToTargets(ctx, sweep.question, len(t.places), sweep.means); err != nil {
			return err
		}
		for target, times := range sweep.search.Ranked(w.ranks()) {
			if err := ctx.Err(); err != nil {
				return err
			}
			visit(target, times)
		}
		return nil
	})
	if t.atPoint == nil || !isFar(err) {
		return err
	}
	for _, target := range t.atPoint[q.place().Position] {
		visit(target, make([]model.Seconds, len(w.Percentiles)))
	}
	return nil
}

// Arrivals returns the earliest arrival at each target, or the zero time if there is none, from one search.
// The query's To is not read. Its Algorithm is Walk to go on foot only; any other that is no profile gives the same times.
// To arrive by a time, use TravelTimes.
func (t *Targets) Arrivals(ctx context.Context, q Query) ([]time.Time, error) {
	if q.ArriveBy {
		return nil, invalid("arrivals follow a departure, and cannot arrive by a time: ask for travel times")
	}
	w, err := t.network.checkSweep(q, Window{})
	if err != nil {
		return nil, err
	}
	start := t.network.info.Start
	departure := q.At.Add(time.Second - 1).Truncate(time.Second).In(start.Location())
	if q.Algorithm == Walk {
		departure = cmp.Or(q.At, start).In(start.Location())
	}
	arrivals := make([]time.Time, len(t.places))
	err = t.each(ctx, q, w, model.Never, func(target window.TargetID, travel []model.Seconds) {
		if travel[0] < model.Never {
			arrivals[target] = departure.Add(duration(travel[0]))
		}
	})
	if err != nil {
		return nil, err
	}
	return arrivals, nil
}
