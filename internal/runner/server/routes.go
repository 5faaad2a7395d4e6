package server

import (
	"context"
	_ "embed"
	"fmt"
	"net/http"
	"time"

	"github.com/hubwalk/hubwalk/internal/base/cli"
	"github.com/hubwalk/hubwalk/internal/runner/render"
	"github.com/hubwalk/hubwalk/internal/runner/request"
	"github.com/hubwalk/hubwalk/transit"
)

//go:embed openapi.json
var openAPI []byte

// The formats of /metrics and of /v1/streets.
const exposition, picture render.Format = "prometheus", "png"

var mediaTypes = map[render.Format]string{
	render.JSON:    "application/json",
	render.GeoJSON: "application/geo+json",
	render.CSV:     "text/csv; charset=utf-8",
	picture:        "image/png",
	exposition:     "text/plain; version=0.0.4; charset=utf-8",
}

// route is what one path takes and gives.
type route struct {
	required, optional []string
	// The first algorithm and the first format are the defaults.
	algorithms []transit.Algorithm
	formats    []render.Format
	// body reads the body of a POST. A route without one takes GET.
	body   func([]byte, *request.Request) error
	answer handler
}

func (rt *route) methods() []string {
	if rt.body != nil {
		return []string{http.MethodPost}
	}
	return []string{http.MethodGet, http.MethodHead}
}

func (s *Server) makeRoutes() map[string]route {
	ends := []string{"from", "to"}
	searching := func(own ...string) []string {
		return append(own, "at", "walking", "board_slack", "change_time", "max_duration",
			"traveller", "vehicles", "avoid_lines", "max_rides", "max_walk",
			"walk_speed", "first_leg", "last_leg", "park_time", "max_first_leg", "max_last_leg", "live", "format")
	}
	journeys := func(own ...string) []string { return searching(append(own, "paths", "steps", "language")...) }
	plain := []render.Format{render.JSON}
	drawn := []render.Format{render.JSON, render.GeoJSON}
	listed := []render.Format{render.JSON, render.GeoJSON, render.CSV}
	return map[string]route{
		"/v1/plan": {
			required: ends, optional: journeys("arrive_by", "count", "travel_penalty", "walk_penalty", "change_penalty", "cursor"), formats: drawn,
			answer: s.inTurn(request.Journeys), algorithms: []transit.Algorithm{transit.Plan},
		},
		"/v1/route": {
			required: ends, optional: journeys("algo", "arrive_by"), formats: drawn, answer: s.inTurn(request.Journeys),
			algorithms: []transit.Algorithm{transit.Raptor, transit.CSA, transit.McRaptor},
		},
		"/v1/profile": {
			required: ends, optional: journeys("algo", "range"), formats: drawn, answer: s.inTurn(request.Journeys),
			algorithms: []transit.Algorithm{transit.ProfileRaptor, transit.ProfileCSA},
		},
		"/v1/walk": {
			required: ends, optional: journeys(), formats: drawn, answer: s.inTurn(request.Journeys),
			algorithms: []transit.Algorithm{transit.Walk},
		},
		"/v1/isochrone": {
			required: []string{"from"}, optional: searching("algo", "within", "arrive_by", "window", "percentiles"), formats: listed, answer: s.inTurn(request.Isochrone),
			algorithms: []transit.Algorithm{transit.Raptor, transit.Walk},
		},
		"/v1/matrix": {
			optional: searching("algo", "window", "percentiles", "arrive_by", "reached_only"), body: matrixBody, answer: s.inTurn(request.Matrix),
			formats: []render.Format{render.JSON, render.CSV}, algorithms: []transit.Algorithm{transit.Raptor, transit.Walk},
		},
		"/v1/departures": {
			required: []string{"from"}, optional: searching("limit", "arrivals", "cancelled", "language"), formats: plain, answer: s.inTurn(request.Departures),
		},
		"/v1/trip": {
			required: []string{"trip"}, optional: []string{"date", "start", "paths", "language", "traveller", "live", "format"},
			formats: drawn, answer: s.inTurn(request.Trip),
		},
		"/v1/lines":   {optional: []string{"format"}, formats: plain, answer: s.inTurn(request.Lines)},
		"/v1/places":  {required: []string{"q"}, optional: []string{"limit", "format"}, formats: plain, answer: s.inTurn(request.FindPlaces)},
		"/v1/stops":   {optional: []string{"q", "near", "limit", "format"}, formats: listed, answer: s.inTurn(request.FindStops)},
		"/v1/streets": {required: []string{"tile"}, formats: []render.Format{picture}, answer: s.inTurn(request.Streets)},
		"/v1/names":   {required: []string{"tile"}, formats: plain, answer: s.inTurn(request.Names)},

		// These take no turn, so that a busy server can still be watched.
		"/v1/info":      {formats: plain, answer: s.about(s.status)},
		"/healthz":      {formats: plain, answer: s.about(func(*generation) any { return map[string]string{"status": "ok"} })},
		"/metrics":      {formats: []render.Format{exposition}, answer: s.metrics.expose},
		"/openapi.json": {formats: plain, answer: always(openAPI)},
	}
}

