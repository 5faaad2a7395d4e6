package pipeline

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strings"

	"github.com/hubwalk/hubwalk/format"
	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/build/disk"
	"github.com/hubwalk/hubwalk/internal/build/gate"
	"github.com/hubwalk/hubwalk/internal/build/indexer"
	"github.com/hubwalk/hubwalk/internal/build/publish"
	"github.com/hubwalk/hubwalk/internal/build/report"
	"github.com/hubwalk/hubwalk/internal/build/verify"
)

// release writes the artifact beside the published one, checks it, and puts it in its place.
func (b *build) release(ctx context.Context, timetable *model.Timetable, walkers []*walker) error {
	var meta index.Meta
	err := b.step(ctx, "pack", func(model.Progress) (result string, err error) {
		meta, err = b.pack(ctx, timetable, walkers)
		return report.Size(b.report.Artifact.Bytes), err
	})
	if err != nil {
		return fmt.Errorf("cannot write the artifact: %w", err)
	}
	keep, err := b.gate(ctx, &meta)
	if err != nil {
		return err
	}
	err = b.step(ctx, "verify", func(model.Progress) (string, error) {
		summary, err := verify.Artifact(ctx, b.folder.Staged(publish.Network), b.Threads)
		return summary.String(), err
	})
	if err != nil {
		if ctx.Err() == nil { // if a cached stage is at fault, it must not fail every night to come
			err = errors.Join(err, b.cache.Clear())
		}
		return fmt.Errorf("the new artifact is not published, because it fails verification: %w", err)
	}
	err = errors.Join(disk.Write(ctx, b.folder.Staged(publish.ReportJSON), b.report.WriteJSON),
		disk.Write(ctx, b.folder.Staged(publish.ReportHTML), b.report.WriteHTML))
	if err != nil {
		return fmt.Errorf("cannot write the report: %w", err)
	}
	if err := b.folder.Publish(ctx, keep); err != nil {
		return err
	}
	if err := errors.Join(b.cache.Prune(), b.pruneDownloads()); err != nil {
		b.warn("cannot clean the cache: %v", err)
	}
	return nil
}

// pack stages network.hw, and meanwhile describes it for the report.
func (b *build) pack(ctx context.Context, timetable *model.Timetable, walkers []*walker) (index.Meta, error) {
	network, err := b.index(ctx, timetable, walkers)
	if err != nil {
		return index.Meta{}, err
	}
	described := make(chan error)
	go func() { described <- b.report.Describe(ctx, network) }()
	path, artifact := b.folder.Staged(publish.Network), &b.report.Artifact
	if err = disk.Write(ctx, path, func(w io.Writer) error { return format.Write(w, network) }); err == nil {
		artifact.SHA256, artifact.Bytes, err = disk.Hash(ctx, path)
	}
	return network.Meta, errors.Join(err, <-described)
}

func (b *build) index(ctx context.Context, timetable *model.Timetable, walkers []*walker) (network *index.Network, _ error) {
	for _, w := range walkers {
		walking, err := w.walking.take(ctx)
		if err != nil {
			return nil, err
		}
		if w.traveller == model.Wheelchair {
			indexer.AddWheelchair(network, walking, timetable)
		} else if network, err = indexer.Network(ctx, walking, timetable, b.origin(), b.Threads); err != nil {
			return nil, err
		}
	}
	return network, nil
}

// gate compares the new network with the published one. It reports whether that is worth keeping for a
// rollback: a damaged file or a copy of the new one would only push out a better one.
func (b *build) gate(ctx context.Context, next *index.Meta) (keep bool, err error) {
	path := b.folder.Path(publish.Network)
	b.report.Gate = report.Gate{Outcome: "skipped", Checks: []gate.Check{}}
	old, err := format.Open(path)
	if err != nil {
		if !errors.Is(err, fs.ErrNotExist) {
			b.warn("the gate is skipped, because the published artifact cannot be read: %v", err)
		}
		return errors.Is(err, format.ErrVersion), nil
	}
	verdict, size := gate.Compare(&old.Network().Meta, next, b.City.Days, b.City.Gate.MaxDrop), old.Size()
	if err := old.Close(); err != nil {
		return false, err
	}
	if err := b.enforce(verdict); err != nil {
		return false, err
	}
	if int64(size) != b.report.Artifact.Bytes {
		return true, nil
	}
	sum, _, err := disk.Hash(ctx, path)
	return sum != b.report.Artifact.SHA256, err
}

// enforce reports a verdict, and fails on a bad one unless the build is forced.
func (b *build) enforce(verdict gate.Verdict) error {
	var drops []string
	for _, check := range verdict.Checks {
		if check.Collapsed {
			drops = append(drops, check.String())
		}
	}
	outcome := "passed"
	switch {
	case verdict.Passed:
	case b.Force:
		outcome = "forced"
	default:
		return fmt.Errorf("the gate refuses the new artifact, whose counts have collapsed; %s is unchanged:\n%s\n"+
			"to publish it all the same, build with --force (make: FORCE=1), or raise gate.max_drop from %v in the city file",
			b.folder.Path(publish.Network), strings.Join(drops, "\n"), b.City.Gate.MaxDrop)
	}
	b.report.Gate = report.Gate{Outcome: outcome, Checks: verdict.Checks}
	for _, drop := range drops {
		b.warn("gate: %s", drop)
	}
	return nil
}

// Rollback publishes the previous artifact of an output folder again, if it passes verification.
func Rollback(ctx context.Context, dir string) error {
	previous := filepath.Join(dir, publish.Previous, publish.Network)
	if _, err := os.Stat(previous); err != nil {
		return fmt.Errorf("there is no previous artifact: %w", err)
	}
	folder, err := publish.Lock(dir)
	if err != nil {
		return err
	}
	defer folder.Unlock()
	if _, err := verify.Artifact(ctx, previous, runtime.GOMAXPROCS(0)); err != nil {
		return fmt.Errorf("nothing is rolled back: %w", err)
	}
	return folder.Rollback(ctx)
}
