// Package motis translates the API of MOTIS to and from package transit, so that apps written for it can use the server.
// docs/motis.md is its manual.
package motis

import (
	"context"
	"errors"
	"fmt"

	"github.com/hubwalk/hubwalk/internal/runner/render"
	"github.com/hubwalk/hubwalk/internal/runner/request"
	"github.com/hubwalk/hubwalk/transit"
)

// ErrNotFound matches the error for an id that is well formed, and names nothing in the artifact.
var ErrNotFound = errors.New("not found")

func invalid(message string, args ...any) error {
	return fmt.Errorf("%w: %s", transit.ErrInvalidQuery, fmt.Sprintf(message, args...))
}

// Endpoint is one version of one operation.
type Endpoint struct {
	version int
	read    func(*parameters) answerer
}

// answerer gives the answer to a request that has been read, as a value for JSON.
type answerer func(context.Context, *request.Network) (any, error)

// Endpoints lists them by their paths. All take GET.
var Endpoints = map[string]Endpoint{
	"/api/v5/plan":              {5, readPlan},
	"/api/v6/plan":              {6, readPlan},
	"/api/v5/stoptimes":         {5, readStopTimes},
	"/api/v6/stoptimes":         {6, readStopTimes},
	"/api/v5/trip":              {5, readTrip},
	"/api/v6/trip":              {6, readTrip},
	"/api/v6/refresh-itinerary": {6, readRefresh},
	"/api/v6/one-to-all":        {6, readOneToAll},
	"/api/v1/geocode":           {1, readGeocode},
	"/api/v1/reverse-geocode":   {1, readReverseGeocode},
	"/api/v1/map/stops":         {1, readMapStops},
	"/api/v6/map/stops":         {6, readMapStops},
}

// Read checks a query string, which needs no network. The rules hold for what it does not state.
// The answerer does not read the request that it is given.
func (e Endpoint) Read(query string, rules request.Rules) (request.Answerer, error) {
	p := newParameters(query, e.version, rules)
	p.refuseUnsupported()
	answer := e.read(p)
	if *p.failure != nil {
		return nil, *p.failure
	}
	return func(ctx context.Context, n *request.Network, _ *request.Request) ([]byte, error) {
		value, err := answer(ctx, n)
		if err != nil {
			return nil, err
		}
		return render.Marshal(value)
	}, nil
}
