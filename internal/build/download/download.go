// Package download keeps a local copy of a file on the web up to date.
package download

import (
	"context"
	"fmt"
	"net/http"
	"os"
	"strings"
	"time"

	"github.com/cenkalti/backoff/v5"

	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/base/secret"
)

// Request says what to fetch and where to keep it.
type Request struct {
	// The URL and the values of Headers may name environment variables, as ${NAME}. No error quotes their values.
	URL     string
	Headers map[string]string
	// Dir holds the copies and an unfinished transfer. It belongs to this source alone.
	Dir string
	// SHA256, unless it is empty, is the only content that is accepted.
	SHA256 string
	// Check says whether a finished transfer looks like its format.
	Check func(ctx context.Context, path string) error
	// MaxStale is how long after the server last confirmed the copy it may stand in for a failed download.
	MaxStale time.Duration
}

// State says how a copy is known to be the right one.
type State string

// The states of a copy.
const (
	Downloaded State = "downloaded" // it has just been transferred
	Unchanged  State = "unchanged"  // the server, or the required SHA-256, confirms it
	Offline    State = "offline"    // the server was not asked
	Stale      State = "stale"      // the download failed
)

// Client holds what all downloads of a build share.
type Client struct {
	Offline  bool
	Retries  int
	Pause    time.Duration // before the first retry; later pauses are longer
	Timeout  time.Duration // the longest silence from the server
	Deadline time.Duration // for one Fetch
	// Retrying is told of each failure that will be tried again.
	Retrying func(failure error, pause time.Duration)
}

// Fetch returns a copy that is up to date. A new one is whole and has passed the request's checks,
// but the old one stays until the caller keeps it.
func (c *Client) Fetch(ctx context.Context, request Request, progress model.Progress) (Copy, error) {
	request.SHA256 = strings.ToLower(request.SHA256)
	store, err := openStore(ctx, request)
	switch {
	case err != nil:
		return Copy{}, err
	case store.latest() != nil && request.SHA256 != "":
		return newCopy(request, store, store.latest(), Unchanged), nil
	case store.safest() != nil && c.Offline:
		return newCopy(request, store, store.safest(), Offline), nil
	case c.Offline && store.withdrawn():
		return Copy{}, fmt.Errorf("%s: %w, and --offline forbids a download", secret.Redact(request.URL), errWithdrawn)
	case c.Offline:
		return Copy{}, fmt.Errorf("%s: no whole copy is cached, and --offline forbids a download", secret.Redact(request.URL))
	}

	t, err := newTransfer(request, store, c.Timeout, progress)
	if err != nil {
		return Copy{}, fmt.Errorf("%s: %w", secret.Redact(request.URL), err)
	}
	defer http.DefaultClient.CloseIdleConnections()
	state, err := c.retry(ctx, t)
	switch {
	case err == nil:
		return newCopy(request, store, store.latest(), state), nil
	case ctx.Err() != nil:
		return Copy{}, ctx.Err()
	}
	return fallBack(request, store, err)
}

func (c *Client) retry(ctx context.Context, t *transfer) (State, error) {
	ctx, cancel := context.WithTimeoutCause(ctx, c.Deadline, fmt.Errorf("not finished within %v (download.deadline)", c.Deadline))
	defer cancel()
	if err := os.MkdirAll(t.store.dir, 0o777); err != nil {
		return "", err
	}
	pauses := backoff.NewExponentialBackOff()
	pauses.InitialInterval, pauses.Multiplier = c.Pause, 2
	return backoff.Retry(ctx, func() (State, error) { return t.attempt(ctx) },
		backoff.WithBackOff(pauses), backoff.WithMaxTries(uint(c.Retries)+1),
		backoff.WithMaxElapsedTime(c.Deadline), backoff.WithNotify(c.Retrying))
}
