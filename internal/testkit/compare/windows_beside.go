package main

import (
	"bytes"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/table"
	"github.com/hubwalk/hubwalk/transit"
)

// cellsFile, in the folder of a region, has the places of its matrices. Without one, so many are drawn near its stops.
const cellsFile, drawnPlaces = "cells.csv", 1500

// matrices times whole runs of matrix and access, over an hour from 14:00.
func (d *duel) matrices() error {
	present := &d.sides[1]
	if d.Baseline != "release" || !slices.Contains(present.sources, "--osm") {
		return nil
	}
	path, count, err := d.writePlaces(present)
	if err != nil {
		return err
	}
	run := func(s *side, command string, flags ...string) ([]float64, error) {
		o, err := d.query(s, append([]string{command, s.out, path, "--at", "14:00", "--window", "1h"}, flags...)...)
		return []float64{o.processor, o.seconds}, err
	}
	whole, wholeRounds, err := d.turns(func(s *side) ([]float64, error) { return run(s, "matrix", "--threads", "1") })
	if err != nil {
		return err
	}
	short, shortRounds, err := d.turns(func(s *side) ([]float64, error) {
		if s == present {
			return run(s, "access", "--threads", "1", "--within", "20m", "--opportunities", "one")
		}
		return run(s, "matrix", "--threads", "1", "--max-duration", "20m")
	})
	if err != nil {
		return err
	}
	d.heading(fmt.Sprintf("a window of an hour between %d points, on one thread, processor seconds", count), "")
	d.figures(whole[0][0], whole[1][0], wholeRounds, "matrix")
	d.figures(short[0][0], short[1][0], shortRounds, "matrix --max-duration 20m, and access --within 20m")

	threads, _, err := d.turns(func(s *side) ([]float64, error) {
		return run(present, "matrix", "--threads", fmt.Sprint(1+slices.Index([]*side{&d.sides[0], present}, s)))
	})
	if err != nil {
		return err
	}
	d.table(d.title+": that matrix on the clock", "1 thread, s", "2 threads, s", "ratio")
	d.row(figure(threads[0][1]), figure(threads[1][1]), figure(threads[0][1]/threads[1][1]))
	return nil
}

// writePlaces writes a file of points on the streets, each of which offers one opportunity.
func (d *duel) writePlaces(s *side) (path string, count int, err error) {
	network, err := transit.Open(s.out)
	if err != nil {
		return "", 0, err
	}
	defer func() { err = errors.Join(err, network.Close()) }()
	positions, err := readCells(filepath.Join(filepath.Dir(s.sources[slices.Index(s.sources, "--osm")+1]), cellsFile))
	if errors.Is(err, os.ErrNotExist) {
		positions, err = nearStops(network)
	}
	if err != nil {
		return "", 0, err
	}
	text := []byte("id,lat,lon,one\n")
	for _, p := range positions {
		if _, err := network.Resolve(p.String()); err == nil {
			text, count = fmt.Appendf(text, "%d,%s,1\n", count, p), count+1
		}
	}
	path = filepath.Join(d.scratch, cellsFile)
	return path, count, os.WriteFile(path, text, 0o644)
}

func readCells(path string) (positions []transit.Position, err error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	cells, err := table.NewReader(bytes.NewReader(text), "lat", "lon")
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	for cells.Next() {
		lat, _ := table.Float(cells.Bytes(cells.Column("lat")))
		lon, _ := table.Float(cells.Bytes(cells.Column("lon")))
		positions = append(positions, transit.Position{Lat: lat, Lon: lon})
	}
	return positions, cells.Err()
}

// nearStops draws points within some 200 m of the stops.
func nearStops(network *transit.Network) (positions []transit.Position, err error) {
	stops, err := network.Stops("")
	r := rand.New(rand.NewPCG(1, 1))
	for i := 0; err == nil && i < drawnPlaces; i++ {
		p := stops[r.IntN(len(stops))].Position
		positions = append(positions, transit.Position{Lat: p.Lat + 0.004*(r.Float64()-0.5), Lon: p.Lon + 0.004*(r.Float64()-0.5)})
	}
	return positions, err
}
