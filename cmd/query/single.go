package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/hubwalk/hubwalk/internal/base/cli"
	"github.com/hubwalk/hubwalk/internal/runner/request"
	"github.com/hubwalk/hubwalk/transit"
)

// print answers one request on standard output.
func (a artifactArgument) print(ctx context.Context, streams cli.Streams, r request.Request, answer request.Answerer) error {
	return a.with(func(n *request.Network) error {
		warnOfClocks(r.At, n, streams.Err)
		text, err := answer(ctx, n, &r)
		if errors.Is(err, transit.ErrMemory) {
			return fmt.Errorf("%w; or raise --max-memory", err)
		}
		if err != nil {
			return err
		}
		_, err = streams.Out.Write(text)
		return err
	})
}

// journeys completes a request with the shared flags, and prints its journeys.
func (f journeyFlags) journeys(ctx context.Context, streams cli.Streams, r request.Request) error {
	r.From, r.To, r.At, r.Format, r.AllSteps, r.Rules = f.From, f.To, f.At, f.Format, f.Steps, f.in(f.rules())
	return f.print(ctx, streams, r, f.prepared(request.Journeys, streams.Err))
}

type arriveByFlag struct {
	ArriveBy bool `help:"Take --at as the latest arrival, and leave as late as possible."`
}

type planCommand struct {
	journeyFlags
	arriveByFlag
	wishFlags
	Cursor string `group:"Plans" help:"List the earlier or the later journeys of another plan, which gave this cursor. It takes the place of --at and --arrive-by."`
}

func (c planCommand) Run(ctx context.Context, streams cli.Streams) error {
	return c.journeys(ctx, streams, request.Request{Algorithm: transit.Plan, ArriveBy: c.ArriveBy, Wish: c.wish(c.Count), Cursor: c.Cursor})
}

type routeCommand struct {
	journeyFlags
	arriveByFlag
	Algo transit.Algorithm `enum:"raptor,csa,mc" default:"raptor" help:"raptor trades arrival against rides, mc against walking too, and csa finds the earliest arrival alone."`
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
