package main

import (
	"cmp"
	"errors"
	"os"
	"path/filepath"
	"text/tabwriter"
	"time"

	"github.com/hubwalk/hubwalk/internal/base/cli"
	"github.com/hubwalk/hubwalk/internal/build/publish"
	"github.com/hubwalk/hubwalk/internal/build/report"
)

type historyCommand struct {
	artifactsArgument
	JSON bool `help:"Print JSON."`
}

type historyEntry struct {
	Checksum    string    `json:"checksum"`
	Date        string    `json:"date"`
	Days        int       `json:"days"`
	Verdict     string    `json:"verdict"`
	PublishedAt time.Time `json:"published_at"`
	Published   bool      `json:"published"`
	Previous    bool      `json:"previous"`
	Path        string    `json:"path"`
}

func (c *historyCommand) Run(streams cli.Streams) error {
	if _, err := os.ReadDir(c.folder()); err != nil {
		return err
	}
	entries := []historyEntry{}
	for _, kept := range publish.List(c.folder()) {
		if errors.Is(kept.Damage, os.ErrNotExist) { // a kill has left an empty folder, which the next publication removes
			continue
		}
		entries = append(entries, historyEntry{
			Checksum: kept.Checksum, Date: kept.Meta.Date, Days: kept.Meta.Days, Verdict: verdictOf(kept),
			PublishedAt: kept.Time.Truncate(time.Second), Published: kept.IsPublished, Previous: kept.IsPrevious, Path: kept.Dir,
		})
	}
	if c.JSON {
		return cli.WriteJSON(streams.Out, entries)
	}
	text := tabwriter.NewWriter(streams.Out, 0, 0, 2, ' ', 0)
	row(text, "checksum", "date", "days", "verdict", "published at", "now", "path")
	for _, e := range entries {
		row(text, e.Checksum, e.Date, e.Days, e.Verdict, e.PublishedAt.Format("2006-01-02 15:04 MST"), e.role(), e.Path)
	}
	return text.Flush()
}

// verdictOf gives "unknown" for an artifact without a report, or with one of release 2.
func verdictOf(kept publish.Kept) string {
	if kept.Damage != nil {
		return "damaged"
	}
	r, err := report.Read(filepath.Join(kept.Dir, publish.ReportJSON))
	if err != nil {
		r = new(report.Report)
	}
	return cmp.Or(string(r.Verdict), "unknown")
}

func (e historyEntry) role() string {
	switch {
	case e.Published:
		return "published"
	case e.Previous:
		return "previous"
	}
	return "kept"
}
