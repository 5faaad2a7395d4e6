// Package follow keeps a local copy of the artifact at a URL. docs/deploy.md is its manual.
//
// The copy is only ever replaced by renaming a checked file over it, so a kill at any moment leaves it whole.
// Nothing else on disk has to agree with it: what is known of the URL is kept in memory.
package follow

import (
	"bytes"
	"cmp"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"time"

	"github.com/gofrs/flock"

	"github.com/hubwalk/hubwalk/format"
	"github.com/hubwalk/hubwalk/internal/base/secret"
	"github.com/hubwalk/hubwalk/internal/runner/source"
)

// The files beside the copy.
const (
	partialFile = "download"
	lockFile    = "lock"
)

const (
	defaultPatience = time.Minute
	lockPeriod      = 100 * time.Millisecond
	// maxSkips bounds how many polls in a row rely on an earlier refusal.
	maxSkips = 63
)

// ErrRefused marks the errors of a download that came whole, and is of no use.
var ErrRefused = errors.New("the download is refused")

// Cache holds the copy of one URL. One goroutine at a time may use it, but processes may share its folder.
type Cache struct {
	source source.Source
	dir    string
	last   download
}

// download is what came of the last one.
type download struct {
	version version
	start   []byte // of the file
	refusal error  // nil if it became the copy
	// A refused file may have been damaged on its way, so it is fetched again after 1, 2, 4... polls.
	skips, skipped int
}

// Open makes a URL's own folder in dir. The source's Timeout is how long each MiB may take; zero means a minute.
func Open(s source.Source, dir string) (*Cache, error) {
	request, err := secret.Get(s.URL, nil)
	if err != nil {
		return nil, err
	}
	name := sha256.Sum256([]byte(request.URL.String())) // the URL may hold a key
	c := &Cache{source: s, dir: filepath.Join(dir, fmt.Sprintf("%x", name[:8]))}
	return c, os.MkdirAll(c.dir, 0o777)
}

// Path returns the place of the copy, which may not exist yet.
func (c *Cache) Path() string { return filepath.Join(c.dir, format.FileName) }

// String names the URL without its secrets.
func (c *Cache) String() string { return c.source.String() }

// Refresh makes the copy what the URL has now, if that passes check. After an error the copy is as it was.
func (c *Cache) Refresh(ctx context.Context, check func(path string) error) error {
	err := os.MkdirAll(c.dir, 0o777) // someone may have cleared the cache
	if err != nil {
		return err
	}
	lock := flock.New(filepath.Join(c.dir, lockFile))
	_, err = lock.TryLockContext(ctx, lockPeriod)
	if err != nil {
		return err
	}
	defer lock.Close()           //nolint:errcheck // the lock ends with the process at the latest
	defer os.Remove(c.partial()) //nolint:errcheck // it is absent unless a download failed or was killed

	patience := cmp.Or(c.source.Timeout, defaultPatience)
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	stall := time.AfterFunc(patience, func() { cancel(fmt.Errorf("less than 1 MiB came in %v", patience)) })
	defer stall.Stop()
	err = c.fetch(ctx, check, func() { stall.Reset(patience) })
	if err != nil {
		return cmp.Or(context.Cause(ctx), err)
	}
	return nil
}

func (c *Cache) partial() string { return filepath.Join(c.dir, partialFile) }

// fetch calls progress after each MiB.
func (c *Cache) fetch(ctx context.Context, check func(string) error, progress func()) error {
	known := c.known()
	response, err := known.askIfChanged(ctx, c.source)
	if errors.Is(err, errUnchanged) {
		c.last.skipped++
		return c.last.refusal
	}
	if err != nil {
		return err
	}
	defer response.Body.Close() //nolint:errcheck // it is only read
	file, err := openBody(response)
	if err != nil {
		return err
	}
	next := download{version: versionOf(response), start: file.start}
	// Without a version to ask about, as after a restart, the start of the file tells whether it is the copy.
	if !known.isAskedIn(response.Request) && c.startsWith(file.start) && check(c.Path()) == nil {
		c.last = next
		return nil
	}
	err = file.save(c.partial(), progress)
	if err != nil {
		return err
	}
	return c.adopt(next, check)
}

// known returns the version that need not be downloaded again, if there is one.
func (c *Cache) known() version {
	refusedLately := c.last.refusal != nil && c.last.skipped < c.last.skips
	isTheCopy := c.last.refusal == nil && c.startsWith(c.last.start)
	if refusedLately || isTheCopy {
		return c.last.version
	}
	return version{}
}

// adopt makes a finished download the copy, if it passes check.
func (c *Cache) adopt(next download, check func(string) error) error {
	if err := check(c.partial()); err != nil {
		next.refusal = fmt.Errorf("%w: %w", ErrRefused, err)
		if c.last.refusal != nil && c.last.version == next.version {
			next.skips = min(2*c.last.skips+1, maxSkips)
		}
		c.last = next
		return next.refusal
	}
	err := os.Rename(c.partial(), c.Path())
	if err == nil {
		c.last = next
	}
	return err
}

func (c *Cache) startsWith(start []byte) bool {
	file, err := os.Open(c.Path())
	if err != nil {
		return false
	}
	defer file.Close() //nolint:errcheck // it is only read
	own, err := readStart(file)
	return err == nil && bytes.Equal(own, start)
}
