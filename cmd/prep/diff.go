package main

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"strings"

	"github.com/hubwalk/hubwalk/internal/base/cli"
	"github.com/hubwalk/hubwalk/internal/build/diff"
	"github.com/hubwalk/hubwalk/internal/build/report"
)

// The text names so many lines or stops of a kind, and gives so many examples. --json has them all.
const shownItems, shownExamples = 20, 3

type diffCommand struct {
	Old     string      `arg:"" name:"OLD" help:"An output folder, or an artifact."`
	New     string      `arg:"" name:"NEW" help:"Another."`
	JSON    bool        `help:"Print JSON."`
	Threads cli.Threads `placeholder:"N" help:"The number of threads. Default: one per processor."`
}

func (c *diffCommand) Run(ctx context.Context, streams cli.Streams) error {
	old, err := diff.Read(c.Old)
	if err != nil {
		return err
	}
	next, err := diff.Read(c.New)
	if err != nil {
		return err
	}
	d, err := diff.Compare(ctx, old, next, c.Threads.Count())
	if err != nil {
		return err
	}
	if c.JSON {
		return cli.WriteJSON(streams.Out, d)
	}
	w := bufio.NewWriter(streams.Out)
	printLine(w, "From %s (%s from %s) to %s (%s from %s).", old.Checksum, days(old.Days), old.Date, next.Checksum, days(next.Days), next.Date)
	printDiff(w, d)
	return w.Flush()
}

func printLine(w io.Writer, format string, args ...any) {
	fmt.Fprintln(w, cli.Printable(fmt.Sprintf(format, args...)))
}

func printDiff(w io.Writer, d *diff.Diff) {
	for _, setting := range d.Settings {
		printLine(w, "The build's own settings: %s.", setting)
	}
	for _, pair := range d.Dates {
		if pair.Holiday {
			printLine(w, "%s is left out of the sample, as it may be a holiday.", pair.New)
		}
	}
	if d.ShiftHours != 0 {
		printLine(w, "Departures: %s.", d.Shift())
	}
	printTravel(w, "Trips", &d.Trips)
	printTravel(w, "Walks", &d.Walks)

	fmt.Fprintf(w, "\nLines: %d removed, %d added, %d changed\n", len(d.Lines.Removed), len(d.Lines.Added), len(d.Lines.Changed))
	printItems(w, "removed", d.Lines.Removed, describeLine)
	printItems(w, "added", d.Lines.Added, describeLine)
	printItems(w, "changed", d.Lines.Changed, describeLine)

	fmt.Fprintf(w, "\nStops: %d removed, %d added, %d moved\n", len(d.Stops.Removed), len(d.Stops.Added), len(d.Stops.Moved))
	printItems(w, "removed", d.Stops.Removed, describeStop)
	printItems(w, "added", d.Stops.Added, describeStop)
	printItems(w, "moved", d.Stops.Moved, describeStop)
}

func printTravel(w io.Writer, title string, t *diff.Travel) {
	if t.Sampled == 0 {
		fmt.Fprintf(w, "\n%s: none could be compared\n", title)
		return
	}
	fmt.Fprintf(w, "\n%s, in a sample of %s: %s in time; %d worse (%d lost), %d better\n", title, report.Number(t.Sampled), t.Change(), t.Worse, t.Lost, t.Better)
	printExample := func(label string, examples []diff.Example) {
		for _, e := range examples[:min(len(examples), shownExamples)] {
			printLine(w, "  %-8s %s", label, e)
			printLine(w, "  %-8s %s", "", e.Command)
		}
	}
	printExample("worse", t.Examples)
	printExample("better", t.BetterExamples)
}

func printItems[T any](w io.Writer, label string, items []T, describe func(T) string) {
	for _, item := range items[:min(len(items), shownItems)] {
		printLine(w, "  %-8s %s", label, describe(item))
	}
	if len(items) > shownItems {
		printLine(w, "  %-8s %s more, which --json lists", label, report.Number(len(items)-shownItems))
	}
}

func describeLine(l diff.Line) string {
	if len(l.Changes) == 0 {
		return fmt.Sprintf("%s (id %s)", l.Name, l.ID)
	}
	return fmt.Sprintf("%s (id %s): %s", l.Name, l.ID, strings.Join(l.Changes, "; "))
}

func describeStop(s diff.Stop) string {
	text := strings.TrimSpace(fmt.Sprintf("%s (id %s) %s", s.Name, s.ID, s.Position))
	if s.Metres > 0 {
		text += fmt.Sprintf(", by %s m", report.Number(s.Metres))
	}
	return text
}
