// Package source reads GTFS Realtime messages from files and URLs.
package source

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"os"
	"syscall"
	"time"

	"github.com/hubwalk/hubwalk/internal/base/secret"
	"github.com/hubwalk/hubwalk/transit"
)

const (
	defaultTimeout = 30 * time.Second
	maxRedirects   = 10
)

// NoSequences is the warning for transit.Updates.NoSequences.
const NoSequences = "the artifact holds no stop_sequence, so calls are matched by stop_id alone: build it again, from GTFS"

// Source is where one feed's live updates come from. It has either a Path or a URL.
type Source struct {
	Feed, Path, URL string
	// The URL and the values of Headers may name environment variables, as ${NAME}.
	Headers map[string]string
	// Timeout bounds a whole reading. Zero means 30 s.
	Timeout time.Duration
}

// String names the source without its secrets.
func (s Source) String() string {
	if s.URL != "" {
		return secret.Redact(s.URL)
	}
	return s.Path
}

// Read returns the source's message. Its errors hold no secret.
func (s Source) Read(ctx context.Context) ([]byte, error) {
	timeout := cmp.Or(s.Timeout, defaultTimeout)
	ctx, cancel := context.WithTimeoutCause(ctx, timeout, fmt.Errorf("no whole message came within %v", timeout))
	defer cancel()
	open := s.openFile
	if s.URL != "" {
		open = s.openURL
	}
	body, err := open(ctx)
	if err != nil {
		return nil, cmp.Or(context.Cause(ctx), err)
	}
	defer body.Close() //nolint:errcheck // it is only read
	defer context.AfterFunc(ctx, func() { _ = body.Close() })()
	switch message, err := io.ReadAll(io.LimitReader(body, transit.MaxMessage+1)); {
	case err != nil:
		return nil, cmp.Or(context.Cause(ctx), err)
	case len(message) > transit.MaxMessage:
		return nil, fmt.Errorf("the message is larger than the limit of %d MiB", transit.MaxMessage>>20)
	default:
		return message, nil
	}
}

func (s Source) openFile(context.Context) (io.ReadCloser, error) {
	return os.OpenFile(s.Path, os.O_RDONLY|syscall.O_NONBLOCK, 0) // a named pipe must not block us
}

func (s Source) openURL(ctx context.Context) (io.ReadCloser, error) {
	get, err := secret.Get(s.URL, s.Headers)
	if err != nil {
		return nil, err
	}
	client := http.Client{CheckRedirect: func(next *http.Request, via []*http.Request) error {
		if len(via) > maxRedirects {
			return fmt.Errorf("more redirects than the limit of %d", maxRedirects)
		}
		secret.Keep(next, via[0], s.Headers)
		return nil
	}}
	response, err := client.Do(get.WithContext(ctx))
	if err != nil {
		return nil, secret.WithoutURL(err)
	}
	if code := response.StatusCode; code != http.StatusOK {
		return nil, errors.Join(fmt.Errorf("the answer is %d %s", code, http.StatusText(code)), response.Body.Close())
	}
	return response.Body, nil
}
