package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/hubwalk/hubwalk/internal/experiment"
	"github.com/hubwalk/hubwalk/transit"
)

// authorsRules are the rules of travel of the authors' program.
var authorsRules = []string{"--board-slack", "60s", "--change-time", "0s"}

// sets are the paper's sets of queries, with the names that their files have in its instances.
var sets = []struct{ name, file string }{{"uniform", "queries-unif.csv"}, {"rank", "queries-rank.csv"}}

// export writes the instance with our labels, for the authors' router, and both sets of queries.
// Those that the instance lacks are drawn.
func (b *bench) export() error {
	if _, err := b.prep("export", b.artifact(), "--out", b.exported()); err != nil {
		return err
	}
	if _, err := b.query("bench", b.artifact(), "--count", strconv.Itoa(max(b.Queries, b.Slow)), "--write-queries", b.exported()); err != nil {
		return err
	}
	for _, set := range sets {
		own, err := os.ReadFile(filepath.Join(b.Instance, set.file))
		if err == nil {
			err = os.WriteFile(filepath.Join(b.exported(), set.name+".csv"), own, 0o644)
		}
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
	}
	return nil
}

// rows returns the source, destination and time of each query of a set.
func (b *bench) rows(set string) (rows [][]string, err error) {
	text, err := os.ReadFile(filepath.Join(b.exported(), set+".csv"))
	for line := range strings.Lines(string(text)) {
		if cells := strings.Split(strings.TrimSpace(line), ","); len(cells) >= 3 {
			rows = append(rows, cells[:3])
		}
	}
	if err == nil && len(rows) < 2 {
		err = fmt.Errorf("the %s set has no query", set)
	}
	return rows[min(1, len(rows)):], err
}

// sample writes count queries, spread evenly over a set or repeating it, and returns the name of their file.
func (b *bench) sample(set string, count int, atMidnight bool) (string, error) {
	rows, err := b.rows(set)
	if err != nil {
		return "", err
	}
	text := []byte("source,destination,departure_time\n")
	for i := range count {
		at := i * max(len(rows), count) / count
		if set == "rank" { // its ranks come in a cycle, which an even step may keep meeting at one place
			at += i % max(len(rows)/count, 1)
		}
		row := rows[at%len(rows)]
		if atMidnight {
			row = []string{row[0], row[1], "0"}
		}
		text = fmt.Appendln(text, strings.Join(row, ","))
	}
	path := filepath.Join(b.exported(), fmt.Sprintf("%s-%d-%t.csv", set, count, atMidnight))
	return path, os.WriteFile(path, text, 0o644)
}

// queries is the paper's table 3 for both sides.
func (b *bench) queries() error {
	b.table("Queries on one thread, mean", "algorithm", "walking", "set", "queries", "hubwalk, ms", "authors, ms", "ratio")
	for _, set := range b.Set {
		if err := b.race(set, b.Queries, "-exit-after-csa", heat{algorithms: "raptor,csa"}); err != nil {
			return err
		}
		// The authors' profile of 24 hours starts at midnight, whatever the query's time.
		err := b.race(set, b.Slow, "", heat{algorithms: "mc,profile-raptor,profile-csa"},
			heat{algorithms: "profile-raptor,profile-csa", wholeDay: true})
		if err != nil {
			return err
		}
	}
	return nil
}

// heat is one call of `query bench`.
type heat struct {
	algorithms string
	wholeDay   bool
}

// race runs the authors' router once, and then us on the same queries.
func (b *bench) race(set string, count int, routerFlag string, heats ...heat) error {
	path, err := b.sample(set, count, false)
	if err != nil {
		return err
	}
	theirs, err := b.runRouter(path, routerFlag)
	if err != nil {
		if len(theirs.stdout) == 0 || b.ctx.Err() != nil {
			return err
		}
		// Some queries fail one of its assertions. What it had timed by then stands.
		fmt.Fprintf(b.streams.Err, "warning: the authors' router stopped early, so some cells are blank: %v\n", err)
	}
	for _, h := range heats {
		within := "2h"
		if h.wholeDay {
			within = "24h"
		}
		if path, err = b.sample(set, count, h.wholeDay); err != nil {
			return err
		}
		// The authors' program puts no limit on a journey's duration.
		ours, err := b.query(append([]string{"bench", b.artifact(), "--json", "--queries", path, "--algo", h.algorithms,
			"--range", within, "--max-duration", "48h"}, authorsRules...)...)
		if err != nil {
			return err
		}
		var results []experiment.Result
		if err := json.Unmarshal(ours.stdout, &results); err != nil {
			return err
		}
		for _, r := range results {
			b.compare(r.Mean, theirs.mean(r.Algorithm, r.Walking == transit.Unrestricted, h.wholeDay), r.Title(), string(r.Walking), set, strconv.Itoa(r.Queries))
		}
	}
	return nil
}
