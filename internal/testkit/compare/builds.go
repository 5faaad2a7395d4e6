package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"time"

	"github.com/hubwalk/hubwalk/format"
	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/graph"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/build/disk"
	"github.com/hubwalk/hubwalk/internal/input/plain"
)

// labels times our whole build against the authors' labeler alone.
func (b *bench) labels() error {
	ours, err := b.prep("build", "--plain", b.Instance, "--out", b.artifact())
	if err != nil {
		return err
	}
	inspected, err := b.prep("inspect", b.artifact(), "--json")
	if err != nil {
		return err
	}
	var counts index.Counts
	if err := json.Unmarshal(inspected.stdout, &counts); err != nil {
		return err
	}
	var theirs outcome
	if b.Labeler != "" {
		if theirs, err = b.runLabeler(); err != nil {
			return err
		}
	}
	lines := func(kind string) float64 {
		return float64(bytes.Count(append([]byte("\n"), theirs.stdout...), []byte("\n"+kind+" ")))
	}
	file, err := os.Stat(filepath.Join(b.artifact(), format.FileName))
	if err != nil {
		return err
	}
	b.table("Build", "", "hubwalk", "authors", "ratio")
	b.compare(ours.seconds, theirs.seconds, "time, s")
	b.compare(ours.megabytes, theirs.megabytes, "peak memory, MB")
	b.compare(float64(counts.OutHubEntries), lines("o"), "out-hub entries")
	b.compare(float64(counts.InHubEntries), lines("i"), "in-hub entries")
	b.compare(float64(file.Size())/1e6, 0, "artifact, MB")
	return nil
}

// runLabeler gives the authors' labeler the walking graph, and the stops that are in it.
func (b *bench) runLabeler() (outcome, error) {
	instance, err := plain.Read(b.ctx, b.Instance, nil)
	if err != nil {
		return outcome{}, err
	}
	places := &instance.Timetable.Places
	g, inGraph := graph.Walking(instance.Footpaths, places.Transfers), map[model.VertexID]bool{}
	var arcs, stops []byte
	for v := range g.Len() {
		for _, arc := range g.At(v) {
			arcs = fmt.Appendln(arcs, v, arc.To, arc.Time)
			inGraph[model.VertexID(v)], inGraph[arc.To] = true, true
		}
	}
	for stop := range model.VertexID(len(places.Stops)) {
		if inGraph[stop] {
			stops = fmt.Appendln(stops, stop)
		}
	}
	graphPath, stopsPath := filepath.Join(b.scratch, "graph.gr"), filepath.Join(b.scratch, "stops.txt")
	for path, text := range map[string][]byte{graphPath: arcs, stopsPath: stops} {
		if err := os.WriteFile(path, text, 0o644); err != nil {
			return outcome{}, err
		}
	}
	return b.run(b.Labeler, "hubs", graphPath, stopsPath)
}

// regions times a cold build of each region, and the next night's on its cache.
func (b *bench) regions() error {
	date, err := time.Parse(time.DateOnly, b.Date)
	if err != nil {
		return fmt.Errorf("regions need a date, as 2023-09-11: %w", err)
	}
	next := date.AddDate(0, 0, 1).Format(time.DateOnly)
	b.table("Regions", "region", "cold, s", "peak memory, MB", "next night, s", "of cold", "same bytes as cold")
	for i, region := range b.Region {
		kept, fresh := filepath.Join(b.scratch, fmt.Sprint("kept", i)), filepath.Join(b.scratch, fmt.Sprint("fresh", i))
		var builds [3]outcome
		var sums [3]string
		for j, run := range [][2]string{{b.Date, kept}, {next, kept}, {next, fresh}} {
			builds[j], err = b.prep("build", "--osm", filepath.Join(region, "streets.osm.pbf"), "--gtfs", filepath.Join(region, "gtfs.zip"),
				"--date", run[0], "--out", run[1])
			if err != nil {
				return err
			}
			if sums[j], _, err = disk.Hash(b.ctx, filepath.Join(run[1], format.FileName)); err != nil {
				return err
			}
		}
		cold, warm := builds[0], builds[1]
		b.row(filepath.Base(region), figure(cold.seconds), figure(cold.megabytes), figure(warm.seconds),
			figure(warm.seconds/cold.seconds), strconv.FormatBool(sums[1] == sums[2]))
	}
	return nil
}
