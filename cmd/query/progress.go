package main

import (
	"fmt"
	"io"
	"os"
	"strings"
	"time"

	"golang.org/x/term"

	"github.com/hubwalk/hubwalk/internal/base/cli"
)

// progress is how far a command has come with its items.
type progress struct {
	command, items string
	done, total    int
	elapsed        time.Duration
}

func (p progress) String() string {
	return fmt.Sprintf("%s: %d of %d %s (%d%%) in %.1f s", p.command, p.done, p.total, p.items, 100*p.done/p.total, p.elapsed.Seconds())
}

// bar draws over the line before it. It fits in 80 columns, and hides the end of a longer one.
func (p progress) bar() string {
	const width = 24
	full, left := width*p.done/p.total, p.elapsed/time.Duration(p.done)*time.Duration(p.total-p.done)
	status := fmt.Sprintf("%d of %d, %v left", p.done, p.total, left.Round(time.Second))
	if p.done == p.total {
		status = fmt.Sprintf("%d %s in %.1f s", p.total, p.items, p.elapsed.Seconds())
	}
	return fmt.Sprintf("\r%s [%-*s] %3d%%  %-36s", p.command, width, strings.Repeat("=", full), 100*p.done/p.total, status)
}

// showProgress draws a bar on a terminal that the rows do not go to, and otherwise logs a line now and then.
func showProgress(streams cli.Streams, command, items string, total int) func(done int) {
	period, draws := 10*time.Second, isTerminal(streams.Err) && !isTerminal(streams.Out)
	if draws {
		period = 100 * time.Millisecond
	}
	began, shown := time.Now(), time.Now()
	return func(done int) {
		if done < total && time.Since(shown) < period {
			return
		}
		shown = time.Now()
		switch p := (progress{command, items, done, total, shown.Sub(began)}); {
		case !draws:
			fmt.Fprintln(streams.Err, p)
		case done < total:
			fmt.Fprint(streams.Err, p.bar())
		default:
			fmt.Fprintln(streams.Err, p.bar())
		}
	}
}

func isTerminal(w io.Writer) bool {
	file, ok := w.(*os.File)
	return ok && term.IsTerminal(int(file.Fd()))
}