// handler gives the body of a route's answer.
type handler func(context.Context, *request.Request) ([]byte, error)

// inTurn bounds an answer by the turns and the timeout. Its turn ends before a slow client starts to read.
func (s *Server) inTurn(answer request.Answerer) handler {
	return func(ctx context.Context, r *request.Request) (body []byte, err error) {
		ctx, cancel := context.WithTimeout(ctx, s.config.Timeout)
		defer cancel()
		err = s.turns.take(ctx, func() error {
			return s.artifact.use(func(g *generation) error {
				body, err = answer(ctx, g.network, r)
				return err
			})
		})
		return body, err
	}
}

func (s *Server) about(value func(*generation) any) handler {
	return func(context.Context, *request.Request) (body []byte, err error) {
		err = s.artifact.use(func(g *generation) error {
			body, err = render.Marshal(value(g))
			return err
		})
		return body, err
	}
}

func always(body []byte) handler {
	return func(context.Context, *request.Request) ([]byte, error) { return body, nil }
}

// status is the answer of /v1/info.
type status struct {
	info
	Live               []liveInfo `json:"live,omitempty"`
	Basemap            string     `json:"basemap,omitempty"`
	BasemapAttribution string     `json:"basemap_attribution,omitempty"`
}

func (s *Server) status(g *generation) any {
	return status{describe(g), s.describeLive(g), s.config.Basemap.String(), s.config.BasemapAttribution}
}

type info struct {
	Name          string              `json:"name"`
	Zone          string              `json:"zone"`
	FirstDate     string              `json:"first_date"`
	LastDate      string              `json:"last_date"`
	Start         string              `json:"start"`
	End           string              `json:"end"`
	Stops         int                 `json:"stops"`
	Routes        int                 `json:"routes"`
	Trips         int                 `json:"trips"`
	HasStreets    bool                `json:"has_streets"`
	Travellers    []transit.Traveller `json:"travellers"`
	Bounds        []float64           `json:"bounds,omitempty"`
	Attribution   []string            `json:"attribution"`
	Checksum      string              `json:"checksum"`
	FormatVersion int                 `json:"format_version"`
	LoadedAt      string              `json:"loaded_at"`
	Version       string              `json:"version"`
}

func describe(g *generation) info {
	i := &g.network.Info
	return info{
		Name: g.name, Zone: i.Start.Location().String(),
		FirstDate: i.Start.Format(time.DateOnly), LastDate: i.End.Add(-time.Second).Format(time.DateOnly),
		Start: i.Start.Format(time.RFC3339), End: i.End.Format(time.RFC3339),
		Stops: i.Stops, Routes: i.Routes, Trips: i.Trips, HasStreets: i.HasStreets, Travellers: g.network.Travellers(), Bounds: g.bounds,
		Attribution: append([]string{}, i.Attribution...), Checksum: fmt.Sprintf("%08x", i.Checksum), FormatVersion: i.FormatVersion,
		LoadedAt: g.loaded.In(i.Start.Location()).Format(time.RFC3339), Version: cli.Version(),
	}
}
