package main

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	"github.com/hubwalk/hubwalk/internal/base/cli"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/build/pipeline"
	"github.com/hubwalk/hubwalk/internal/build/report"
)

const (
	// The pauses between two showings of a step's progress.
	barPeriod, logPeriod = 100 * time.Millisecond, 10 * time.Second
	barSteps             = 1000
)

// console shows a build: with a progress bar per step on a terminal, and as plain lines elsewhere.
type console struct {
	w        io.Writer
	terminal bool
	bar      *progressbar.ProgressBar // nil between steps
}

func newConsole(w io.Writer) *console {
	f, ok := w.(*os.File)
	return &console{w: w, terminal: ok && term.IsTerminal(int(f.Fd())) && os.Getenv("TERM") != "dumb"}
}

func (c *console) plan(o pipeline.Options) {
	what := cmp.Or(o.Plain, o.City.Name, "a network")
	if o.Plain == "" {
		what += fmt.Sprintf(" for %s from %s", days(o.City.Days), cmp.Or(string(o.City.Date), "today"))
	}
	c.line("building %s in %s", what, o.Out)
}

// Begin starts a bar, or a line in the log.
func (c *console) Begin(name string) model.Progress {
	period := logPeriod
	if c.terminal {
		period = barPeriod
		c.bar = progressbar.NewOptions(barSteps, progressbar.OptionSetWriter(c.w), progressbar.OptionSetWidth(30),
			progressbar.OptionSetDescription(fmt.Sprintf("%-10s", name)), progressbar.OptionSetPredictTime(false),
			progressbar.OptionSetRenderBlankState(true))
	} else {
		c.line("%-10s started", name)
	}
	shown := time.Now()
	return func(done, total int64) {
		if time.Since(shown) >= period {
			shown = time.Now()
			c.show(name, done, total)
		}
	}
}

// show ignores the bar's errors, as line does: there is nowhere to report them.
func (c *console) show(name string, done, total int64) {
	switch {
	case c.terminal && total > 0:
		// A bar that has been full never draws again, and a step may go through several files.
		_ = c.bar.Set64(min(done*barSteps/total, barSteps-1))
	case c.terminal:
		c.bar.Describe(fmt.Sprintf("%-10s %s", name, report.Number(int(done))))
	case total > 0:
		c.line("%-10s %d%%", name, 100*done/total)
	default:
		c.line("%-10s %s so far", name, report.Number(int(done)))
	}
}

// End replaces the bar by the step's result.
func (c *console) End(step report.Step) {
	if step.Cached {
		step.Result += " (cached)"
	}
	c.line("%-10s %6.2f s %9s  %s", step.Name, step.Seconds, report.Size(step.PeakMemory), step.Result)
	c.bar = nil
}

// Warn prints one line, whatever the text holds.
func (c *console) Warn(text string) { c.line("warning: %s", text) }

func (c *console) line(format string, args ...any) {
	c.clear()
	fmt.Fprintln(c.w, cli.Printable(fmt.Sprintf(format, args...)))
}

// clear wipes the bar, until its next showing.
func (c *console) clear() {
	if c.bar != nil {
		_ = c.bar.Clear()
	}
}
