package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"strings"
)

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
