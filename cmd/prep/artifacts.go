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

type rollbackCommand struct{ artifactsArgument }

func (c *rollbackCommand) Run(ctx context.Context, streams cli.Streams) error {
	dir := c.Artifacts
	if filepath.Base(dir) == publish.Network {
		dir = filepath.Dir(dir)
	}
	if err := pipeline.Rollback(ctx, dir); err != nil {
		return err
	}
	_, err := fmt.Fprintf(streams.Out, "%s is the previous artifact again.\n", cli.Printable(filepath.Join(dir, publish.Network)))
	return err
}
