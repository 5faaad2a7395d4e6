package main

import (
	"cmp"
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/hubwalk/hubwalk/format"
	"github.com/hubwalk/hubwalk/internal/build/cache"
	"github.com/hubwalk/hubwalk/internal/build/publish"
	"github.com/hubwalk/hubwalk/internal/build/report"
	"github.com/hubwalk/hubwalk/internal/testkit/release"
)

// releaseBin compiles the earlier release, unless that has been done, and returns the folder of its programs.
func (d *duel) releaseBin() (string, error) {
	commit, err := release.Resolve(d.ctx, cmp.Or(d.Release, release.Latest))
	if err != nil {
		return "", err
	}
	source, bin := filepath.Join(d.scratch, "source"), filepath.Join(cmp.Or(d.Keep, d.scratch), "release-"+commit[:12])
	if _, err := os.Stat(filepath.Join(bin, "query")); err == nil {
		return bin, nil
	}
	if err := release.Extract(d.ctx, commit, source); err != nil {
		return "", err
	}
	return bin, release.Build(d.ctx, source, bin)
}

// folderOf names a side's output after all that it is built from.
func (d *duel) folderOf(s *side) string {
	bin, _ := filepath.Abs(s.bin)
	return filepath.Join(cmp.Or(d.Keep, d.scratch), d.title+"-"+cache.Key(bin, s.sources)[:12])
}

// build runs prep with a side's sources. Of a flag that is given twice, the last counts.
func (d *duel) build(s *side, more ...string) (outcome, error) {
	return d.prep(s, slices.Concat([]string{"build", "--force", "--out", s.out}, s.sources, more)...)
}

// builds times cold builds.
func (d *duel) builds() error {
	labels := []string{"time, s", "processor time, s", "peak memory, MB", "the stage hubs, s", "hub entries", "artifact, MB"}
	return d.contest("cold build", labels, func(s *side) ([]float64, error) {
		if err := os.RemoveAll(s.out); err != nil {
			return nil, err
		}
		o, err := d.build(s)
		if err != nil {
			return nil, err
		}
		var r report.Report
		text, err := os.ReadFile(filepath.Join(s.out, publish.ReportJSON))
		if err := cmp.Or(err, json.Unmarshal(text, &r)); err != nil {
			return nil, err
		}
		hubs, entries := r.Stages[len(r.Stages)-1], r.Counts.OutHubEntries+r.Counts.InHubEntries
		return []float64{o.seconds, o.processor, o.megabytes, hubs.Seconds, float64(entries), float64(r.Artifact.Bytes) / 1e6}, nil
	})
}

// haveArtifacts builds those that are missing, or older than their prep.
func (d *duel) haveArtifacts() error {
	for i := range d.sides {
		s := &d.sides[i]
		prep, err := os.Stat(filepath.Join(s.bin, "prep"))
		if err != nil {
			return err
		}
		if kept, err := os.Stat(filepath.Join(s.out, format.FileName)); err != nil || kept.ModTime().Before(prep.ModTime()) {
			if _, err := d.build(s); err != nil {
				return err
			}
		}
	}
	return nil
}

// nights times the build of the next date on the cache of this one, and then goes back to this one.
func (d *duel) nights() error {
	if slices.Contains(d.sides[0].sources, "--plain") {
		return nil
	}
	date, err := time.Parse(time.DateOnly, d.Date)
	if err != nil {
		return err
	}
	return d.contest("next night", []string{"time, s", "processor time, s", "peak memory, MB"}, func(s *side) ([]float64, error) {
		o, err := d.build(s, "--date", date.AddDate(0, 0, 1).Format(time.DateOnly))
		if err == nil {
			_, err = d.build(s)
		}
		return []float64{o.seconds, o.processor, o.megabytes}, err
	})
}
