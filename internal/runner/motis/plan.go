package motis

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/hubwalk/hubwalk/internal/runner/request"
	"github.com/hubwalk/hubwalk/transit"
)

type planAnswer struct {
	RequestParameters  struct{}    `json:"requestParameters"`
	DebugOutput        struct{}    `json:"debugOutput"`
	From               place       `json:"from"`
	To                 place       `json:"to"`
	Direct             []itinerary `json:"direct"`
	Itineraries        []itinerary `json:"itineraries"`
	PreviousPageCursor string      `json:"previousPageCursor"`
	NextPageCursor     string      `json:"nextPageCursor"`
}

// planRequest is a request for a plan. Its query lacks the places.
type planRequest struct {
	ends
	query  transit.Query
	cursor string
	margin changeMargin
	// annotate, if set, are the options with which the timetable's journeys get their live times.
	annotate *transit.Options
	direct   directRequest
	style    style
	ids      itineraryIDs
}

// ends are the places of a journey, as the request wrote them.
type ends struct{ from, to string }

func (p *parameters) ends() ends {
	p.require("fromPlace", "toPlace")
	return ends{p.text("fromPlace"), p.text("toPlace")}
}

func (e ends) locate(n *request.Network, q *transit.Query) (err error) {
	if q.From, err = findPlace(n, e.from, startName); err != nil {
		return fmt.Errorf("fromPlace: %w", err)
	}
	if q.To, err = findPlace(n, e.to, endName); err != nil {
		return fmt.Errorf("toPlace: %w", err)
	}
	return nil
}

func readPlan(p *parameters) answerer {
	r := planRequest{ends: p.ends(), cursor: p.text("pageCursor"), style: p.style(), ids: p.itineraryIDs()}
	q := &r.query
	q.At, q.ArriveBy, q.Options = p.time(), p.truth("arriveBy", false), p.options()
	request.DefaultWish().Apply(q)
	q.Count = p.itineraryCount()
	r.style.apply(q.Options)
	r.margin, r.direct = p.changeMargin(q.Options), p.direct(q.Options)
	live := p.choice("realtimeMode", "REALTIME", "REALTIME_ANNOTATION_ONLY", "OFF")
	if live != "" {
		q.Options.IgnoreLive = live != "REALTIME"
	}
	if live == "REALTIME_ANNOTATION_ONLY" {
		r.annotate = p.traveller()
		r.style.apply(r.annotate)
	}
	if radius, _ := p.number("radius"); radius > 0 {
		p.fail("radius is not supported: every stop is reached along the streets")
	}
	return r.answer
}

// itineraryCount returns the most journeys to list, or zero for the default.
func (p *parameters) itineraryCount() int {
	wanted, _ := p.count("numItineraries")
	most, _ := p.count("maxItineraries")
	return min(cmp.Or(wanted, most), cmp.Or(most, wanted), transit.MaxCount)
}

func (r planRequest) answer(ctx context.Context, n *request.Network) (any, error) {
	if err := r.locate(n, &r.query); err != nil {
		return nil, err
	}
	direct, page, err := r.search(ctx, n)
	if err != nil {
		return nil, err
	}
	w := newItineraryWriter(n, r.style)
	write := func(j transit.Journey) itinerary { return w.itinerary(j, r.ids.of(j)) }
	return planAnswer{
		From: w.place(r.query.From), To: w.place(r.query.To), Direct: each(direct, write), Itineraries: each(page.Journeys, write),
		PreviousPageCursor: page.Earlier, NextPageCursor: page.Later,
	}, nil
}

// search returns the journeys of no rides, and a page of the others in order of departure.
func (r *planRequest) search(ctx context.Context, n *request.Network) (direct []transit.Journey, page transit.Page, err error) {
	q := r.query
	// The margin would give the plan's own journey of no rides a head start.
	apart := r.direct.stated || r.margin > 0
	if apart {
		if direct, err = r.direct.search(ctx, n, q); err != nil {
			return nil, page, err
		}
		// A journey that is not allowed must not hide those that it beats.
		q.RideOnly = r.margin > 0 || !slices.ContainsFunc(direct, func(j transit.Journey) bool { return streetMode(j) == ownMode(q.Options) })
	}
	if page, err = n.Plan(ctx, r.margin.widen(q, &n.Info), r.cursor); err != nil {
		return nil, page, err
	}
	if i := slices.IndexFunc(page.Journeys, hasNoRide); i >= 0 && !apart {
		direct = append(direct, page.Journeys[i])
	}
	page.Journeys = slices.DeleteFunc(page.Journeys, hasNoRide)
	for i := range page.Journeys {
		r.margin.trim(&page.Journeys[i])
		if err := r.addLiveTimes(ctx, n, &page.Journeys[i]); err != nil {
			return nil, page, err
		}
	}
	// Only the first page has these, and clients read the first leg of each.
	direct = slices.DeleteFunc(direct, func(j transit.Journey) bool { return r.cursor != "" || len(j.Legs) == 0 })
	slices.SortStableFunc(page.Journeys, func(a, b transit.Journey) int { return a.Departure.Compare(b.Departure) })
	return direct, page, nil
}

// addLiveTimes leaves a journey as it is if live updates have replaced one of its runs with one that goes elsewhere.
func (r *planRequest) addLiveTimes(ctx context.Context, n *request.Network, j *transit.Journey) error {
	if r.annotate == nil {
		return nil
	}
	live, err := n.Refresh(ctx, transit.Query{From: r.query.From, To: r.query.To, Options: r.annotate}, j.Legs)
	if errors.Is(err, transit.ErrUnknownTrip) {
		return nil
	}
	*j = live
	return err
}

func hasNoRide(j transit.Journey) bool { return j.Rides == 0 }
