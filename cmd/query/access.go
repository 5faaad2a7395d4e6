package main

import (
	"context"
	"slices"
	"strings"

	"github.com/hubwalk/hubwalk/internal/base/cli"
	"github.com/hubwalk/hubwalk/internal/runner/batch"
	"github.com/hubwalk/hubwalk/internal/runner/render"
	"github.com/hubwalk/hubwalk/internal/runner/request"
	"github.com/hubwalk/hubwalk/transit"
)

type accessCommand struct {
	Opportunities []string       `required:"" placeholder:"schools,jobs" help:"The columns of the destinations to add up. A blank cell is 0."`
	Within        request.Within `required:"" placeholder:"20m,45m" help:"The travel times within which to count."`
	Decay         transit.Decay  `enum:"step,linear,exponential" default:"step" help:"step counts all within the time; linear falls to 0 at twice the time; exponential halves at the time."`
	Format        render.Format  `enum:"csv,geojson" default:"csv" help:"csv has a row for each sum, and geojson a feature for each origin."`
	sidesFlags
}

func (c accessCommand) Run(ctx context.Context, streams cli.Streams) error {
	for i, name := range c.Opportunities {
		c.Opportunities[i] = strings.TrimSpace(name)
	}
	if len(c.Opportunities) == 0 || slices.Contains(c.Opportunities, "") {
		return cli.Usagef("--opportunities: a name is empty: write those of columns, as in schools,jobs")
	}
	return c.withSides(ctx, streams, c.Opportunities, func(s *sides) error {
		if len(s.window.Percentiles) == 0 {
			s.window.Percentiles = []int{50}
		}
		a := &batch.Access{Pattern: s.pattern, Window: s.window, Access: render.Access{
			Origins: s.origins.Side, Opportunities: c.Opportunities, Percentiles: s.window.Percentiles, Within: c.Within, Format: c.Format,
		}}
		a.Count(s.destinations, c.Decay)
		s.out.Progress = showProgress(streams, "access", s.searched(), a.Searches(c.Shard))
		return a.Write(ctx, s.Network, s.out)
	})
}

type gridCommand struct {
	artifactArgument
	Cell   float64       `default:"500" placeholder:"METRES" help:"The side of a cell. The default is 500."`
	Format render.Format `enum:"csv,geojson" default:"csv" help:"One of ${enum}."`
}

func (c gridCommand) Run(ctx context.Context, streams cli.Streams) error {
	return c.with(func(n *request.Network) error {
		points, err := n.Grid(ctx, c.Cell)
		if err != nil {
			return wrongCall(err)
		}
		return render.Grid(streams.Out, points, c.Format)
	})
}
