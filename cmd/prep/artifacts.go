package main

import (
	"context"
	"fmt"
	"path/filepath"

	"github.com/hubwalk/hubwalk/internal/base/cli"
	"github.com/hubwalk/hubwalk/internal/build/pipeline"
	"github.com/hubwalk/hubwalk/internal/build/publish"
	"github.com/hubwalk/hubwalk/internal/build/verify"
)

// artifactsArgument is the first argument of the commands that work on what a build has published.
type artifactsArgument struct {
	Artifacts string `arg:"" name:"ARTIFACTS" help:"An output folder, or its network.hw."`
}

type verifyCommand struct {
	artifactsArgument
	Threads cli.Threads `placeholder:"N" help:"The number of threads. Default: one per processor."`
}

func (c *verifyCommand) Run(ctx context.Context, streams cli.Streams) error {
	summary, err := verify.Artifact(ctx, c.Artifacts, c.Threads.Count())
	if err != nil {
		return err
	}
	_, err = fmt.Fprintf(streams.Out, "%s: ok: %s\n", cli.Printable(c.Artifacts), summary)
	return err
}

// folder returns the output folder that the argument stands for.
func (a artifactsArgument) folder() string {
	if filepath.Base(a.Artifacts) == publish.Network {
		return filepath.Dir(a.Artifacts)
	}
	return a.Artifacts
}

type publishCommand struct {
	artifactsArgument
	Force bool `help:"Publish even if the gate refuses."`
}

func (c *publishCommand) Run(ctx context.Context, streams cli.Streams) error {
	console := newConsole(streams.Err)
	defer console.clear()
	r, err := pipeline.Publish(ctx, c.folder(), c.Force, console)
	if err != nil {
		return err
	}
	return printSummary(streams.Out, pipeline.Options{Out: c.folder()}, r)
}

type rollbackCommand struct {
	artifactsArgument
	To *string `placeholder:"CHECKSUM" help:"One of the artifacts that prep history lists, in place of the previous one."`
}

func (c *rollbackCommand) Run(ctx context.Context, streams cli.Streams) error {
	checksum, which := "", "the previous artifact"
	if c.To != nil {
		checksum, which = *c.To, "the kept artifact"
	}
	if c.To != nil && checksum == "" { // as from a script's unset variable
		return cli.Usagef("--to needs a checksum")
	}
	kept, gone, err := pipeline.Rollback(ctx, c.folder(), checksum)
	if err != nil {
		return err
	}
	for _, name := range gone {
		newConsole(streams.Err).Warn("the download " + name + " that it was built from is gone, so --offline and max_stale will fail")
	}
	_, err = fmt.Fprintf(streams.Out, "%s is %s again: checksum %s, %s from %s.\n",
		cli.Printable(filepath.Join(c.folder(), publish.Network)), which, kept.Checksum, days(kept.Meta.Days), cli.Printable(kept.Meta.Date))
	return err
}
