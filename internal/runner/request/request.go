// Package request reads questions as people write them, and answers them in the format asked for.
// The command line and the server both go through it, so they give the same bytes.
package request

import (
	"context"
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
	Cursor    string // of a plan's page
	Rules

	// Journeys have paths and steps unless these say otherwise. Text names only their streets, unless it is to show AllSteps.
	NoPaths, NoSteps, AllSteps bool

	Arrivals, Cancelled bool // of a board
	Run                 Run

	Origins, Destinations []string // of a matrix
	Window                Window
	ReachedOnly           bool

	Text  string // to look for among the stops
	Near  string // the place by whose distance they are ordered
	Limit Limit

	Tile tile.Tile

	Format render.Format
}

// Answerer is a kind of answer, such as Journeys, Isochrone or FindStops.
type Answerer func(context.Context, *Network, *Request) ([]byte, error)

// FieldError is an error in one of a request's places.
type FieldError struct {
	Field string
	Err   error
}

func (e *FieldError) Error() string { return e.Field + ": " + e.Err.Error() }
func (e *FieldError) Unwrap() error { return e.Err }

// query is the request as far as its origin.
func (r *Request) query(n *Network) (q transit.Query, err error) {
	q = transit.Query{ArriveBy: r.ArriveBy, Algorithm: r.Algorithm, Range: time.Duration(r.Range), Options: r.Options()}
	q.At, _ = r.At.On(&n.Info)
	if q.From, err = r.place(n, r.From); err != nil {
		return q, &FieldError{"from", err}
	}
	return q, nil
}

// place reads an end of the request. A point gets the name of its street, unless the request is for no steps.
func (r *Request) place(n *Network, text string) (transit.Place, error) {
	place, err := n.Resolve(text)
	if err != nil || place.ID != "" || place.Street != "" || r.NoPaths || r.NoSteps {
		return place, err
	}
	street, _, err := n.StreetAt(place.Position)
	place.Street = street.Name
	return place, err
}

// Journeys answers a plan, a route, a profile or a walk.
func Journeys(ctx context.Context, n *Network, r *Request) ([]byte, error) {
	q, err := r.query(n)
	if err != nil {
		return nil, err
	}
	if q.To, err = r.place(n, r.To); err != nil {
		return nil, &FieldError{"to", err}
	}
	q.Options.Paths, q.Options.Steps = !r.NoPaths, !r.NoPaths && !r.NoSteps
	r.Wish.Apply(&q)
	answer := render.Answer{Query: q, Paged: r.Cursor != "", AllSteps: r.AllSteps}
	page, err := n.Page(ctx, q, r.Cursor)
	answer.Journeys, answer.Earlier, answer.Later = page.Journeys, page.Earlier, page.Later
	switch {
	case err != nil, len(page.Journeys) > 0:
	case answer.Paged:
		answer.Reason = "no more lie that way, within the maximum duration and the artifact's dates"
	default:
		answer.Reason, err = n.whyNone(ctx, q)
	}
	if err != nil {
		return nil, err
	}
	return answer.Render(r.Format)
}

// Page answers a query of any algorithm. Only a plan reads the cursor, and gives any.
func (n *Network) Page(ctx context.Context, q transit.Query, cursor string) (transit.Page, error) {
	if q.Algorithm == transit.Plan {
		return n.Plan(ctx, q, cursor)
	}
	journeys, err := n.Search(ctx, q)
	return transit.Page{Journeys: journeys}, err
}
