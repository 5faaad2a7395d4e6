package transit

import (
	"cmp"
	"context"
	"time"

	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/leastcost"
	"github.com/hubwalk/hubwalk/internal/routing/plan"
)

// The limits of a plan.
const (
	MaxCount = 50
	// MaxWalkPenalty also bounds Options.TravelPenalty.
	MaxWalkPenalty = 100
)

const defaultCount = 3

// wish reads what only a plan takes from a query.
func (q *Query) wish(o *Options) (plan.Wish, error) {
	if q.Algorithm != Plan {
		return plan.Wish{}, nil
	}
	if q.Count < 0 || q.Count > MaxCount {
		return plan.Wish{}, invalid("the count is %d, and must be from 1 to %d, or 0 for %d", q.Count, MaxCount, defaultCount)
	}
	err := cmp.Or(checkPenalty("walk", o.WalkPenalty), checkPenalty("travel", o.TravelPenalty), checkDuration("change penalty", o.ChangePenalty))
	return plan.Wish{Count: cmp.Or(q.Count, defaultCount), Weights: leastcost.NewWeights(o.TravelPenalty, o.WalkPenalty, ceil(o.ChangePenalty))}, err
}

func checkPenalty(name string, penalty float64) error {
	if penalty >= 0 && penalty <= MaxWalkPenalty {
		return nil
	}
	return invalid("the %s penalty is %v, and must be from 0 to %d", name, penalty, MaxWalkPenalty)
}

// Page is a plan, and the way to the plans before and after it.
type Page struct {
	Journeys []Journey
	// Earlier and Later are cursors for Network.Plan. One is empty if the page is, or if it would lead out of the
	// artifact's dates. They hold only times, and so stay valid with later artifacts.
	Earlier, Later string
}

// Plan answers a query as Search does for the algorithm Plan, whichever the query names. With a cursor of another page
// of the same query, it returns the page before or after that one, and reads neither At nor ArriveBy.
//
// A later page has the best journeys that leave after those of the page before, and an earlier page those that arrive
// before them. So pages repeat no journey. Only the first has the walk all the way.
func (n *Network) Plan(ctx context.Context, q Query, cursor string) (page Page, err error) {
	var from pageStart
	q.Algorithm = Plan
	if cursor != "" {
		if from, err = parseCursor(cursor); err != nil {
			return Page{}, err
		}
		q.At, q.ArriveBy = time.Unix(from.at, 0), from.earlier
	}
	err = n.withQuery(ctx, q, func(s *searcher) error {
		for _, shown := range from.shown {
			s.wish.Shown = append(s.wish.Shown, plan.Span{Departure: s.at + shown.departure, Arrival: s.at + shown.arrival})
		}
		page.Journeys, err = s.search(ctx, q.RideOnly, cursor != "")
		if len(page.Journeys) > 0 {
			page.Earlier, page.Later = s.cursors(page.Journeys)
		}
		return err
	})
	return page, err
}

// cursors returns those of a page. The journey that is listed only for its few rides may be far from the others.
// It does not move the next page's start, and the cursor remembers it instead.
func (s *searcher) cursors(journeys []Journey) (earlier, later string) {
	shown, arrival, departure := s.wish.Shown, model.Never, -model.Never
	for i, j := range journeys {
		span := plan.Span{Departure: floor(j.Departure.Sub(s.info.Start)), Arrival: floor(j.Arrival.Sub(s.info.Start))}
		shown = append(shown, span)
		if i != s.engines.Apart() {
			arrival, departure = min(arrival, span.Arrival), max(departure, span.Departure)
		}
	}
	return s.cursor(arrival-1, true, shown), s.cursor(departure+1, false, shown)
}

func (s *searcher) cursor(at model.Seconds, earlier bool, shown []plan.Span) string {
	if at < 0 || at >= s.index.Meta.End {
		return ""
	}
	start := pageStart{at: s.index.Meta.Epoch + int64(at), earlier: earlier}
	for _, span := range shown {
		if earlier && span.Arrival <= at || !earlier && span.Departure >= at {
			start.shown = append(start.shown, shownSpan{span.Departure - at, span.Arrival - at})
		}
	}
	return start.cursor()
}
