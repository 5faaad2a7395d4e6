package server

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"sync/atomic"
	"time"

	"github.com/hubwalk/hubwalk/internal/runner/follow"
)

// remote keeps the artifact's file up to date with a URL. The server takes that file as it takes any other.
type remote struct {
	cache    *follow.Cache
	interval time.Duration
	artifact *artifact
	log      *slog.Logger
	wake     chan struct{}
	told     troubles // since the last good answer

	failures  atomic.Int64
	confirmed atomic.Int64 // when the URL last had the file that serves, in Unix seconds
}

// Follow opens the artifact in a cache, whose URL the server then polls at an interval.
// If the cache has none that opens, Follow downloads it first.
func Follow(ctx context.Context, cache *follow.Cache, interval time.Duration, config Config) (*Server, error) {
	a := &artifact{path: cache.Path(), log: config.Log, vet: config.suits}
	r := &remote{
		cache: cache, interval: interval, artifact: a, log: config.Log.With("source", cache.String()),
		wake: make(chan struct{}, 1), told: troubles{},
	}
	err := a.load()
	if err != nil {
		err = r.loadFirst(ctx)
	}
	if err != nil {
		return nil, fmt.Errorf("the cache has no artifact to start from, and %s gives none: %w", cache, err)
	}
	return newServer(a, r, config)
}

func (r *remote) loadFirst(ctx context.Context) error {
	r.log.Info("downloading the artifact")
	err := r.cache.Refresh(ctx, r.artifact.check)
	if err != nil {
		return err
	}
	return r.artifact.load()
}

func (r *remote) poll(ctx context.Context) error {
	err := r.cache.Refresh(ctx, r.artifact.check)
	switch {
	case ctx.Err() != nil:
	case err != nil:
		r.fail(err)
	default:
		r.artifact.refresh(false)
		r.confirmed.Store(time.Now().Unix())
		if len(r.told) > 0 {
			r.log.Info("the URL has a good artifact again")
		}
		clear(r.told)
	}
	return err
}

func (r *remote) fail(err error) {
	r.failures.Add(1)
	isNew := r.told.note(err)
	if !isNew {
		return
	}
	r.log.Error("no artifact from the URL", "error", err, "serving_previous", true)
	if errors.Is(err, follow.ErrRefused) {
		r.artifact.refusals.Add(1)
	}
}

// hurry has the URL polled at once.
func (r *remote) hurry() {
	select {
	case r.wake <- struct{}{}:
	default: // a poll is due already
	}
}
