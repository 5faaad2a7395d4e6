package main

import (
	"context"
	"errors"
	"log/slog"
	"net"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/hubwalk/hubwalk/internal/base/cli"
	"github.com/hubwalk/hubwalk/internal/runner/request"
	"github.com/hubwalk/hubwalk/internal/runner/server"
)

// pollPeriod is how often the server looks at the artifact's file.
const pollPeriod = 250 * time.Millisecond

type serveCommand struct {
	artifactArgument
	Listen string `default:"127.0.0.1:8080" help:"The host and the port. Port 0 takes a free one, which is logged."`
	threadsFlag
	Queue   uint16           `default:"512" help:"How many more requests may wait for their turn. The rest get status 503."`
	Timeout request.Duration `default:"10s" help:"The longest that a request may wait and search."`
	CORS    []server.Origin  `name:"cors" placeholder:"ORIGIN" help:"Let the pages of this site call the server, as in https://example.org, or * for any. It may be repeated."`
	ruleFlags
	liveFlags
	LiveInterval request.Duration `group:"Live updates" default:"30s" help:"The time between readings of a source."`
	LiveMaxAge   request.Duration `group:"Live updates" default:"10m" help:"Return to the timetable after this long without a good, new message."`
}

func (c serveCommand) Run(ctx context.Context, streams cli.Streams) error {
	if _, _, err := net.SplitHostPort(c.Listen); err != nil {
		return cli.Usagef("--listen: %w; write it as in 127.0.0.1:8080", err)
	}
	if min(c.Timeout, c.LiveInterval, c.LiveMaxAge) == 0 {
		return cli.Usagef("--timeout, --live-interval and --live-max-age must be more than 0")
	}
	sources, err := c.sources()
	if err != nil {
		return err
	}
	hangups := make(chan os.Signal, 1)
	signal.Notify(hangups, syscall.SIGHUP)
	defer signal.Stop(hangups)

	s, err := server.New(c.Artifacts, server.Config{
		Searches: c.count(), Queue: int(c.Queue), Timeout: time.Duration(c.Timeout), Rules: c.rules(), Origins: c.CORS,
		Live: server.Live{Sources: sources, Interval: time.Duration(c.LiveInterval), MaxAge: time.Duration(c.LiveMaxAge)},
		Poll: pollPeriod, Reload: hangups, Log: slog.New(slog.NewTextHandler(streams.Err, nil)),
	})
	if err != nil {
		return wrongCall(err)
	}
	listener, err := net.Listen("tcp", c.Listen)
	if err == nil {
		err = s.Serve(ctx, listener)
	}
	return errors.Join(err, s.Close())
}
