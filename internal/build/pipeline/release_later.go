package pipeline

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"github.com/hubwalk/hubwalk/internal/build/disk"
	"github.com/hubwalk/hubwalk/internal/build/download"
	"github.com/hubwalk/hubwalk/internal/build/publish"
	"github.com/hubwalk/hubwalk/internal/build/report"
	"github.com/hubwalk/hubwalk/internal/build/verify"
)

// Publish holds the candidate of an output folder to the artifact that is published now, under the settings
// of its own build, and publishes it.
func Publish(ctx context.Context, dir string, force bool, observer Observer) (*report.Report, error) {
	if _, err := os.Stat(filepath.Join(dir, publish.Candidate, publish.Network)); err != nil {
		return nil, fmt.Errorf("there is no candidate, which a refused build or --no-publish leaves: %w", err)
	}
	folder, err := publish.Lock(dir)
	if err != nil {
		return nil, err
	}
	defer folder.Unlock()
	b := &build{Options: Options{Out: dir, Force: force, Threads: runtime.GOMAXPROCS(0)}, observer: observer, folder: folder}
	if b.report, err = stageCandidate(ctx, folder); err != nil {
		return nil, fmt.Errorf("the candidate cannot be published, so build it again: %w", err)
	}
	seconds := b.report.Seconds
	if err := b.verify(ctx); err != nil {
		return nil, err
	}
	result, err := b.gate(ctx)
	if err != nil {
		return nil, err
	}
	b.report.Seconds = seconds // the steps have added the time that the candidate has waited
	return b.report, b.conclude(ctx, result)
}

// stageCandidate returns the candidate's report as it was before verification.
func stageCandidate(ctx context.Context, folder *publish.Folder) (*report.Report, error) {
	r, err := report.Read(folder.Path(publish.Candidate, publish.ReportJSON))
	if err != nil {
		return nil, err
	}
	if err := folder.StageCandidate(ctx); err != nil {
		return nil, err
	}
	sum, _, err := disk.Hash(ctx, folder.Staged(publish.Network))
	switch {
	case err != nil:
		return nil, err
	case sum != r.Artifact.SHA256 || r.Keep == 0: // a report of release 2 has no settings
		return nil, fmt.Errorf("%s is damaged, or is not what a build left there", folder.Path(publish.Candidate, publish.Network))
	}
	r.Steps = slices.DeleteFunc(r.Steps, func(s report.Step) bool { return s.Name == verifyStep || s.Name == gateStep })
	return r, r.Reopen(ctx, folder.Staged(publish.Network))
}

// Rollback publishes the kept artifact with a checksum again or, without one, the previous artifact, if it passes
// verification. It returns that artifact, and the names of the downloads whose copies of that time are gone.
func Rollback(ctx context.Context, dir, checksum string) (_ publish.Kept, gone []string, _ error) {
	if _, err := findKept(dir, checksum); err != nil { // locking would leave a file in a folder that is not ours
		return publish.Kept{}, nil, err
	}
	folder, err := publish.Lock(dir)
	if err != nil {
		return publish.Kept{}, nil, err
	}
	defer folder.Unlock()
	kept, err := findKept(dir, checksum)
	if err == nil {
		_, err = verify.Artifact(ctx, kept.Dir, runtime.GOMAXPROCS(0))
	}
	// The sources go back first, so that a kill never leaves the rejected ones behind the restored artifact.
	if err == nil {
		gone, err = rollBackDownloads(ctx, folder, kept)
	}
	if err != nil {
		return publish.Kept{}, nil, fmt.Errorf("nothing is rolled back: %w", err)
	}
	return kept, gone, folder.Restore(ctx, kept)
}

func findKept(dir, checksum string) (publish.Kept, error) {
	if checksum == "" {
		previous := publish.Read(filepath.Join(dir, publish.Previous))
		if errors.Is(previous.Damage, os.ErrNotExist) {
			return previous, fmt.Errorf("there is no previous artifact: %w", previous.Damage)
		}
		return previous, previous.Damage
	}
	var known []string
	for _, kept := range publish.List(dir) {
		if strings.EqualFold(kept.Checksum, strings.TrimSpace(checksum)) {
			return kept, kept.Damage
		}
		known = append(known, kept.Checksum)
	}
	return publish.Kept{}, fmt.Errorf("%s keeps no artifact with the checksum %q; it keeps %v", dir, checksum, known)
}

func rollBackDownloads(ctx context.Context, folder *publish.Folder, kept publish.Kept) (gone []string, _ error) {
	without, err := restoreDownloads(ctx, folder, kept)
	for _, dir := range without {
		err = errors.Join(err, download.Withdraw(ctx, dir))
		gone = append(gone, filepath.Base(dir))
	}
	return gone, err
}
