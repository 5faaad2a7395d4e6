package gate

import (
	"fmt"
	"strings"

	"github.com/hubwalk/hubwalk/internal/build/diff"
	"github.com/hubwalk/hubwalk/internal/build/finding"
)

// maxNamed bounds the lines that one finding names. The diff has them all.
const maxNamed = 20

// judgeDiff comes last, since it explains any refusal by the settings that have changed.
func (c *comparison) judgeDiff(d *diff.Diff) {
	c.require("", c.check("", "lines", d.Lines.Old, d.Lines.New), "See whether routes.txt and trips.txt are whole.")
	c.judgeTrips(d)
	c.judgeWalks(&d.Walks)
	c.nameLostLines(d.Lines.Removed)
	if len(d.Settings) > 0 && c.Refuses() {
		c.find(true, finding.Finding{
			Kind: finding.Settings, Message: "the likely cause is a change of the build's own settings: " + join(d.Settings, diff.Setting.String),
			Action: "If the change is meant, publish once with --force. Otherwise undo it.",
		})
	}
}

func (c *comparison) judgeTrips(d *diff.Diff) {
	t, limit := &d.Trips, c.limits.MaxSlowdown
	near := t.Slowdown > 0 && t.Slowdown >= limit/2
	// What a shifted timetable gains at night hides much of what it loses by day, so it refuses from half of the limit.
	if d.ShiftHours != 0 {
		c.find(near, finding.Finding{
			Kind: finding.ShiftedTimes, Message: d.Shift(),
			Action: "Look at the times in stop_times.txt and frequencies.txt, and at agency_timezone.",
		})
	}
	if !near {
		return
	}
	c.find(t.Slowdown > limit, finding.Finding{
		Kind:    finding.SlowerTrips,
		Message: fmt.Sprintf("trips take %.1f%% longer, and gate.max_slowdown allows %.3g%%: %s%s", 100*t.Slowdown, 100*limit, describeWorse(t), describeCuts(d.Lines)),
		Action:  "Run the report's examples on both artifacts. Look for lost lines, trips that are cut short, or times that have shifted.",
	})
}

func (c *comparison) judgeWalks(t *diff.Travel) {
	share, limit := float64(t.Worse)/float64(max(t.Sampled, 1)), c.limits.MaxWorseWalks
	if share == 0 || share < limit/2 {
		return
	}
	c.find(share > limit, finding.Finding{
		Kind:    finding.WorseWalks,
		Message: fmt.Sprintf("%.1f%% of the walks are worse, and gate.max_worse_walks allows %.3g%%: %s", 100*share, 100*limit, describeWorse(t)),
		Action:  "Find the worse walks on the report's map, and look there for bridges or streets that the extract has lost.",
	})
}

func describeWorse(t *diff.Travel) string {
	text := fmt.Sprintf("%d of a sample of %d are much slower or lost", t.Worse, t.Sampled)
	if len(t.Examples) > 0 {
		text += ", such as " + t.Examples[0].String()
	}
	return text
}

// describeCuts points to the lines that still run but serve less, which no other finding names.
func describeCuts(lines diff.Lines) string {
	shorter, thinner := 0, 0
	for _, l := range lines.Changed {
		if l.LostStops > 0 {
			shorter++
		}
		if l.NewTrips < l.OldTrips {
			thinner++
		}
	}
	if shorter+thinner == 0 {
		return ""
	}
	return fmt.Sprintf("; of %d lines, %d have lost stops and %d have lost trips", lines.Old, shorter, thinner)
}

func (c *comparison) nameLostLines(lost []diff.Line) {
	if len(lost) == 0 {
		return
	}
	message := fmt.Sprintf("%d lines no longer run: ", len(lost))
	if len(lost) == 1 {
		message = "a line no longer runs: "
	}
	message += join(lost[:min(len(lost), maxNamed)], func(l diff.Line) string { return l.Name })
	if len(lost) > maxNamed {
		message += fmt.Sprintf("; and %d more", len(lost)-maxNamed)
	}
	c.find(false, finding.Finding{Kind: finding.LostLines, Message: message, Action: "If no closure has been announced, ask the feed's publisher."})
}

func join[T any](items []T, text func(T) string) string {
	texts := make([]string, len(items))
	for i, item := range items {
		texts[i] = text(item)
	}
	return strings.Join(texts, "; ")
}
