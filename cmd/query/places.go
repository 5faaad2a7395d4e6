package main

import (
	"cmp"
	"context"
	"strings"

	"github.com/hubwalk/hubwalk/internal/base/cli"
	"github.com/hubwalk/hubwalk/internal/runner/render"
	"github.com/hubwalk/hubwalk/internal/runner/request"
)

// The commands that ask about one place, and not about a journey between two.

type isochroneCommand struct {
	artifactArgument
	From string `required:"" xor:"place" placeholder:"PLACE" help:"The origin: the id or the name of a stop or a station, or lat,lon. With --arrive-by, the destination."`
	To   string `required:"" xor:"place" placeholder:"PLACE" help:"Another name for that, with --arrive-by."`
	windowFlags
	Within request.Within `placeholder:"15m,30m" help:"The travel times that bound the areas, by default 15m,30m,45m,1h. A list of stops keeps those within the longest."`
	Format render.Format  `enum:"csv,json,geojson" default:"csv" help:"csv or json for the times at stops, geojson for the areas."`
	reachFlag
	searchFlags
}

func (c isochroneCommand) Run(ctx context.Context, streams cli.Streams) error {
	if _, err := c.settle(); err != nil {
		return err
	}
	if c.To != "" && !c.ArriveBy {
		return cli.Usagef("--to is the place to arrive at: add --arrive-by, or give --from")
	}
	r := request.Request{
		From: cmp.Or(c.From, c.To), At: c.At, ArriveBy: c.ArriveBy, Window: c.window(), Within: c.Within,
		Algorithm: c.Algo, Format: c.Format, Rules: c.rules(),
	}
	return c.print(ctx, streams, r, c.prepared(request.Isochrone, streams.Err))
}

type departuresCommand struct {
	artifactArgument
	originFlag
	timeFlag
	Limit     request.Limit `placeholder:"N" help:"List the next N, up to 1000. The default is 10."`
	Arrivals  bool          `help:"List the vehicles that arrive there."`
	Cancelled bool          `help:"Also list those that live updates cancel, or have pass the stop."`
	Format    render.Format `enum:"text,json" default:"text" help:"One of ${enum}."`
	languageFlag
	searchFlags
}

func (c departuresCommand) Run(ctx context.Context, streams cli.Streams) error {
	r := request.Request{From: c.From, At: c.At, Limit: c.Limit, Arrivals: c.Arrivals, Cancelled: c.Cancelled, Format: c.Format, Rules: c.in(c.rules())}
	return c.print(ctx, streams, r, c.prepared(request.Departures, streams.Err))
}

type placesCommand struct {
	artifactArgument
	Text   []string      `arg:"" help:"Words of a name, or a stop's code."`
	Limit  request.Limit `placeholder:"N" help:"List the best N, up to 100. The default is 10."`
	Format render.Format `enum:"text,json" default:"text" help:"One of ${enum}."`
}

func (c placesCommand) Run(ctx context.Context, streams cli.Streams) error {
	return c.print(ctx, streams, request.Request{Text: strings.Join(c.Text, " "), Limit: c.Limit, Format: c.Format}, request.FindPlaces)
}

type stopsCommand struct {
	artifactArgument
	Text   []string      `arg:"" optional:"" help:"Words of a name, a code or an id. With none, all are listed."`
	Near   string        `placeholder:"PLACE" help:"List the nearest to lat,lon or to a stop first, with their distances."`
	Limit  request.Limit `placeholder:"N" help:"List only the best N, or all for 0. The default is all, or 10 with --near."`
	Format render.Format `enum:"text,json,geojson,csv" default:"text" help:"One of ${enum}."`
}

func (c stopsCommand) Run(ctx context.Context, streams cli.Streams) error {
	r := request.Request{Text: strings.Join(c.Text, " "), Near: c.Near, Limit: c.Limit, Format: c.Format}
	return c.print(ctx, streams, r, request.FindStops)
}
