// Package source reads GTFS Realtime messages from files and URLs, and makes the runner's other requests too.
package source

import (
	"bytes"
	"cmp"
	"compress/gzip"
	"context"
	"fmt"
	"io"
	"net/http"
	"os"
	"syscall"
	"time"

	"github.com/hubwalk/hubwalk/internal/base/secret"
	"github.com/hubwalk/hubwalk/transit"
)

const defaultTimeout = 30 * time.Second

// gzipStart begins every .gz file. No protobuf and no text does so.
var gzipStart = []byte{0x1f, 0x8b}

// NoSequences is the warning for transit.Updates.NoSequences.
const NoSequences = "the artifact holds no stop_sequence, so calls are matched by stop_id alone: build it again, from GTFS"

// Source is where one feed's live updates, or an artifact, come from. It has either a Path or a URL.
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

// Read returns the source's message, uncompressed. Its errors hold no secret.
func (s Source) Read(ctx context.Context) ([]byte, error) {
	timeout := cmp.Or(s.Timeout, defaultTimeout)
	ctx, cancel := context.WithTimeoutCause(ctx, timeout, fmt.Errorf("no whole message came within %v", timeout))
	defer cancel()
	read := s.readFile
	if s.URL != "" {
		read = s.readURL
	}
	message, err := read(ctx)
	if err != nil {
		return nil, cmp.Or(context.Cause(ctx), err)
	}
	if bytes.HasPrefix(message, gzipStart) {
		return gunzip(message)
	}
	return message, nil
}

func (s Source) readFile(ctx context.Context) ([]byte, error) {
	file, err := os.OpenFile(s.Path, os.O_RDONLY|syscall.O_NONBLOCK, 0) // a named pipe must not block us
	if err != nil {
		return nil, err
	}
	defer file.Close() //nolint:errcheck // it is only read
	defer context.AfterFunc(ctx, func() { _ = file.Close() })()
	return readMessage(file)
}

func (s Source) readURL(ctx context.Context) ([]byte, error) {
	response, err := s.Ask(ctx, http.MethodGet, nil)
	if err != nil {
		return nil, err
	}
	defer response.Body.Close() //nolint:errcheck // it is only read
	content, err := Content(response)
	if err != nil {
		return nil, err
	}
	return readMessage(content)
}

func gunzip(file []byte) (message []byte, err error) {
	content, err := gzip.NewReader(bytes.NewReader(file))
	if err == nil {
		message, err = readMessage(content)
	}
	if err != nil {
		return nil, fmt.Errorf("undoing its gzip: %w", err)
	}
	return message, nil
}

func readMessage(content io.Reader) ([]byte, error) {
	message, err := io.ReadAll(io.LimitReader(content, transit.MaxMessage+1))
	if len(message) > transit.MaxMessage {
		return nil, fmt.Errorf("the message is larger than the limit of %d MiB", transit.MaxMessage>>20)
	}
	return message, err
}
