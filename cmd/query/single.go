package main

import (
	"context"
	"strings"

	"github.com/hubwalk/hubwalk/internal/base/cli"
	"github.com/hubwalk/hubwalk/internal/runner/render"
	"github.com/hubwalk/hubwalk/internal/runner/request"
	"github.com/hubwalk/hubwalk/transit"
)

// print answers one request on standard output.
func (a artifactArgument) print(ctx context.Context, streams cli.Streams, r request.Request, answer request.Answerer) error {
	return a.with(func(n *request.Network) error {
		warnOfClocks(r.At, n, streams.Err)
		text, err := answer(ctx, n, &r)
		if err != nil {
			return err
		}
		_, err = streams.Out.Write(text)
		return err
	})
}

// journeys completes a request with the shared flags, and prints its journeys.
func (f journeyFlags) journeys(ctx context.Context, streams cli.Streams, r request.Request) error {
	r.From, r.To, r.At, r.Format, r.Rules = f.From, f.To, f.At, f.Format, f.rules()
	return f.print(ctx, streams, r, request.Journeys)
}

type routeCommand struct {
	journeyFlags
	ArriveBy bool              `help:"Take --at as the latest arrival, and leave as late as possible."`
	Algo     transit.Algorithm `enum:"raptor,csa,mc" default:"raptor" help:"raptor trades arrival against rides, mc against walking too, and csa finds the earliest arrival alone."`
}

func (c routeCommand) Run(ctx context.Context, streams cli.Streams) error {
	return c.journeys(ctx, streams, request.Request{Algorithm: c.Algo, ArriveBy: c.ArriveBy})
}

type profileCommand struct {
	journeyFlags
	rangeFlag
	Algo transit.Algorithm `enum:"profile-raptor,profile-csa" default:"profile-raptor" help:"One of ${enum}. They find the same departures and arrivals."`
}

func (c profileCommand) Run(ctx context.Context, streams cli.Streams) error {
	return c.journeys(ctx, streams, request.Request{Algorithm: c.Algo, Range: c.Range})
}

type walkCommand struct{ journeyFlags }

func (c walkCommand) Run(ctx context.Context, streams cli.Streams) error {
	return c.journeys(ctx, streams, request.Request{Algorithm: transit.Walk})
}

type isochroneCommand struct {
	artifactArgument
	originFlag
	timeFlag
	Within request.Within `placeholder:"15m,30m" help:"The travel times that bound the areas, by default 15m,30m,45m,1h. A list of stops keeps those within the longest."`
	Format render.Format  `enum:"csv,json,geojson" default:"csv" help:"csv or json for the arrivals at stops, geojson for the areas."`
	reachFlag
	ruleFlags
}

func (c isochroneCommand) Run(ctx context.Context, streams cli.Streams) error {
	r := request.Request{From: c.From, At: c.At, Within: c.Within, Algorithm: c.Algo, Format: c.Format, Rules: c.rules()}
	return c.print(ctx, streams, r, request.Isochrone)
}

type stopsCommand struct {
	artifactArgument
	Text   []string      `arg:"" optional:"" help:"Words of a name or an id. With none, all are listed."`
	Limit  uint32        `placeholder:"N" help:"List only the best N."`
	Format render.Format `enum:"text,json,geojson,csv" default:"text" help:"One of ${enum}."`
}

func (c stopsCommand) Run(ctx context.Context, streams cli.Streams) error {
	r := request.Request{Text: strings.Join(c.Text, " "), Limit: int(c.Limit), Format: c.Format}
	return c.print(ctx, streams, r, request.FindStops)
}
