package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/hubwalk/hubwalk/internal/base/cli"
	"github.com/hubwalk/hubwalk/transit"
)

// beside times hubwalk against itself: an earlier release, the other model, or the same feed without rules.
type beside struct {
	Baseline string `arg:"" enum:"release,paper,no-rules" help:"release: an earlier one against this; a region's rules.zip gets tables of its own. paper: that model against rider. no-rules: a region's feed against its rules.zip."`

	Bin      string   `default:"bin" type:"existingdir" help:"The folder of prep and query."`
	Release  string   `placeholder:"COMMIT" help:"The earlier release. Default: the latest."`
	Instance string   `type:"path" placeholder:"DIR" help:"A plain instance."`
	Region   []string `type:"path" placeholder:"DIR" help:"Folders of streets.osm.pbf or streets.osm, and zipped feeds. Default: the demo town."`
	Date     string   `help:"The date for which regions are built."`
	Model    string   `default:"rider" enum:"rider,paper" help:"The model of both releases' builds."`
	Keep     string   `type:"path" placeholder:"DIR" help:"Keep the artifacts here, for a later run without the part build."`

	Part    []string            `default:"build,night,opening,queries,windows" enum:"build,night,opening,queries,windows" help:"What to time."`
	Algo    []transit.Algorithm `default:"raptor,csa,mc,plan,profile-raptor,profile-csa" enum:"raptor,csa,mc,plan,profile-raptor,profile-csa" help:"The algorithms to time."`
	Walking []transit.Walking   `default:"unrestricted,restricted" enum:"unrestricted,restricted" help:"The kinds of walking."`
	Set     []string            `default:"doors,uniform,rank" enum:"doors,uniform,rank" help:"The sets of queries."`
	Queries int                 `default:"1000" help:"How many queries of each set HLRaptor and HLCSA answer."`
	Plans   int                 `default:"500" help:"How many are asked for a plan."`
	Slow    int                 `default:"100" help:"How many the other algorithms answer."`
	Time    time.Duration       `default:"10s" help:"The sides take turns at each row until this has passed."`

	ratios map[transit.Algorithm][]float64 // of each row's mean times, the second side's over the baseline's
}

// duel is the comparison on one network.
type duel struct {
	*beside
	session
	title string
	sides [2]side // the baseline first
}

// side is one of the two things compared.
type side struct {
	name, bin string
	sources   []string // the arguments of prep build
	out       string
}

func (b *beside) Run(ctx context.Context, streams cli.Streams) (err error) {
	if err := b.check(); err != nil {
		return err
	}
	s := session{ctx: ctx, streams: streams}
	if s.scratch, err = os.MkdirTemp("", "hubwalk-bench-"); err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(s.scratch)) }()
	networks, err := b.networks()
	if err != nil {
		return err
	}
	b.ratios = map[transit.Algorithm][]float64{}
	for _, n := range networks {
		d := duel{beside: b, session: s, title: n.title}
		if err := d.compare(n); err != nil {
			return err
		}
	}
	b.summary(&s)
	return nil
}

func (b *beside) check() error {
	switch _, dateErr := time.Parse(time.DateOnly, b.Date); {
	case min(b.Queries, b.Plans, b.Slow) < 1:
		return cli.Usagef("--queries, --plans and --slow must be at least 1")
	case b.Baseline != "release" && b.Instance != "":
		return cli.Usagef("a plain instance has one model and no rules")
	case b.Baseline == "no-rules" && len(b.Region) == 0:
		return cli.Usagef("give a region that has a %s", rulesFile)
	case dateErr != nil && (b.Date != "" || len(b.Region) > 0):
		return cli.Usagef("regions need a date, as 2023-09-11")
	case b.Date == "":
		b.Date = time.Now().Format(time.DateOnly)
	}
	return nil
}

func (d *duel) compare(n network) error {
	if err := d.chooseSides(n); err != nil {
		return err
	}
	for _, part := range []struct {
		name string
		run  func() error
	}{{"build", d.builds}, {"", d.haveArtifacts}, {"night", d.nights}, {"opening", d.opening}, {"queries", d.queries}, {"windows", d.matrices}} {
		if part.name == "" || slices.Contains(d.Part, part.name) {
			if err := part.run(); err != nil {
				return err
			}
		}
	}
	return nil
}

// chooseSides says how each side builds a network.
func (d *duel) chooseSides(n network) error {
	switch d.Baseline {
	case "paper":
		paper := slices.Concat(n.sources, []string{"--model", "paper"})
		d.sides = [2]side{{name: "paper", bin: d.Bin, sources: paper}, {name: "rider", bin: d.Bin, sources: n.sources}}
	case "no-rules":
		d.sides = [2]side{{name: "no rules", bin: d.Bin, sources: n.sources}, {name: "rules", bin: d.Bin, sources: n.ruled}}
	default:
		bin, err := d.releaseBin()
		if err != nil {
			return err
		}
		d.sides = [2]side{{name: "release", bin: bin, sources: n.sources}, {name: "present", bin: d.Bin, sources: n.sources}}
	}
	for i := range d.sides {
		d.sides[i].out = d.folderOf(&d.sides[i])
	}
	return nil
}

func (d *duel) prep(s *side, args ...string) (outcome, error) {
	return d.run(filepath.Join(s.bin, "prep"), args...)
}

func (d *duel) query(s *side, args ...string) (outcome, error) {
	return d.run(filepath.Join(s.bin, "query"), args...)
}

// turns measures both sides round by round, and returns each figure's median. The sides take turns at going first.
func (d *duel) turns(measure func(*side) ([]float64, error)) (medians [2][]float64, rounds int, err error) {
	var figures [2][][]float64
	for began := time.Now(); rounds == 0 || rounds < maxRounds && time.Since(began) < d.Time; rounds++ {
		for _, i := range [...]int{rounds % 2, 1 - rounds%2} {
			round, err := measure(&d.sides[i])
			if err != nil {
				return medians, 0, err
			}
			figures[i] = append(figures[i], round)
		}
	}
	for i, all := range figures {
		for k := range all[0] {
			values := make([]float64, rounds)
			for round := range values {
				values[round] = all[round][k]
			}
			slices.Sort(values)
			medians[i] = append(medians[i], (values[(rounds-1)/2]+values[rounds/2])/2)
		}
	}
	return medians, rounds, nil
}

// heading begins a table whose rows end in both sides' figures and their ratios.
func (d *duel) heading(title string, columns ...string) {
	a, b := d.sides[0].name, d.sides[1].name
	d.table(d.title+": "+title, append(columns, "rounds", a, b, a+" / "+b, b+" / "+a)...)
}

func (d *duel) figures(a, b float64, rounds int, labels ...string) {
	d.row(append(labels, fmt.Sprint(rounds), figure(a), figure(b), figure(a/b), figure(b/a))...)
}

// contest prints a table of one measure, which gives a figure for each label.
func (d *duel) contest(title string, labels []string, measure func(*side) ([]float64, error)) error {
	medians, rounds, err := d.turns(measure)
	if err != nil {
		return err
	}
	d.heading(title, "")
	for k, label := range labels {
		d.figures(medians[0][k], medians[1][k], rounds, label)
	}
	return nil
}
