package transit

import (
	"cmp"
	"context"

	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/base/tuning"
	"github.com/hubwalk/hubwalk/internal/routing/access"
	"github.com/hubwalk/hubwalk/internal/routing/engine"
	"github.com/hubwalk/hubwalk/internal/routing/journey"
	"github.com/hubwalk/hubwalk/internal/routing/lowerbound"
	"github.com/hubwalk/hubwalk/internal/routing/raptor"
	"github.com/hubwalk/hubwalk/internal/routing/search"
	"github.com/hubwalk/hubwalk/internal/routing/transfer"
)

// Search returns the journeys that answer a query: in order of departure for a profile, of cost for a plan,
// and otherwise in order of rides. No journey is no error. If the context ends first, its error is returned.
func (n *Network) Search(ctx context.Context, q Query) (journeys []Journey, err error) {
	err = n.withQuery(ctx, q, func(s *searcher) error {
		journeys, err = s.search(ctx, false)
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
		from, err := n.locateOn(s.profile.walking, q.From)
		if err := cmp.Or(err, ctx.Err()); err != nil {
			return err
		}
		s.planner.From(&s.from, from)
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

	planner  *access.Planner // for the query's street profile
	planners map[*streetProfile]*access.Planner
	from, to access.End
	network  search.Network
	request  search.Request
	question engine.Question
	engines  engine.Searcher
	tracer   journey.Tracer

	// These serve the searches to all places.
	reached *raptor.Search
	hubs    transfer.Hubs
	sweep   sweep
	setOff  []model.Seconds // scratch, for lastWalks
}

func newSearcher(n *Network) *searcher {
	return &searcher{Network: n, planners: map[*streetProfile]*access.Planner{}}
}

// walkOn turns the searcher to a street profile. Each has a planner of its own.
func (s *searcher) walkOn(p *streetProfile) {
	if s.planners[p] == nil {
		s.planners[p] = access.NewPlanner(p.walking)
	}
	s.profile, s.planner = p, s.planners[p]
}

// prepare makes the request, but for its first and last walks.
func (s *searcher) prepare(direct model.Seconds) {
	s.request = search.Request{
		Network: &s.network, At: s.at, Backward: s.backward, Limit: s.limit, Slack: s.slack, Change: s.change,
		MaxRides: s.maxRides, MaxWalk: s.maxWalk, MaxMemory: s.maxMemory,
		Access: s.request.Access, Egress: s.request.Egress, Direct: direct, Origin: s.from.Stops,
	}
}

// search answers the query, perhaps only with journeys that have a ride.
func (s *searcher) search(ctx context.Context, rideOnly bool) ([]Journey, error) {
	to, err := s.locateOn(s.profile.walking, s.destination)
	if err != nil {
		return nil, err
	}
	s.planner.To(&s.to, to)
	s.prepare(s.planner.Direct(&s.from, &s.to, s.restricted))
	r := &s.request
	r.RideOnly = rideOnly
	if !s.engine.Walks {
		bound := r.ToBeat(0)
		if s.engine.LongWalks {
			bound = r.Limit
		}
		r.Access = s.planner.Access(r.Access, &s.from, s.restricted, bound)
		r.Egress = s.planner.Egress(r.Egress, &s.to, s.restricted, bound)
	}
	s.question = engine.Question{Request: r, From: targetOf(&s.from), To: targetOf(&s.to), Range: s.within, Wish: s.wish}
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

func targetOf(end *access.End) lowerbound.Target {
	return lowerbound.Target{Stops: end.Stops, Label: end.Hubs()}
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
	}
	return nil
}
