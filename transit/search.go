package transit

import (
	"cmp"
	"context"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/base/tuning"
	"github.com/hubwalk/hubwalk/internal/routing/access"
	"github.com/hubwalk/hubwalk/internal/routing/engine"
	"github.com/hubwalk/hubwalk/internal/routing/journey"
	"github.com/hubwalk/hubwalk/internal/routing/search"
)

// Search returns the journeys that answer a query: in order of departure for a profile, of cost for a plan,
// and otherwise in order of rides. No journey is no error. If the context ends first, its error is returned.
func (n *Network) Search(ctx context.Context, q Query) (journeys []Journey, err error) {
	err = n.withQuery(ctx, q, func(s *searcher) error {
		journeys, err = s.search(ctx, q.RideOnly && q.Algorithm == Plan, false)
		return err
	})
	return journeys, err
}

// withQuery checks a query and gives f a searcher that is set to its settings and its origin.
func (n *Network) withQuery(ctx context.Context, q Query, f func(*searcher) error) error {
	return n.withDelay(ctx, q, 0, f)
}

// withDelay is withQuery for searches that set out up to some delay after the query's time.
func (n *Network) withDelay(ctx context.Context, q Query, delay model.Seconds, f func(*searcher) error) error {
	return n.withSearcher(func(s *searcher) (err error) {
		if s.settings, err = n.settingsOf(&q, delay); err != nil {
			return err
		}
		s.network = s.searchNetwork(delay, tuning.From(ctx))
		s.walkOn(s.profile)
		if s.cycling != nil {
			s.turn(&s.bicycle.means, s.cycling)
		}
		if err := cmp.Or(s.setOrigin(q.From), ctx.Err()); err != nil {
			return err
		}
		s.origin, s.destination, s.epoch = q.From, q.To, n.info.Start
		if s.engine.Walks && !q.At.IsZero() {
			s.epoch = q.At.In(s.epoch.Location())
		}
		return f(s)
	})
}

// searcher is the working memory of one search at a time.
type searcher struct {
	*Network
	settings
	answer

	means    // of the query's street profile
	bicycle  bicycle
	planners map[*index.Walking]*access.Planner
	network  search.Network
	request  search.Request
	question engine.Question
	engines  engine.Searcher
	tracer   journey.Tracer
	sweep    sweep
}

func newSearcher(n *Network) *searcher {
	return &searcher{Network: n, planners: map[*index.Walking]*access.Planner{}}
}

// walkOn turns the searcher to a street profile.
func (s *searcher) walkOn(p *streetProfile) {
	s.profile = p
	s.turn(&s.means, p)
}

// turn sets a means to a street profile. Each graph has a planner of its own.
func (s *searcher) turn(m *means, p *streetProfile) {
	if s.planners[p.walking] == nil {
		s.planners[p.walking] = access.NewPlanner(p.walking)
	}
	m.mode, m.planner = p.traveller.mode(), s.planners[p.walking]
	m.planner.Use(p.labels)
}

// prepare makes the request, but for its first and last walks.
func (s *searcher) prepare(direct model.Seconds) {
	s.request = search.Request{
		Network: &s.network, At: s.at, Backward: s.backward, Limit: s.limit, Slack: s.slack, Change: s.change,
		MaxRides: s.maxRides, MaxWalk: s.maxWalk, MaxMemory: s.maxMemory,
		Access: s.request.Access, Egress: s.request.Egress, Direct: direct, Origin: s.from.Stops, EndsApart: s.apart(),
	}
}

// search answers the query, perhaps as if there were no journey without a ride.
// A further page of a plan leaves that journey out too, but still weighs the others against it.
func (s *searcher) search(ctx context.Context, rideOnly, furtherPage bool) ([]Journey, error) {
	if err := s.setDestination(s.destination); err != nil {
		return nil, err
	}
	s.prepare(s.directLeg())
	r := &s.request
	r.RideOnly = rideOnly || furtherPage
	if rideOnly {
		r.Direct = model.Never
	}
	if !s.engine.Walks {
		bound := r.ToBeat(0)
		if s.engine.LongWalks {
			bound = r.Limit
		}
		r.Access, r.Egress = s.firstLegs(r.Access, bound), s.lastLegs(r.Egress, bound)
	}
	s.question = engine.Question{
		Request: r, Range: s.within, Wish: s.wish,
		From: targetOf(&s.from, s.bicycle.access), To: targetOf(&s.to, s.bicycle.egress),
	}
	if s.network.Switches.Reference {
		if err := s.checkReference(); err != nil {
			return nil, err
		}
		s.question.Reference = s.walks().reference
	}
	if err := s.engines.Answer(ctx, s.engine, &s.question); err != nil {
		return nil, err
	}
	return s.journeys(ctx)
}

// checkReference refuses what the paper does not know.
func (s *settings) checkReference() error {
	const lead = "the reference algorithms are the paper's, and "
	switch {
	case s.timetable.snapshot.Meta.Model == model.Rider:
		return invalid(lead + "know no rules for changing: build the artifact with --model paper")
	case !s.engine.HasReference():
		return invalid(lead+"%s is not one of them", s.engine.Name)
	case s.backward:
		return invalid(lead + "cannot arrive by a time")
	case s.timetable.view != nil:
		return invalid(lead + "take no filter and no live update")
	case s.maxRides != search.AnyRides || s.maxWalk != model.Never:
		return invalid(lead + "take no limit on rides or walking")
	case s.apart() || s.profile.labels.Scales():
		return invalid(lead + "walk every leg alike, at the artifact's speed")
	}
	return nil
}
