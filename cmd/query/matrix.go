package main

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"os"
	"runtime"
	"time"

	"golang.org/x/term"

	"github.com/hubwalk/hubwalk/internal/base/cli"
	"github.com/hubwalk/hubwalk/internal/runner/batch"
	"github.com/hubwalk/hubwalk/internal/runner/render"
	"github.com/hubwalk/hubwalk/internal/runner/request"
	"github.com/hubwalk/hubwalk/transit"
)

type matrixCommand struct {
	artifactArgument
	Origins      string `arg:"" help:"A CSV file with a column place or stop_id, or with lat and lon; a column id labels the rows. Or - for standard input."`
	Destinations string `arg:"" optional:"" help:"Another such file. The default is the origins."`
	timeFlag
	Window      *request.Range      `placeholder:"1h" help:"Leave at --at and at each later minute of this time, and print percentiles of the travel times."`
	Percentiles request.Percentiles `placeholder:"25,50,75" help:"The percentiles of a window. The default is 50."`
	reachFlag
	shardFlag
	threadsFlag
	searchFlags
}

func (c matrixCommand) Run(ctx context.Context, streams cli.Streams) error {
	window, err := request.Window{Length: c.Window, Percentiles: c.Percentiles}.Settle()
	if err != nil {
		return cli.Usagef("--percentiles without --window: %w", err)
	}
	defer runtime.KeepAlive(headroom())
	bad := badRows{stderr: streams.Err}
	err = c.with(func(n *request.Network) error {
		if err := c.prepare(ctx, n, c.Algo, streams.Err); err != nil {
			return err
		}
		pattern := transit.Query{Algorithm: c.Algo, Options: c.rules().Options()}
		pattern.At, _ = c.At.On(&n.Info)
		warnOfClocks(c.At, n, streams.Err)
		if err := cmp.Or(n.Info.CheckDate(pattern.At), n.Info.CheckDate(window.Last(pattern.At))); err != nil && c.Algo != transit.Walk {
			return err
		}
		origins, destinations, err := c.places(ctx, n, streams, bad.reject)
		if err != nil {
			return err
		}
		progress := showProgress(streams, c.Shard.Count(len(origins.Places)))
		out := batch.Output{Shard: c.Shard, Threads: c.count(), Rows: streams.Out, Progress: progress}
		return batch.Matrix(ctx, n, &render.Matrix{Origins: origins.Side, Destinations: destinations.Side, Window: window}, pattern, out)
	})
	return cmp.Or(err, bad.err())
}

func (c matrixCommand) places(ctx context.Context, n *request.Network, streams cli.Streams, reject func(error)) (origins, destinations batch.Places, err error) {
	read := func(path string, into *batch.Places) error {
		return withFile(ctx, path, streams.In, func(name string, source io.Reader) (err error) {
			*into, err = batch.ReadPlaces(n, name, source, reject)
			if into.Recoded > 0 {
				warn(streams.Err, "%s: line %d is not UTF-8, and was read as Windows-1252", name, into.Recoded)
			}
			return err
		})
	}
	if err := read(c.Origins, &origins); err != nil || c.Destinations == "" || c.Destinations == c.Origins {
		return origins, origins, err
	}
	err = read(c.Destinations, &destinations)
	return origins, destinations, err
}

// showProgress rewrites one line on a terminal that the rows do not go to, and otherwise logs a line now and then.
func showProgress(streams cli.Streams, total int) func(done int) {
	period, end := 10*time.Second, "\n"
	if isTerminal(streams.Err) && !isTerminal(streams.Out) {
		period, end = 100*time.Millisecond, "\r"
	}
	began, shown := time.Now(), time.Now()
	return func(done int) {
		if done == total {
			end = "\n"
		} else if time.Since(shown) < period {
			return
		}
		shown = time.Now()
		fmt.Fprintf(streams.Err, "matrix: %d of %d origins (%d%%) in %.1f s%s", done, total, 100*done/total, time.Since(began).Seconds(), end)
	}
}

func isTerminal(w io.Writer) bool {
	file, ok := w.(*os.File)
	return ok && term.IsTerminal(int(file.Fd()))
}
