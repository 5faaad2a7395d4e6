package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/hubwalk/hubwalk/internal/runner/experiment"
	"github.com/hubwalk/hubwalk/transit"
)

// opening times a whole `query walk` from a stop to itself, which is little else.
func (d *duel) opening() error {
	network, err := transit.Open(d.sides[0].out)
	if err != nil {
		return err
	}
	stops, err := network.Stops("")
	if err := errors.Join(err, network.Close()); err != nil {
		return err
	}
	return d.contest("opening", []string{"time, ms", "processor time, ms"}, func(s *side) ([]float64, error) {
		o, err := d.query(s, "walk", s.out, "--from="+stops[0].ID, "--to="+stops[0].ID)
		return []float64{1000 * o.seconds, 1000 * o.processor}, err
	})
}

// queries times each algorithm on each set, at all hours of the first date, under the default rules of travel.
func (d *duel) queries() error {
	d.heading("queries on one thread, ms", "algorithm", "walking", "set", "queries", "journeys", "figure")
	for _, set := range d.Set {
		files := map[int]string{}
		for _, algorithm := range d.Algo {
			count := d.count(algorithm)
			if _, drawn := files[count]; !drawn {
				path, err := d.draw(set, count)
				if err != nil {
					return err
				}
				files[count] = path
			}
			for _, walking := range d.Walking {
				if err := d.timeQueries(set, files[count], algorithm, walking); err != nil {
					return err
				}
			}
		}
	}
	return nil
}

// count returns how many queries of a set an algorithm answers.
func (b *beside) count(algorithm transit.Algorithm) int {
	switch algorithm {
	case transit.Raptor, transit.CSA:
		return b.Queries
	case transit.Plan:
		return b.Plans
	}
	return b.Slow
}

// timeQueries prints the rows of the mean and the 99th percentile, unless the network has no such queries.
func (d *duel) timeQueries(set, path string, algorithm transit.Algorithm, walking transit.Walking) error {
	if path == "" {
		return nil
	}
	const mean, p99, found = 0, 1, 2
	var results []experiment.Result
	medians, rounds, err := d.turns(func(s *side) ([]float64, error) {
		o, err := d.query(s, "bench", s.out, "--json", "--queries", path, "--algo", string(algorithm), "--walking", string(walking), "--range", "2h")
		if err == nil {
			err = json.Unmarshal(o.stdout, &results)
		}
		if err != nil {
			return nil, err
		}
		return []float64{mean: results[0].Mean, p99: results[0].P99, found: float64(results[0].Journeys)}, nil
	})
	if err != nil {
		return err
	}
	a, b := medians[0], medians[1]
	journeys := fmt.Sprintf("%.0f", a[found])
	if a[found] != b[found] {
		journeys += fmt.Sprintf(" / %.0f", b[found])
	}
	d.figures(a[mean], b[mean], rounds, results[0].Title(), string(walking), set, strconv.Itoa(results[0].Queries), journeys, "mean")
	d.figures(a[p99], b[p99], rounds, "", "", "", "", "", "p99")
	d.ratios[algorithm] = append(d.ratios[algorithm], b[mean]/a[mean])
	return nil
}

// summary prints, for each algorithm, the ratios of the mean times over all networks, sets and kinds of walking.
func (b *beside) summary(s *session) {
	if len(b.ratios) == 0 {
		return
	}
	s.table("All networks: mean time over the baseline's", "algorithm", "rows", "geometric mean", "least", "most")
	for _, algorithm := range b.Algo {
		if ratios := b.ratios[algorithm]; len(ratios) > 0 {
			s.row(string(algorithm), strconv.Itoa(len(ratios)), figure(geometricMean(ratios)), figure(slices.Min(ratios)), figure(slices.Max(ratios)))
		}
	}
}

func geometricMean(values []float64) float64 {
	sum := 0.0
	for _, v := range values {
		sum += math.Log(v)
	}
	return math.Exp(sum / float64(len(values)))
}

// draw writes the queries of a set, and returns the name of their file, or none if the network cannot have any.
func (d *duel) draw(set string, count int) (string, error) {
	dir := filepath.Join(d.scratch, filepath.Base(d.sides[0].out)+"-"+strconv.Itoa(count))
	present := &d.sides[1]
	_, err := d.query(present, "bench", present.out, "--set", set, "--count", strconv.Itoa(count), "--write-queries", dir)
	path := filepath.Join(dir, set+".csv")
	if _, absent := os.Stat(path); absent != nil {
		path = ""
	}
	return path, err
}
