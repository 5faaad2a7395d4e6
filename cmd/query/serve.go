package main

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"os"
	"os/signal"
	"path/filepath"
	"syscall"
	"time"

	"github.com/hubwalk/hubwalk/internal/base/cli"
	"github.com/hubwalk/hubwalk/internal/runner/follow"
	"github.com/hubwalk/hubwalk/internal/runner/page"
	"github.com/hubwalk/hubwalk/internal/runner/request"
	"github.com/hubwalk/hubwalk/internal/runner/server"
	"github.com/hubwalk/hubwalk/internal/runner/source"
)

// pollPeriod is how often the server looks at the artifact's file.
const pollPeriod = 250 * time.Millisecond

type serveCommand struct {
	Artifacts string `arg:"" help:"The artifact: its folder, its network.hw, or the URL of that file."`
	Listen    string `default:"127.0.0.1:8080" help:"The host and the port. Port 0 takes a free one, which is logged."`
	threadsFlag
	Queue     uint16           `default:"512" help:"How many more requests may wait for their turn. The rest get status 503."`
	Timeout   request.Duration `default:"10s" help:"The longest that a request may wait and search."`
	MaxMemory request.Memory   `default:"256MB" help:"The most that one search may take, as in 1GB, or 0 for no limit."`
	CORS      []server.Origin  `name:"cors" placeholder:"ORIGIN" help:"Let the pages of this site call the server, as in https://example.org, or * for any. It may be repeated."`
	basemapFlags
	followFlags
	ruleFlags
	liveFlags
	languageFlag
	LiveInterval request.Duration `group:"Live updates" default:"30s" help:"The time between readings of a source."`
	LiveMaxAge   request.Duration `group:"Live updates" default:"10m" help:"Return to the timetable after this long without a good, new message."`
}

type basemapFlags struct {
	Basemap            page.Basemap `group:"The map page" placeholder:"URL" help:"Show these tiles under the map, as in https://tiles.example.org/{z}/{x}/{y}.png."`
	BasemapAttribution string       `group:"The map page" placeholder:"TEXT" help:"The credit that those tiles require."`
}

type followFlags struct {
	Cache  string           `group:"Following a URL" placeholder:"DIR" help:"Where the download is kept. The default is hubwalk in the user's cache folder."`
	Poll   request.Duration `group:"Following a URL" default:"1m" help:"The time between questions to the URL."`
	Header []string         `group:"Following a URL" sep:"none" placeholder:"NAME:VALUE" help:"Send a header to the URL. $${NAME} in either is an environment variable."`
}

func (c serveCommand) Run(ctx context.Context, streams cli.Streams) error {
	if _, _, err := net.SplitHostPort(c.Listen); err != nil {
		return cli.Usagef("--listen: %w; write it as in 127.0.0.1:8080", err)
	}
	if min(c.Timeout, c.Poll, c.LiveInterval, c.LiveMaxAge) == 0 {
		return cli.Usagef("--timeout, --poll, --live-interval and --live-max-age must be more than 0")
	}
	if c.BasemapAttribution != "" && c.Basemap.String() == "" {
		return cli.Usagef("--basemap-attribution goes with --basemap")
	}
	sources, err := c.sources()
	if err != nil {
		return err
	}
	hangups := make(chan os.Signal, 1)
	signal.Notify(hangups, syscall.SIGHUP)
	defer signal.Stop(hangups)

	rules := c.in(c.rules())
	rules.MaxMemory = c.MaxMemory
	s, err := c.open(ctx, server.Config{
		Searches: c.count(), Queue: int(c.Queue), Timeout: time.Duration(c.Timeout), Rules: rules, Origins: c.CORS,
		Basemap: c.Basemap, BasemapAttribution: c.BasemapAttribution,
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

func (c serveCommand) open(ctx context.Context, config server.Config) (*server.Server, error) {
	if !source.IsURL(c.Artifacts) {
		if c.Cache != "" || len(c.Header) > 0 {
			return nil, cli.Usagef("--cache and --header go with an artifact that is given as a URL")
		}
		return server.New(c.Artifacts, config)
	}
	url, err := source.ParseURL(c.Artifacts, c.Header)
	if err != nil {
		return nil, cli.Usagef("%w", err)
	}
	if c.Cache == "" {
		dir, err := os.UserCacheDir()
		if err != nil {
			return nil, cli.Usagef("give a folder with --cache: %w", err)
		}
		c.Cache = filepath.Join(dir, "hubwalk")
	}
	cache, err := follow.Open(url, c.Cache)
	if err != nil {
		return nil, fmt.Errorf("--cache: %w", err)
	}
	return server.Follow(ctx, cache, time.Duration(c.Poll), config)
}
