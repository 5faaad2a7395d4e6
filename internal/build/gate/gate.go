// Package gate decides whether a new artifact is fit to replace the published one. docs/nightly.md has its rules.
package gate

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"slices"

	"github.com/hubwalk/hubwalk/internal/build/city"
	"github.com/hubwalk/hubwalk/internal/build/diff"
	"github.com/hubwalk/hubwalk/internal/build/finding"
)

// Settings are what a build asks of the gate.
type Settings struct {
	city.Gate
	Days int `json:"days"` // as asked for; the artifact has fewer if its service ends before them
}

// Result is what the gate has found.
type Result struct {
	Checksum string     // of the new artifact
	Diff     *diff.Diff // nil if there was nothing to compare with
	Checks   []Check
	Trips    []OwnTrip
	Findings []finding.Finding
}

// Refuses reports whether the artifact may be published only by force.
func (r *Result) Refuses() bool { return slices.ContainsFunc(r.Findings, finding.Finding.Refuses) }

// Useless reports whether not even force may publish it.
func (r *Result) Useless() bool {
	return slices.ContainsFunc(r.Findings, func(f finding.Finding) bool { return f.Kind == finding.NobodyBoards })
}

// comparison is the gate at work.
type comparison struct {
	Result
	old, next *diff.Survey
	limits    city.Gate
	days      int
}

// Judge holds the artifact at one path to the settings, and to the published artifact if there is one.
func Judge(ctx context.Context, published, path string, settings Settings, threads int) (*Result, error) {
	next, err := diff.Read(path)
	if err != nil {
		return nil, err
	}
	c := comparison{next: next, limits: settings.Gate, days: settings.Days, Result: Result{Checksum: next.Checksum, Checks: []Check{}}}
	if err := c.askOwnTrips(ctx, path); err != nil {
		return nil, err
	}
	if err := c.compareWith(ctx, published, threads); err != nil {
		return nil, err
	}
	if next.AllDepartures == 0 {
		c.Findings = append(c.Findings, finding.Finding{
			Severity: finding.Refused, Kind: finding.NobodyBoards, Message: "nobody can board anything: no trip takes riders on and sets them down again",
			Action: "Look at pickup_type and drop_off_type in stop_times.txt. Not even --force publishes this.",
		})
	}
	return &c.Result, nil
}

func (c *comparison) compareWith(ctx context.Context, published string, threads int) (err error) {
	c.old, err = diff.Read(published)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil
	case err != nil:
		c.skip(err)
		return nil
	}
	c.Diff, err = diff.Compare(ctx, c.old, c.next, threads)
	switch {
	case errors.Is(err, diff.ErrOld) && ctx.Err() == nil:
		c.skip(err)
		return nil
	case err != nil:
		return err
	}
	c.compareCounts()
	c.judgeDiff(c.Diff)
	return nil
}

func (c *comparison) skip(cause error) {
	c.find(false, finding.Finding{
		Kind: finding.UnreadableOld, Message: fmt.Sprintf("the gate is skipped, because the published artifact cannot be read: %v", cause),
		Action: "Nothing has been compared, so look through this report yourself, and find out what damaged the old file.",
	})
}

// find adds a finding. One that is grave refuses, unless the gate is off.
func (c *comparison) find(grave bool, f finding.Finding) {
	f.Severity = finding.Check
	if grave && !c.limits.Off() {
		f.Severity = finding.Refused
	}
	c.Findings = append(c.Findings, f)
}
