package main

import (
	"context"

	"github.com/hubwalk/hubwalk/internal/base/cli"
	"github.com/hubwalk/hubwalk/internal/runner/render"
	"github.com/hubwalk/hubwalk/internal/runner/request"
)

// The commands that ask about the vehicles, and not about a place.

type tripCommand struct {
	artifactArgument
	Trip   string        `arg:"" help:"The GTFS trip_id, as a ride's JSON has it."`
	Date   request.Date  `placeholder:"DATE" help:"The service date, as in 2023-09-11. The default is that of the run nearest to now."`
	Start  request.Time  `placeholder:"TIME" help:"Of several runs, as in frequencies.txt, take the one that starts nearest to this time."`
	Format render.Format `enum:"text,json,geojson" default:"text" help:"One of ${enum}."`
	travellerFlag
	liveFlags
	languageFlag
}

func (c tripCommand) Run(ctx context.Context, streams cli.Streams) error {
	r := request.Request{Run: request.Run{Trip: c.Trip, Date: c.Date, Start: c.Start}, Format: c.Format}
	r.Traveller, r.Language = c.Traveller, c.Language
	return c.print(ctx, streams, r, c.prepared(request.Trip, streams.Err))
}

type linesCommand struct {
	artifactArgument
	Format render.Format `enum:"text,json" default:"text" help:"One of ${enum}."`
}

func (c linesCommand) Run(ctx context.Context, streams cli.Streams) error {
	return c.print(ctx, streams, request.Request{Format: c.Format}, request.Lines)
}
