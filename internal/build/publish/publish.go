// Package publish owns an output folder: its lock, and the replacing of its files.
// At every moment, whatever fails, network.hw is a whole artifact or has never existed.
package publish

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/gofrs/flock"

	"github.com/hubwalk/hubwalk/format"
	"github.com/hubwalk/hubwalk/internal/build/disk"
)

// The published files, and the subfolder that holds those which they replaced.
const (
	Network    = format.FileName
	ReportJSON = "report.json"
	ReportHTML = "report.html"
	Previous   = "previous"
)

const lockFile, staging = ".lock", ".staging"

// files is in the order of publishing: a report never describes an artifact that was not published.
var files = []string{Network, ReportJSON, ReportHTML}

// Folder is an output folder that this process has locked.
type Folder struct {
	dir  string
	lock *flock.Flock
}

// Lock creates a folder if need be and locks it, or fails at once. The system frees the lock of a killed process.
func Lock(dir string) (*Folder, error) {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return nil, err
	}
	f := &Folder{dir: dir, lock: flock.New(filepath.Join(dir, lockFile), flock.SetPermissions(0o666))}
	if locked, err := f.lock.TryLock(); err != nil {
		return nil, fmt.Errorf("cannot lock %s: %w", dir, err)
	} else if !locked {
		return nil, fmt.Errorf("%s is locked: another build is running there", dir)
	}
	if err := errors.Join(os.RemoveAll(f.Path(staging)), os.Mkdir(f.Path(staging), 0o777)); err != nil {
		f.Unlock()
		return nil, err
	}
	return f, nil
}

// Unlock removes what was staged but not published, and frees the folder.
func (f *Folder) Unlock() {
	// The next Lock removes what stays, and exiting frees the lock.
	_ = os.RemoveAll(f.Path(staging))
	_ = f.lock.Unlock()
}

// Path returns a path inside the folder.
func (f *Folder) Path(names ...string) string { return filepath.Join(f.dir, filepath.Join(names...)) }

// Staged returns where to write a file for Publish.
func (f *Folder) Staged(name string) string { return f.Path(staging, name) }

// Publish replaces the published files by the staged ones. If keep is set, the old ones become the previous.
func (f *Folder) Publish(ctx context.Context, keep bool) error {
	// A full disk may show only now, and must do so before anything is replaced.
	for _, name := range files {
		if err := disk.Sync(f.Staged(name)); err != nil {
			return err
		}
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	if keep {
		if err := duplicate(ctx, f.dir, f.Staged(Previous), f.Path(Previous)); err != nil {
			return fmt.Errorf("cannot keep the previous artifact: %w", err)
		}
	}
	return move(f.Path(staging), f.dir)
}

// Rollback publishes the previous files again. They also stay where they are, so doing it twice does no harm.
func (f *Folder) Rollback(ctx context.Context) error {
	return duplicate(ctx, f.Path(Previous), f.Path(staging), f.dir)
}

// duplicate gives one folder the files of another, by way of a third, and leaves the first as it is.
func duplicate(ctx context.Context, from, via, to string) error {
	if err := errors.Join(os.MkdirAll(via, 0o777), os.MkdirAll(to, 0o777)); err != nil {
		return err
	}
	for _, name := range files {
		err := linkOrCopy(ctx, filepath.Join(from, name), filepath.Join(via, name))
		if err != nil && (name == Network || !errors.Is(err, fs.ErrNotExist)) {
			return err
		}
	}
	return move(via, to)
}

func linkOrCopy(ctx context.Context, from, to string) error {
	from, err := filepath.EvalSymlinks(from)
	if err != nil {
		return err
	}
	if os.Link(from, to) == nil {
		return nil
	}
	return disk.Read(ctx, from, func(r io.Reader) error {
		return disk.Write(ctx, to, func(w io.Writer) error {
			_, err := io.Copy(w, r)
			return err
		})
	})
}

// move renames the files into place. An artifact that has no report does not inherit that of another.
func move(from, to string) error {
	if err := disk.Commit(filepath.Join(from, Network), filepath.Join(to, Network)); err != nil {
		return err
	}
	for _, name := range files[1:] {
		err := disk.Commit(filepath.Join(from, name), filepath.Join(to, name))
		if errors.Is(err, fs.ErrNotExist) {
			err = os.RemoveAll(filepath.Join(to, name))
		}
		if err != nil {
			return fmt.Errorf("%s is replaced, but not its report: %w", filepath.Join(to, Network), err)
		}
	}
	return nil
}
