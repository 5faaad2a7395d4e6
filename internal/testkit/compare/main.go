// Command compare is `make bench`. It times prep and query on a plain instance and, given the paths of the
// paper's authors' programs, runs those on the same input and prints ratios. Its command beside does the same with
// an earlier release of ours, the other model, or a feed without its rules. It prints Markdown.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/hubwalk/hubwalk/internal/base/cli"
)

type bench struct {
	Bin      string   `default:"bin" type:"existingdir" help:"The folder of prep and query."`
	Instance string   `type:"path" placeholder:"DIR" help:"A plain instance. Default: the demo town's."`
	Labeler  string   `type:"path" placeholder:"FILE" help:"hl_trans, of lviennot/hub-labeling."`
	Router   string   `type:"path" placeholder:"FILE" help:"The program of lviennot/hl-csa-raptor."`
	Set      []string `default:"uniform,rank" enum:"uniform,rank" help:"The sets of queries to time."`
	Queries  int      `default:"1000" help:"How many queries of each set HLRaptor and HLCSA answer."`
	Slow     int      `default:"20" help:"How many the other algorithms answer."`
	Region   []string `type:"path" placeholder:"DIR" help:"Time only the builds of these folders of streets.osm.pbf and gtfs.zip."`
	Date     string   `help:"The date for which regions are built."`

	session
}

// session is what both commands run programs and print tables with.
type session struct {
	ctx     context.Context
	streams cli.Streams
	scratch string
}

func main() {
	cli.Program{Name: "bench", Description: "Measures hubwalk, beside the authors' programs if they are given.", Commands: &struct {
		Run     bench          `cmd:"" help:"Run the benchmarks."`
		Beside  beside         `cmd:"" help:"Time hubwalk beside an earlier release, the other model, or a feed without its rules."`
		Windows windowsCommand `cmd:"" help:"Time a matrix over a window beside one for each of its minutes."`
	}{}}.Main()
}

func (b bench) Run(ctx context.Context, streams cli.Streams) (err error) {
	if b.Queries < 1 || b.Slow < 1 {
		return cli.Usagef("--queries and --slow must be at least 1")
	}
	b.ctx, b.streams = ctx, streams
	if b.scratch, err = os.MkdirTemp("", "hubwalk-bench-"); err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(b.scratch)) }()
	if len(b.Region) > 0 {
		return b.regions()
	}
	windows := func() error { return b.windows(b.artifact()) }
	for _, part := range []func() error{b.demo, b.labels, b.export, b.opening, b.threads, b.queries, windows} {
		if err := part(); err != nil {
			return err
		}
	}
	return nil
}

// The folders that the parts hand to each other.
func (b *bench) artifact() string { return filepath.Join(b.scratch, "artifact") }
func (b *bench) exported() string { return filepath.Join(b.scratch, "exported") }

// demo makes an instance if none was given.
func (b *bench) demo() error {
	if b.Instance != "" {
		return nil
	}
	town := filepath.Join(b.scratch, "town")
	b.Instance = filepath.Join(b.scratch, "instance")
	if _, err := b.prep("build", "--out", town); err != nil {
		return err
	}
	_, err := b.prep("export", town, "--out", b.Instance)
	return err
}

func (s *session) table(title string, columns ...string) {
	fmt.Fprintf(s.streams.Out, "\n## %s\n\n", title)
	s.row(columns...)
	s.row(slices.Repeat([]string{"---"}, len(columns))...)
}

func (s *session) row(cells ...string) {
	fmt.Fprintf(s.streams.Out, "| %s |\n", strings.Join(cells, " | "))
}

// compare prints our figure and, unless it is 0 for unknown, theirs and how many times ours it is.
func (b *bench) compare(ours, theirs float64, label ...string) {
	if theirs == 0 {
		b.row(append(label, figure(ours), "", "")...)
		return
	}
	b.row(append(label, figure(ours), figure(theirs), figure(theirs/ours))...)
}

// figure keeps three digits, or all those before the point.
func figure(x float64) string {
	if x >= 100 {
		return fmt.Sprintf("%.0f", x)
	}
	return fmt.Sprintf("%.3g", x)
}
