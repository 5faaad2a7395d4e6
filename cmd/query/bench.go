package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/hubwalk/hubwalk/internal/base/cli"
	"github.com/hubwalk/hubwalk/internal/runner/batch"
	"github.com/hubwalk/hubwalk/internal/runner/experiment"
	"github.com/hubwalk/hubwalk/internal/runner/render"
	"github.com/hubwalk/hubwalk/internal/runner/request"
	"github.com/hubwalk/hubwalk/transit"
)

const maxCount = 1_000_000

type benchCommand struct {
	artifactArgument
	Queries      string   `group:"Queries" xor:"source" placeholder:"FILE" help:"Time the queries of a file, as batch reads it, and draw none."`
	Set          []string `group:"Queries" enum:"uniform,rank" default:"uniform,rank" help:"The sets to draw."`
	Count        int      `group:"Queries" default:"1000" help:"The number of queries in each."`
	Seed         uint64   `group:"Queries" default:"1" help:"The seed from which they are drawn."`
	WriteQueries string   `group:"Queries" xor:"source" placeholder:"DIR" help:"Write them as DIR/uniform.csv and DIR/rank.csv, and time nothing."`

	Algo    []transit.Algorithm `enum:"raptor,csa,mc,profile-raptor,profile-csa,plan,walk" default:"raptor,csa,mc,profile-raptor,profile-csa" placeholder:"NAME" help:"Any of ${enum}. The default is all but plan and walk."`
	Range   []request.Range     `default:"2h,24h" help:"The ranges of the profile algorithms."`
	JSON    bool                `help:"Print a JSON list, not Markdown."`
	Walking []transit.Walking   `group:"Rules of travel" enum:"unrestricted,restricted" default:"unrestricted,restricted" placeholder:"KIND" help:"Any of ${enum}. The default is both, which also measures the gain."`
	timingFlags
	penaltyFlags
	filterFlags
	liveFlags
}

func (c benchCommand) Run(ctx context.Context, streams cli.Streams) error {
	switch {
	case c.Count < 1 || c.Count > maxCount:
		return cli.Usagef("--count: %d is not from 1 to %d", c.Count, maxCount)
	case min(len(c.Set), len(c.Algo), len(c.Range), len(c.Walking)) == 0:
		return cli.Usagef("--set, --algo, --range and --walking cannot be empty")
	}
	bad := badRows{stderr: streams.Err}
	err := c.with(func(n *request.Network) error {
		if err := c.searchFlags().prepare(ctx, n, transit.Raptor, streams.Err); err != nil {
			return err
		}
		sets, err := c.sets(ctx, n, streams, bad.reject)
		switch {
		case err != nil:
			return err
		case len(sets) == 0:
			return errors.New("there is no query to time")
		case c.WriteQueries != "":
			return c.write(n, sets, streams.Err)
		}
		return c.measure(ctx, n, sets, streams)
	})
	return cmp.Or(err, bad.err())
}

func (c benchCommand) searchFlags() searchFlags {
	return searchFlags{ruleFlags: ruleFlags{timingFlags: c.timingFlags, filterFlags: c.filterFlags}, liveFlags: c.liveFlags}
}

// sets returns those that hold any query.
func (c benchCommand) sets(ctx context.Context, n *request.Network, streams cli.Streams, reject func(error)) (sets []experiment.Set, err error) {
	if c.Queries != "" {
		err = withQueries(ctx, c.Queries, streams.In, func(file *batch.Queries) error {
			queries, err := file.All(n, reject)
			if len(queries) > 0 {
				sets = []experiment.Set{{Name: "file", Queries: queries}}
			}
			return err
		})
		return sets, err
	}
	for _, name := range distinct(c.Set) {
		switch set, err := experiment.Draw(ctx, n, name, c.Count, c.Seed); {
		case err != nil:
			return nil, err
		case len(set.Queries) == 0:
			warn(streams.Err, "too few stops lie within a walk of each other for the %s set", name)
		default:
			sets = append(sets, set)
		}
	}
	return sets, nil
}

func (c benchCommand) write(n *request.Network, sets []experiment.Set, stderr io.Writer) error {
	if err := os.MkdirAll(c.WriteQueries, 0o755); err != nil {
		return err
	}
	for _, set := range sets {
		path := filepath.Join(c.WriteQueries, set.Name+".csv")
		if err := os.WriteFile(path, batch.FormatQueries(n, set.Queries), 0o644); err != nil {
			return err
		}
		fmt.Fprintf(stderr, "bench: wrote %s\n", cli.Printable(path))
	}
	return nil
}

func (c benchCommand) measure(ctx context.Context, n *request.Network, sets []experiment.Set, streams cli.Streams) error {
	plan := experiment.Plan{
		Sets: sets, Algorithms: distinct(c.Algo), Walkings: distinct(c.Walking),
		Options: *c.searchFlags().rules().Options(),
	}
	c.wish(0).Apply(&transit.Query{Options: &plan.Options})
	for _, within := range distinct(c.Range) {
		plan.Ranges = append(plan.Ranges, time.Duration(within))
	}
	results, err := plan.Run(ctx, n.Network, func(r experiment.Result) {
		fmt.Fprintf(streams.Err, "bench: %s, %s: %s ms\n", r.Title(), r.Column(), r.Times())
	})
	if err != nil {
		return err
	}
	text := []byte(experiment.Markdown(results))
	if c.JSON {
		if text, err = render.Marshal(results); err != nil {
			return err
		}
	}
	_, err = streams.Out.Write(text)
	return err
}

// distinct keeps the first of equal values.
func distinct[T comparable](values []T) (kept []T) {
	for _, v := range values {
		if !slices.Contains(kept, v) {
			kept = append(kept, v)
		}
	}
	return kept
}
