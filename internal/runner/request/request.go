// Package request reads questions as people write them, and answers them in the format asked for.
// The command line and the server both go through it, so they give the same bytes.
package request

import (
	"context"
	"fmt"
	"time"

	"github.com/hubwalk/hubwalk/internal/runner/render"
	"github.com/hubwalk/hubwalk/internal/runner/tile"
	"github.com/hubwalk/hubwalk/transit"
)

// Request is one question. Each kind of answer reads the fields that concern it.
type Request struct {
	From, To  string
	At        Time
	ArriveBy  bool
	Algorithm transit.Algorithm
	Range     Range
	Within    Within
	Wish      Wish
	Rules

	Origins, Destinations []string // of a matrix
	Window                Window

	Text  string // to look for among the stops
	Near  string // the place by whose distance they are ordered
	Limit Limit

	Tile tile.Tile

	Format render.Format
}

// Answerer is a kind of answer, such as Journeys, Isochrone or FindStops.
type Answerer func(context.Context, *Network, *Request) ([]byte, error)

// query is the request as far as its origin.
func (r *Request) query(n *Network) (q transit.Query, err error) {
	q = transit.Query{ArriveBy: r.ArriveBy, Algorithm: r.Algorithm, Range: time.Duration(r.Range), Options: r.Options()}
	q.At, _ = r.At.On(&n.Info)
	if q.From, err = n.Resolve(r.From); err != nil {
		return q, fmt.Errorf("from: %w", err)
	}
	return q, nil
}

// Journeys answers a plan, a route, a profile or a walk.
func Journeys(ctx context.Context, n *Network, r *Request) ([]byte, error) {
	q, err := r.query(n)
	if err != nil {
		return nil, err
	}
	if q.To, err = n.Resolve(r.To); err != nil {
		return nil, fmt.Errorf("to: %w", err)
	}
	q.Options.Paths = true
	r.Wish.Apply(&q)
	answer := render.Answer{Query: q}
	if answer.Journeys, err = n.Search(ctx, q); err != nil {
		return nil, err
	}
	if len(answer.Journeys) == 0 {
		if answer.Reason, err = n.whyNone(ctx, q); err != nil {
			return nil, err
		}
	}
	return answer.Render(r.Format)
}
