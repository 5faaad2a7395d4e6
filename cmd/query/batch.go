package main

import (
	"cmp"
	"context"
	"io"
	"runtime"
	"time"

	"github.com/hubwalk/hubwalk/internal/base/cli"
	"github.com/hubwalk/hubwalk/internal/base/tuning"
	"github.com/hubwalk/hubwalk/internal/runner/batch"
	"github.com/hubwalk/hubwalk/internal/runner/request"
	"github.com/hubwalk/hubwalk/transit"
)

type shardFlag struct {
	Shard batch.Shard `placeholder:"K/N" help:"Answer only every Nth row or origin, starting with the Kth."`
}

type referenceFlag struct {
	Reference bool `xor:"searches" help:"Answer with the paper's own algorithms, without our speed-ups. The artifact must be of the model paper."`
}

// switched returns the context of the searches. It tries one, so that what the paper does not know is refused once.
func (f referenceFlag) switched(ctx context.Context, n *request.Network, pattern transit.Query) (context.Context, error) {
	if !f.Reference {
		return ctx, nil
	}
	ctx = tuning.With(ctx, tuning.Switches{Reference: true})
	stops, err := n.AllStops()
	if err != nil || len(stops.Places) == 0 {
		return ctx, err
	}
	pattern.From, pattern.To, pattern.At = stops.Places[0], stops.Places[0], n.Info.Start
	_, err = n.Search(ctx, pattern)
	return ctx, wrongCall(err)
}

type batchCommand struct {
	artifactArgument
	Queries  string            `arg:"" help:"A CSV file with the columns source, destination and departure_time, or - for standard input."`
	Algo     transit.Algorithm `enum:"raptor,csa,mc,profile-raptor,profile-csa,plan,walk" default:"raptor" help:"One of ${enum}."`
	ArriveBy bool              `help:"Take each row's time as the latest arrival."`
	referenceFlag
	rangeFlag
	wishFlags
	Cursors bool `group:"Plans" help:"End each row with the cursors of the earlier and the later page, and read a column cursor."`
	shardFlag
	threadsFlag
	searchFlags
}

func (c batchCommand) Run(ctx context.Context, streams cli.Streams) error {
	if c.ArriveBy && c.Algo.IsProfile() {
		return cli.Usagef("--arrive-by does not go with --algo %s: a profile is over departures", c.Algo)
	}
	if c.Cursors && c.Algo != transit.Plan {
		return cli.Usagef("--cursors goes with --algo plan")
	}
	defer runtime.KeepAlive(headroom())
	bad := badRows{stderr: streams.Err}
	pattern := transit.Query{Algorithm: c.Algo, ArriveBy: c.ArriveBy, Range: time.Duration(c.Range), Options: c.rules().Options()}
	c.wish(c.Count).Apply(&pattern)
	err := c.with(func(n *request.Network) error {
		if err := c.prepare(ctx, n, c.Algo, streams.Err); err != nil {
			return err
		}
		ctx, err := c.switched(ctx, n, pattern)
		if err != nil {
			return err
		}
		return withQueries(ctx, c.Queries, streams.In, func(queries *batch.Queries) error {
			queries.Cursors = c.Cursors
			return queries.Answer(ctx, n, pattern, batch.Output{Shard: c.Shard, Threads: c.count(), Rows: streams.Out, Reject: bad.reject})
		})
	})
	return cmp.Or(err, bad.err())
}

func withQueries(ctx context.Context, path string, stdin io.Reader, use func(*batch.Queries) error) error {
	return withFile(ctx, path, stdin, func(name string, source io.Reader) error {
		queries, err := batch.OpenQueries(name, source)
		if err != nil {
			return err
		}
		return use(queries)
	})
}
