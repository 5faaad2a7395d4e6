package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/hubwalk/hubwalk/internal/runner/experiment"
	"github.com/hubwalk/hubwalk/transit"
)

// doors is the set of queries from door to door. Each end is within this many degrees of a stop: up to some 300 m.
const doors, doorDegrees = "doors", 0.002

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
	d.heading("queries on one thread, mean ms", "algorithm", "walking", "set", "queries", "journeys")
	for _, set := range d.Set {
		files := map[int]string{}
		for _, algorithm := range d.Algo {
			count := d.Slow
			if algorithm == transit.Raptor || algorithm == transit.CSA {
				count = d.Queries
			}
			if _, drawn := files[count]; !drawn {
				path, err := d.draw(set, count)
				if err != nil {
					return err
				}
				files[count] = path
			}
			for _, walking := range d.Walking {
				if err := d.heat(set, files[count], algorithm, walking); err != nil {
					return err
				}
			}
		}
	}
	return nil
}

// heat prints one row, unless the network has no such queries.
func (d *duel) heat(set, path string, algorithm transit.Algorithm, walking transit.Walking) error {
	if path == "" {
		return nil
	}
	titles := map[*side]string{}
	var results []experiment.Result
	medians, rounds, err := d.turns(func(s *side) ([]float64, error) {
		o, err := d.query(s, "bench", s.out, "--json", "--queries", path, "--algo", string(s.answering(algorithm)), "--walking", string(walking), "--range", "2h")
		if err == nil {
			err = json.Unmarshal(o.stdout, &results)
		}
		if err != nil {
			return nil, err
		}
		titles[s] = results[0].Title()
		return []float64{results[0].Mean, float64(results[0].Journeys)}, nil
	})
	if err != nil {
		return err
	}
	journeys := fmt.Sprintf("%.0f", medians[0][1])
	if medians[0][1] != medians[1][1] {
		journeys += fmt.Sprintf(" / %.0f", medians[1][1])
	}
	title := titles[&d.sides[0]]
	if other := titles[&d.sides[1]]; other != title {
		title += " / " + other
	}
	d.figures(medians[0][0], medians[1][0], rounds, title, string(walking), set, strconv.Itoa(results[0].Queries), journeys)
	return nil
}

// answering returns the algorithm by which a side answers. Before there were plans, one chose among HLmcRaptor's journeys.
func (s *side) answering(algorithm transit.Algorithm) transit.Algorithm {
	if algorithm == transit.Plan && s.planless {
		return transit.McRaptor
	}
	return algorithm
}

// draw writes the queries of a set, and returns the name of their file, or none if the network cannot have any.
func (d *duel) draw(set string, count int) (string, error) {
	dir := filepath.Join(d.scratch, filepath.Base(d.sides[0].out)+"-"+strconv.Itoa(count))
	if err := os.MkdirAll(dir, 0o755); err != nil {
		return "", err
	}
	path := filepath.Join(dir, set+".csv")
	var err error
	if set == doors {
		err = d.drawDoors(path, count)
	} else {
		_, err = d.query(&d.sides[0], "bench", d.sides[0].out, "--set", set, "--count", strconv.Itoa(count), "--write-queries", dir)
	}
	if _, absent := os.Stat(path); absent != nil {
		path = ""
	}
	return path, err
}

// drawDoors writes queries between points that both sides can join to their streets, if there are any.
func (d *duel) drawDoors(path string, count int) error {
	var networks []*transit.Network
	for _, s := range d.sides {
		network, err := transit.Open(s.out)
		if err != nil {
			return err
		}
		defer network.Close() //nolint:errcheck // it is only read
		networks = append(networks, network)
	}
	stops, err := networks[0].Stops("")
	if err != nil {
		return err
	}
	stops = slices.DeleteFunc(stops, func(p transit.Place) bool { return !p.HasPosition })
	random := rand.New(rand.NewPCG(1, 2))
	var points []transit.Place
	for tries := 0; len(stops) > 0 && len(points) < 2*count && tries < 200*count; tries++ {
		at := stops[random.IntN(len(stops))].Position
		near := func(degrees float64) float64 { return degrees + doorDegrees*(2*random.Float64()-1) }
		point := transit.Point(near(at.Lat), near(at.Lon))
		if !slices.ContainsFunc(networks, func(n *transit.Network) bool {
			_, err := n.Search(d.ctx, transit.Query{From: point, To: point, Algorithm: transit.Walk})
			return err != nil
		}) {
			points = append(points, point)
		}
	}
	if len(points) < 2 {
		return d.ctx.Err()
	}
	text := []byte("source,destination,departure_time\n")
	for i := range len(points) / 2 {
		text = fmt.Appendf(text, "%q,%q,%d\n", points[2*i].Position, points[2*i+1].Position, random.IntN(24*3600))
	}
	return os.WriteFile(path, text, 0o644)
}
