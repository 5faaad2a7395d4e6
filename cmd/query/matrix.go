package main

import (
	"cmp"
	"context"
	"io"
	"runtime"

	"github.com/hubwalk/hubwalk/internal/base/cli"
	"github.com/hubwalk/hubwalk/internal/runner/batch"
	"github.com/hubwalk/hubwalk/internal/runner/render"
	"github.com/hubwalk/hubwalk/internal/runner/request"
	"github.com/hubwalk/hubwalk/transit"
)

// windowFlags say when the searches between one place and many set out.
type windowFlags struct {
	timeFlag
	arriveByFlag
	Window      *request.Range      `placeholder:"1h" help:"Leave at --at and at each later minute of this time, and take percentiles of the travel times. With --arrive-by, arrive by each earlier minute."`
	Percentiles request.Percentiles `placeholder:"25,50,75" help:"The percentiles of a window. The default is 50."`
}

func (f windowFlags) window() request.Window {
	return request.Window{Length: f.Window, Percentiles: f.Percentiles}
}

func (f windowFlags) settle() (transit.Window, error) {
	window, err := f.window().Settle()
	if err != nil {
		return window, cli.Usagef("--percentiles without --window: %w", err)
	}
	return window, nil
}

// sidesFlags are those of the commands that search between two files of places.
type sidesFlags struct {
	artifactArgument
	Origins      string `arg:"" help:"A CSV file with a column place or stop_id, or with lat and lon; a column id labels the rows. Or GeoJSON with points or polygons. Or - for standard input."`
	Destinations string `arg:"" optional:"" help:"Another such file. The default is the origins."`
	windowFlags
	reachFlag
	shardFlag
	threadsFlag
	searchFlags
}

// sides is what those flags come to.
type sides struct {
	*request.Network
	origins, destinations batch.Places
	pattern               transit.Query
	window                transit.Window
	out                   batch.Output
}

// withSides checks the flags and reads the files, with some columns of the destinations, for the length of a call.
func (f sidesFlags) withSides(ctx context.Context, streams cli.Streams, columns []string, use func(*sides) error) error {
	window, err := f.settle()
	if err != nil {
		return err
	}
	defer runtime.KeepAlive(headroom())
	bad := badRows{stderr: streams.Err}
	err = f.with(func(n *request.Network) error {
		if err := f.prepare(ctx, n, f.Algo, streams.Err); err != nil {
			return err
		}
		s := &sides{
			Network: n, window: window, pattern: transit.Query{Algorithm: f.Algo, ArriveBy: f.ArriveBy, Options: f.rules().Options()},
			out: batch.Output{Shard: f.Shard, Threads: f.count(), Rows: streams.Out},
		}
		s.pattern.At, _ = f.At.On(&n.Info)
		warnOfClocks(f.At, n, streams.Err)
		if err := window.CheckDates(n.Info, s.pattern); err != nil && f.Algo != transit.Walk {
			return err
		}
		reader := batch.PlaceReader{Network: n, Traveller: s.pattern.Options.Traveller, Reject: bad.reject}
		if err := f.read(ctx, streams, &reader, columns, s); err != nil {
			return err
		}
		switch {
		case reader.OffStreets == 1:
			warn(streams.Err, "1 place is off the streets, and reaches only itself: %v", reader.FirstOff)
		case reader.OffStreets > 1:
			warn(streams.Err, "%d places are off the streets, and reach only themselves; the first is %v", reader.OffStreets, reader.FirstOff)
		}
		return use(s)
	})
	return cmp.Or(err, bad.err())
}

func (f sidesFlags) read(ctx context.Context, streams cli.Streams, reader *batch.PlaceReader, columns []string, into *sides) error {
	read := func(path string, columns []string, into *batch.Places) error {
		return withFile(ctx, path, streams.In, func(name string, source io.Reader) (err error) {
			*into, err = reader.Read(ctx, name, source, columns)
			if into.Recoded > 0 {
				warn(streams.Err, "%s: line %d is not UTF-8, and was read as Windows-1252", name, into.Recoded)
			}
			return err
		})
	}
	if f.Destinations == "" || f.Destinations == f.Origins {
		err := read(f.Origins, columns, &into.origins)
		into.destinations = into.origins
		return err
	}
	if err := read(f.Origins, nil, &into.origins); err != nil {
		return err
	}
	return read(f.Destinations, columns, &into.destinations)
}

// searched names the places that have a search each.
func (s *sides) searched() string {
	if s.pattern.ArriveBy {
		return "destinations"
	}
	return "origins"
}

type matrixCommand struct {
	sidesFlags
	ReachedOnly bool `help:"Leave out the pairs that have no travel time."`
}

func (c matrixCommand) Run(ctx context.Context, streams cli.Streams) error {
	return c.withSides(ctx, streams, nil, func(s *sides) error {
		m := &render.Matrix{
			Origins: s.origins.Side, Destinations: s.destinations.Side, ReachedOnly: c.ReachedOnly,
			When: render.When{ArriveBy: c.ArriveBy, Window: s.window},
		}
		searched, _ := m.Sides()
		s.out.Progress = showProgress(streams, "matrix", s.searched(), c.Shard.Count(len(searched.Places)))
		return batch.Matrix(ctx, s.Network, m, s.pattern, s.out)
	})
}
