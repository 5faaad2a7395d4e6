package transit

import (
	"cmp"
	"context"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/access"
	"github.com/hubwalk/hubwalk/internal/routing/csa"
	"github.com/hubwalk/hubwalk/internal/routing/plan"
	"github.com/hubwalk/hubwalk/internal/routing/profile"
	"github.com/hubwalk/hubwalk/internal/routing/raptor"
	"github.com/hubwalk/hubwalk/internal/routing/search"
)

// Search returns the journeys that answer a query: in order of departure for a profile, of cost for a plan,
// and otherwise in order of rides. No journey is no error. If the context ends first, its error is returned.
func (n *Network) Search(ctx context.Context, q Query) (journeys []Journey, err error) {
	err = n.withQuery(ctx, q, func(s *searcher) error {
		to, err := n.locateOn(s.walking, q.To)
		if err != nil {
			return err
		}
		s.planner.To(&s.to, to)
		if err := s.run(ctx); err != nil {
			return err
		}
		journeys, err = s.journeys(ctx)
		return err
	})
	return journeys, err
}

// withQuery checks a query and gives f a searcher that is set to its rules and its origin.
func (n *Network) withQuery(ctx context.Context, q Query, f func(*searcher) error) error {
	return n.withSearcher(func(s *searcher) (err error) {
		if s.rules, err = n.rules(&q); err != nil {
			return err
		}
		s.walkOn(s.walking)
		from, err := n.locateOn(s.walking, q.From)
		if err := cmp.Or(err, ctx.Err()); err != nil {
			return err
		}
		s.planner.From(&s.from, from)
		s.origin, s.destination, s.epoch = q.From, q.To, n.info.Start
		if s.algorithm == Walk && !q.At.IsZero() {
			s.epoch = q.At.In(s.epoch.Location())
		}
		return f(s)
	})
}

// searcher is the working memory of one search at a time. Each algorithm takes its own on first use.
type searcher struct {
	*Network
	rules
	answer

	planner  *access.Planner // for the query's traveller
	planners map[*index.Walking]*access.Planner
	from, to access.End
	query    search.Query
	found    search.Journeys

	raptor  raptor.Search
	multi   raptor.Multi
	csa     csa.Search
	profile profile.Search
	plan    plan.Search
	trail   search.Trail
	compass struct{ ahead, behind search.Compass }
	hubs    search.Hubs
	sweep   sweep
	setOff  []model.Seconds // scratch, for lastWalks
}

func newSearcher(n *Network) *searcher {
	return &searcher{Network: n, planners: map[*index.Walking]*access.Planner{}}
}

// prepare sets the query up, but for its first and last walks.
func (s *searcher) prepare(direct model.Seconds) {
	s.query = search.Query{
		Timetable: s.timetable.Timetable, Labels: s.planner.Labeling(s.restricted), Restricted: s.restricted,
		Indexed: !s.restricted && !s.wheelchair, Transfers: &s.walking.Transfers, Terminals: s.walking.Terminals, Origin: s.from.Stops, Destination: s.to.Stops,
		At: s.at, Backward: s.backward, Limit: s.limit, Slack: s.slack, Change: s.change, Direct: direct,
		WalkMustFit: s.wheelchair, MaxRides: s.maxRides, MaxWalk: s.maxWalk,
		Access: s.query.Access, Egress: s.query.Egress,
	}
}

// aim gives the query its lower bounds, in the directions in which its algorithm searches.
func (s *searcher) aim(landmarks *index.Landmarks) {
	q, both := &s.query, s.algorithm != Raptor && s.algorithm != CSA
	if both || !s.backward {
		q.ToDestination = s.compass.ahead.Toward(q, landmarks, false, s.to.Stops, s.to.Hubs())
	}
	if both || s.backward {
		q.FromOrigin = s.compass.behind.Toward(q, landmarks, true, s.from.Stops, s.from.Hubs())
	}
}

// run leaves the rides of the answer in s.found.
func (s *searcher) run(ctx context.Context) error {
	s.found.Reset()
	s.prepare(s.planner.Direct(&s.from, &s.to, s.restricted))
	q := &s.query
	if s.algorithm == Walk {
		if q.Walkable() {
			s.found.Add()
		}
		return nil
	}
	bound := q.Bound()
	if s.algorithm == McRaptor || s.algorithm == Plan || s.algorithm == ProfileCSA {
		bound = q.Limit
	}
	q.Access = s.planner.Access(q.Access, &s.from, s.restricted, bound)
	q.Egress = s.planner.Egress(q.Egress, &s.to, s.restricted, bound)
	s.aim(s.landmarks())
	if err := s.dispatch(ctx, q); err != nil {
		return err
	}
	for i := range s.found.Len() {
		if rides := s.found.At(i); len(rides) > 0 && s.algorithm != McRaptor && s.algorithm != Plan {
			s.trail.Shorten(q, rides)
		}
	}
	return nil
}

var noLandmarks index.Landmarks

// landmarks returns the artifact's if they hold for this search, and otherwise none.
func (s *searcher) landmarks() *index.Landmarks {
	// A restricted scan meets its bound only at its end, so they would cost it more than they save.
	scans := s.restricted && !s.backward && s.timetable.view == nil && (s.algorithm == CSA || s.algorithm == ProfileCSA)
	first, last := s.at, s.at+s.limit
	if s.backward {
		first, last = s.at-s.limit, s.at
	}
	if hasty := s.timetable.snapshot.hasty; scans || s.wheelchair || first <= hasty.last && hasty.first <= last {
		return &noLandmarks
	}
	return &s.index.Landmarks
}

func (s *searcher) dispatch(ctx context.Context, q *search.Query) error {
	switch {
	case s.algorithm == ProfileRaptor:
		return s.profile.Raptor(ctx, q, s.within, &s.found)
	case s.algorithm == ProfileCSA:
		return s.profile.CSA(ctx, q, &s.index.Connections, s.within, &s.found)
	case s.algorithm == Plan:
		return s.plan.Run(ctx, q, s.wish, &s.found)
	case s.algorithm == McRaptor:
		return s.multi.Run(ctx, q, &s.found)
	case s.algorithm == CSA && !s.backward && s.timetable.view == nil:
		return q.Leniently(&s.found, func() error { return s.runCSA(ctx, q) })
	default:
		return q.Leniently(&s.found, func() error { return s.runRaptor(ctx, q) })
	}
}

func (s *searcher) runCSA(ctx context.Context, q *search.Query) error {
	if err := s.csa.Run(ctx, q, &s.index.Connections); err != nil {
		return err
	}
	return s.csa.Journeys(&s.found)
}

func (s *searcher) runRaptor(ctx context.Context, q *search.Query) error {
	if err := s.raptor.Run(ctx, q); err != nil {
		return err
	}
	if s.algorithm == CSA { // as in the paper, the reverse search is HLRaptor's; so is that of a view
		return s.raptor.Fastest(&s.found)
	}
	return s.raptor.Journeys(&s.found)
}
