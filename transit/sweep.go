package transit

import (
	"context"

	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/window"
)

// sweep is the working memory of the searches between one place and all others.
type sweep struct {
	search   window.Search
	question window.Question
	means    []window.Means // without their targets
	profiles []*streetProfile
}

// place returns the one place of a search between it and all others.
func (q *Query) place() Place {
	if q.ArriveBy {
		return q.To
	}
	return q.From
}

// checkSweep checks a query and its window, and gives that its defaults.
func (n *Network) checkSweep(q Query, w Window) (Window, error) {
	if err := w.Check(); err != nil {
		return w, err
	}
	if len(w.Percentiles) == 0 {
		w.Percentiles = []int{50}
	}
	switch {
	case q.Algorithm.IsProfile():
		return w, invalid("a search to all places takes no profile: give it a window")
	case q.Algorithm == Walk:
		w.Length = 0 // it takes as long at any time
		return w, nil
	}
	return w, w.CheckDates(n.info, q)
}

// withSweep gives f a searcher whose sweep is set to a query, for travel times of less than limit.
// The window must come from checkSweep.
func (n *Network) withSweep(ctx context.Context, q Query, w Window, limit model.Seconds, f func(*searcher) error) error {
	if q.Algorithm == CSA || q.Algorithm == McRaptor || q.Algorithm == Plan {
		q.Algorithm = Raptor // which does the work, and so decides which limits are taken
	}
	q.From = q.place()
	return n.withDelay(ctx, q, floor(w.span()), func(s *searcher) error {
		if s.backward {
			if err := s.setDestination(q.To); err != nil {
				return err
			}
		}
		s.limit = min(s.limit, limit)
		s.prepareSweep(w.departures())
		return f(s)
	})
}

// prepareSweep makes the question and lists its means. Going backward, the journeys' last leg is the search's first.
func (s *searcher) prepareSweep(departures int) {
	s.prepare(model.Never)
	r, w, last, horizon := &s.request, &s.sweep, s.last, model.Never
	walked, cycled, onCycleways := &s.from, &s.bicycle.from, s.bicycle.hasFrom
	if s.backward {
		walked, cycled, onCycleways, last = &s.to, &s.bicycle.to, s.bicycle.hasTo, s.first
		r.Egress = s.lastLegs(r.Egress, s.limit)
	} else {
		r.Access = s.firstLegs(r.Access, s.limit)
	}
	switch {
	case s.engine.Walks:
		r.MaxRides = 0
	case s.backward:
		horizon = s.at + 1 // the artifact lacks the trips for leaving before its first date
	}
	if last != usualLeg {
		s.network.Rules = s.network.Rules.KeepingArrivals()
	}
	w.question = window.Question{Request: r, Departures: departures, Horizon: horizon, MostLast: last.most, MostDirect: s.mostDirect()}
	w.means = append(w.means[:0], window.Means{Labels: s.profile.labels, Restricted: s.restricted, Origin: walked, Last: true})
	w.profiles = append(w.profiles[:0], s.profile)
	if s.cycling != nil {
		if !onCycleways {
			cycled = nil
		}
		w.means = append(w.means, window.Means{Labels: s.cycling.labels, Origin: cycled, Last: last.mayCycle, Park: s.park})
		w.profiles = append(w.profiles, s.cycling)
	}
}
