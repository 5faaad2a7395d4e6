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
	"github.com/hubwalk/hubwalk/internal/base/tuning"
	"github.com/hubwalk/hubwalk/internal/runner/batch"
	"github.com/hubwalk/hubwalk/internal/runner/experiment"
	"github.com/hubwalk/hubwalk/internal/runner/render"
	"github.com/hubwalk/hubwalk/internal/runner/request"
	"github.com/hubwalk/hubwalk/transit"
)

const maxCount, maxPasses = 1_000_000, 100

type benchCommand struct {
	artifactArgument
	Queries      string   `group:"Queries" xor:"source" placeholder:"FILE" help:"Time the queries of a file, as batch reads it, and draw none."`
	Set          []string `group:"Queries" enum:"uniform,rank,doors" default:"uniform,rank" help:"The sets to draw: any of ${enum}."`
	Count        int      `group:"Queries" default:"1000" help:"The number of queries in each."`
	Seed         uint64   `group:"Queries" default:"1" help:"The seed from which they are drawn."`
	WriteQueries string   `group:"Queries" xor:"source" placeholder:"DIR" help:"Write them as DIR/uniform.csv and so on, and time nothing."`

	Algo    []transit.Algorithm `enum:"raptor,csa,mc,profile-raptor,profile-csa,plan,walk,window" placeholder:"NAME" help:"Any of ${enum}. The default is the paper's five, and for the ablation plan and window too."`
	Range   []request.Range     `default:"2h,24h" help:"The ranges of the profile algorithms."`
	JSON    bool                `help:"Print a JSON list, not Markdown."`
	Walking []transit.Walking   `group:"Rules of travel" enum:"unrestricted,restricted" default:"unrestricted,restricted" placeholder:"KIND" help:"Any of ${enum}. The default is both, which also measures the gain."`

	Ablation bool     `xor:"searches" help:"Time each algorithm with all speed-ups on and with each one off, and count its work."`
	Without  []string `placeholder:"NAME" help:"The speed-ups that the ablation switches off, one at a time. The default is all."`
	Passes   int      `default:"3" help:"How often the ablation times each query. The least time counts."`
	referenceFlag
	timingFlags
	penaltyFlags
	filterFlags
	liveFlags
}

func (c benchCommand) Run(ctx context.Context, streams cli.Streams) error {
	switch {
	case c.Count < 1 || c.Count > maxCount:
		return cli.Usagef("--count: %d is not from 1 to %d", c.Count, maxCount)
	case c.Passes < 1 || c.Passes > maxPasses:
		return cli.Usagef("--passes: %d is not from 1 to %d", c.Passes, maxPasses)
	case len(c.Without) > 0 && !c.Ablation:
		return cli.Usagef("--without needs --ablation")
	case min(len(c.Set), len(c.Range), len(c.Walking)) == 0:
		return cli.Usagef("--set, --range and --walking cannot be empty")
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
		case len(set.Queries) == 0 && name == experiment.Doors:
			warn(streams.Err, "too few stops lie near a street for the %s set", name)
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
		Sets: sets, Algorithms: c.algorithms(), Walkings: distinct(c.Walking),
		Options: *c.searchFlags().rules().Options(),
	}
	c.wish(0).Apply(&transit.Query{Options: &plan.Options})
	for _, within := range distinct(c.Range) {
		plan.Ranges = append(plan.Ranges, time.Duration(within))
	}
	for _, algorithm := range plan.Algorithms {
		var err error
		if ctx, err = c.switched(ctx, n, transit.Query{Algorithm: algorithm, Options: &plan.Options}); err != nil {
			return err
		}
	}
	progress := func(r experiment.Result) {
		fmt.Fprintf(streams.Err, "bench: %s, %s: %s ms\n", r.Title(), r.Column(), r.Times())
	}
	if c.Ablation {
		speedups, err := c.speedups()
		if err != nil {
			return err
		}
		trials, err := plan.Ablate(ctx, n.Network, speedups, c.Passes, progress)
		if err != nil {
			return err
		}
		return c.print(streams.Out, trials, experiment.AblationMarkdown(trials))
	}
	results, err := plan.Run(ctx, n.Network, progress)
	if err != nil {
		return err
	}
	return c.print(streams.Out, results, experiment.Markdown(results))
}

func (c benchCommand) print(out io.Writer, list any, markdown string) (err error) {
	text := []byte(markdown)
	if c.JSON {
		if text, err = render.Marshal(list); err != nil {
			return err
		}
	}
	_, err = out.Write(text)
	return err
}

// algorithms returns those to time.
func (c benchCommand) algorithms() []transit.Algorithm {
	if len(c.Algo) > 0 {
		return distinct(c.Algo)
	}
	papers := []transit.Algorithm{transit.Raptor, transit.CSA, transit.McRaptor, transit.ProfileRaptor, transit.ProfileCSA}
	if c.Ablation {
		return append(papers, transit.Plan, experiment.Window)
	}
	return papers
}

// speedups returns those that the ablation tries.
func (c benchCommand) speedups() (set tuning.Set, err error) {
	if len(c.Without) == 0 {
		return tuning.All, nil
	}
	all := tuning.All.List()
	for _, name := range c.Without {
		i := slices.IndexFunc(all, func(s tuning.Speedup) bool { return s.String() == name })
		if i < 0 {
			return 0, cli.Usagef("--without: %q is none of %v", name, all)
		}
		set |= tuning.Only(all[i])
	}
	return set, nil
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
