package pipeline

import (
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"strings"

	"github.com/hubwalk/hubwalk/internal/base/cli"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/build/disk"
	"github.com/hubwalk/hubwalk/internal/build/gate"
	"github.com/hubwalk/hubwalk/internal/build/publish"
	"github.com/hubwalk/hubwalk/internal/build/report"
	"github.com/hubwalk/hubwalk/internal/build/verify"
)

// The steps that look at a finished artifact, and that prep publish runs again.
const verifyStep, gateStep = "verify", "gate"

// release writes the artifact beside the published one, checks it, and publishes it or leaves it as the candidate.
func (b *build) release(ctx context.Context, timetable *model.Timetable, walkers []*walker) error {
	err := b.step(ctx, "pack", func(model.Progress) (string, error) {
		err := b.pack(ctx, timetable, walkers)
		return report.Size(b.report.Artifact.Bytes), err
	})
	if err != nil {
		return fmt.Errorf("cannot write the artifact: %w", err)
	}
	debug.FreeOSMemory() // the network is garbage now, and the next steps map as much again
	if err := b.verify(ctx); err != nil {
		if ctx.Err() == nil { // if a cached stage is at fault, it must not fail every night to come
			err = errors.Join(err, b.cache.Clear())
		}
		return err
	}
	result, err := b.gate(ctx)
	if err != nil {
		return err
	}
	if err := b.conclude(ctx, result); err != nil || b.NoPublish {
		return err
	}
	if err := b.cache.Prune(); err != nil {
		b.warn("cannot clean the cache: %v", err)
	}
	return nil
}

func (b *build) verify(ctx context.Context) error {
	err := b.step(ctx, verifyStep, func(model.Progress) (string, error) {
		summary, err := verify.Artifact(ctx, b.folder.Staged(publish.Network), b.Threads)
		return summary.String(), err
	})
	if err != nil {
		return fmt.Errorf("the new artifact is not published, because it fails verification: %w", err)
	}
	return nil
}

func (b *build) gate(ctx context.Context) (result *gate.Result, err error) {
	err = b.step(ctx, gateStep, func(model.Progress) (_ string, err error) {
		result, err = gate.Judge(ctx, b.folder.Path(publish.Network), b.folder.Staged(publish.Network), b.report.Gate.Settings, b.Threads)
		if err != nil {
			return "", err
		}
		if result.Diff == nil {
			return "nothing to compare with", nil
		}
		return result.Diff.Summary(), nil
	})
	return result, err
}

// conclude completes the report of the staged artifact, and puts both where the gate's result and the options say.
func (b *build) conclude(ctx context.Context, result *gate.Result) error {
	b.report.Judge(result, b.Force)
	refused := b.report.Gate.Outcome == report.Refused
	for _, f := range result.Findings {
		if !refused || !f.Refuses() { // the error has the others
			b.warn("%s%s", report.GateWarning, f.Message)
		}
	}
	b.report.Published = !refused && !b.NoPublish
	if err := b.writeReport(ctx); err != nil {
		return fmt.Errorf("cannot write the report: %w", err)
	}
	if b.report.Published {
		return b.publish(ctx)
	}
	err := b.folder.Propose(ctx)
	if refused {
		return errors.Join(b.refusal(result), err)
	}
	return err
}

func (b *build) writeReport(ctx context.Context) error {
	if d := b.report.Diff; d != nil && b.report.Published {
		d.SetPaths(b.folder.Path(publish.History, d.OldChecksum), b.folder.Path(publish.History, d.NewChecksum))
	} else if d != nil {
		d.SetPaths(b.Out, b.folder.Path(publish.Candidate))
	}
	return errors.Join(disk.Write(ctx, b.folder.Staged(publish.ReportJSON), b.report.WriteJSON),
		disk.Write(ctx, b.folder.Staged(publish.ReportHTML), b.report.WriteHTML))
}

// publish puts the staged files in place. Once it has, it tidies up even if it is interrupted, and no failure is more than a warning.
func (b *build) publish(ctx context.Context) error {
	if err := b.folder.Publish(ctx, b.report.Artifact.Checksum); err != nil {
		return err
	}
	ctx = context.WithoutCancel(ctx)
	if _, err := restoreDownloads(ctx, b.folder, publish.Read(b.Out)); err != nil {
		b.warn("cannot keep the downloads: %v", err)
	}
	kept, err := b.folder.Tidy(b.report.Keep)
	if err := errors.Join(err, pruneDownloads(ctx, b.folder, kept)); err != nil {
		b.warn("cannot remove old artifacts and downloads: %v", err)
	}
	return nil
}

func (b *build) refusal(result *gate.Result) error {
	lines := []string{"the gate refuses the new artifact, and nothing is published:"}
	for _, f := range b.report.Findings {
		if f.Refuses() {
			lines = append(lines, "- "+cli.Printable(f.Message))
		}
	}
	lines = append(lines, b.folder.Path(publish.Candidate, publish.ReportHTML)+" says what to do; the artifact is beside it")
	if !result.Useless() {
		lines = append(lines, "to publish it all the same: "+cli.Command("prep", "publish", b.Out, "--force"))
	}
	return errors.New(strings.Join(lines, "\n"))
}
