// Package publish owns an output folder: its lock, and the replacing of its files.
// At every moment, whatever fails, network.hw is a whole artifact or has never existed.
package publish

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/gofrs/flock"

	"github.com/hubwalk/hubwalk/format"
	"github.com/hubwalk/hubwalk/internal/build/disk"
)

// The published files.
const (
	Network    = format.FileName
	ReportJSON = "report.json"
	ReportHTML = "report.html"
)

// The subfolders that hold such files.
const (
	Previous  = "previous"  // those which the published ones replaced
	Candidate = "candidate" // those of a build that was not published
	History   = "history"   // a folder for each kept artifact, named after its checksum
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

// Staged returns where to write a file for Publish or Propose.
func (f *Folder) Staged(name string) string { return f.Path(staging, name) }

// StageCandidate stages the candidate's artifact, which also stays where it is.
func (f *Folder) StageCandidate(ctx context.Context) error {
	return linkOrCopy(ctx, f.Path(Candidate, Network), f.Staged(Network))
}

// Propose makes the staged files the candidate. A candidate is never seen with the report of another.
func (f *Folder) Propose(ctx context.Context) error {
	next := f.Staged(Candidate)
	if err := f.duplicate(ctx, f.Path(staging), next); err != nil {
		return err
	}
	if err := f.discard(f.Path(Candidate)); err != nil {
		return err
	}
	return disk.Commit(next, f.Path(Candidate))
}

// Publish replaces the published files by the staged ones, whose artifact has the given checksum.
func (f *Folder) Publish(ctx context.Context, checksum string) error {
	// A full disk may show only now, and must do so before anything is replaced.
	for _, name := range files {
		if err := disk.Sync(f.Staged(name)); err != nil {
			return err
		}
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	old := Read(f.dir)
	if err := f.remember(ctx, f.Path(staging), checksum, old); err != nil {
		return err
	}
	// A damaged file, or a copy of the new one, would only push out a better one.
	if old.Damage == nil && old.Checksum != checksum || errors.Is(old.Damage, format.ErrVersion) {
		if err := f.duplicate(ctx, f.dir, f.Path(Previous)); err != nil {
			return fmt.Errorf("cannot keep the previous artifact: %w", err)
		}
	}
	return move(f.Path(staging), f.dir)
}

// Restore publishes a kept artifact again. It also stays where it is, so doing it twice does no harm.
func (f *Folder) Restore(ctx context.Context, kept Kept) error {
	if err := f.remember(ctx, kept.Dir, kept.Checksum, Read(f.dir)); err != nil {
		return err
	}
	return f.duplicate(ctx, kept.Dir, f.dir)
}

// discard removes a subfolder in one step, if it is there. Unlock then frees its space.
func (f *Folder) discard(dir string) error {
	bin, err := os.MkdirTemp(f.Path(staging), "")
	if err != nil {
		return err
	}
	if err := os.Rename(dir, filepath.Join(bin, "discarded")); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return nil
}
