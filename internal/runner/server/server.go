// Package server answers requests over HTTP, from whichever whole artifact a path last held.
// docs/server.md is its manual, and openapi.json its contract.
package server

import (
	"context"
	"errors"
	"log/slog"
	"net"
	"net/http"
	"os"
	"path/filepath"
	"sync"
	"time"

	"github.com/klauspost/compress/gzhttp"
	"golang.org/x/sync/errgroup"

	"github.com/hubwalk/hubwalk/format"
	"github.com/hubwalk/hubwalk/internal/runner/page"
	"github.com/hubwalk/hubwalk/internal/runner/request"
	"github.com/hubwalk/hubwalk/transit"
)

// The limits on what a client may send, and on how slowly it may send and read.
const (
	maxHeaderBytes = 16 << 10
	transferTime   = 10 * time.Second
	idleTime       = time.Minute
	// settleTime is how long a connection that has sent nothing may delay a shutdown.
	settleTime = 250 * time.Millisecond
)

// Config says how a server works. Every field but Queue, Origins, Live, Reload and those of the basemap is needed.
type Config struct {
	Searches int           // that run at once
	Queue    int           // requests that may wait beyond those
	Timeout  time.Duration // on a request's waiting and searching together
	Rules    request.Rules // for requests that state none
	Origins  []Origin      // whose pages may call it
	Live     Live

	Basemap            page.Basemap // to show under the page's map
	BasemapAttribution string

	Poll   time.Duration    // between looks at the file
	Reload <-chan os.Signal // each signal has the file opened again, and its URL polled
	Log    *slog.Logger
}

// Server is an HTTP service over one artifact.
type Server struct {
	config   Config
	artifact *artifact
	remote   *remote // nil unless the artifact comes from a URL
	live     []*liveFeed
	turns    *turns
	outbox   *outbox
	metrics  *metrics
	routes   map[string]route
}

// New opens an artifact, given as its folder or as its file.
func New(path string, config Config) (*Server, error) {
	if state, err := os.Stat(path); err == nil && state.IsDir() {
		path = filepath.Join(path, format.FileName)
	}
	a := &artifact{path: path, name: nameOf(path), log: config.Log, vet: config.suits}
	err := a.load()
	if err != nil {
		return nil, err
	}
	return newServer(a, nil, config)
}

func newServer(a *artifact, r *remote, config Config) (*Server, error) {
	live, err := newLiveFeeds(a, config.Live)
	if err != nil {
		return nil, errors.Join(err, a.close())
	}
	s := &Server{
		config: config, artifact: a, remote: r, live: live,
		turns: newTurns(config.Searches, config.Queue), outbox: &outbox{limit: maxUnsent},
	}
	s.metrics = newMetrics(s)
	s.routes = s.makeRoutes()
	return s, nil
}

// suits refuses an artifact that lacks the server's own traveller, or a line that it avoids. It would fail every request.
func (c Config) suits(g *generation) error {
	return g.network.CheckOptions(transit.Plan, *c.Rules.Options())
}

// Serve answers on a listener, and watches the artifact and the live sources, until the context ends. Then it finishes the requests in progress.
func (s *Server) Serve(ctx context.Context, listener net.Listener) error {
	silent := &silentConnections{}
	web := &http.Server{
		Handler: shareWith(s.config.Origins, gzhttp.GzipHandler(s)), MaxHeaderBytes: maxHeaderBytes, ConnState: silent.track,
		ReadHeaderTimeout: transferTime, ReadTimeout: s.config.Timeout + 2*transferTime,
		WriteTimeout: s.config.Timeout + transferTime, IdleTimeout: idleTime,
		ErrorLog: slog.NewLogLogger(s.config.Log.Handler(), slog.LevelError),
	}
	group, ctx := errgroup.WithContext(ctx)
	defer startPollers(ctx, s.pollers())()
	s.config.Log.Info("listening", "address", "http://"+listener.Addr().String())

	group.Go(func() error {
		if err := web.Serve(listener); !errors.Is(err, http.ErrServerClosed) {
			return err
		}
		return nil
	})
	group.Go(func() error {
		s.watch(ctx)
		s.config.Log.Info("shutting down")
		defer time.AfterFunc(settleTime, silent.close).Stop()
		grace, cancel := context.WithTimeout(context.WithoutCancel(ctx), web.WriteTimeout)
		defer cancel()
		if web.Shutdown(grace) != nil {
			return web.Close() // only clients that do not read are left
		}
		return nil
	})
	return group.Wait()
}

func (s *Server) pollers() (all []poller) {
	if r := s.remote; r != nil {
		all = append(all, poller{r.poll, r.interval, r.wake})
	}
	for _, f := range s.live {
		all = append(all, poller{poll: f.poll, interval: s.config.Live.Interval})
	}
	return all
}

// watch refreshes the artifact from its file until the context ends.
func (s *Server) watch(ctx context.Context) {
	ticks := time.NewTicker(s.config.Poll)
	defer ticks.Stop()
	for {
		select {
		case <-ctx.Done():
			return
		case <-ticks.C:
			s.artifact.refresh(false)
		case <-s.config.Reload:
			s.artifact.refresh(true)
			if s.remote != nil {
				s.remote.hurry()
			}
		}
	}
}

// Close waits for the searches in progress, and unmaps every artifact.
func (s *Server) Close() error {
	for _, f := range s.live {
		f.stop()
	}
	return s.artifact.close()
}

// silentConnections are those that clients opened ahead of need. Shutdown would wait seconds for each.
type silentConnections struct{ set sync.Map }

func (s *silentConnections) track(connection net.Conn, state http.ConnState) {
	if state == http.StateNew {
		s.set.Store(connection, nil)
	} else {
		s.set.Delete(connection)
	}
}

func (s *silentConnections) close() {
	for connection := range s.set.Range {
		_ = connection.(net.Conn).Close() // the client may have closed it first
	}
}
