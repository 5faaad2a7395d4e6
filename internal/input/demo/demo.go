// Package demo generates Valmerle, a small invented town, as ordinary OpenStreetMap, GTFS and SRTM files.
package demo

import (
	"fmt"
	"os"
	"path/filepath"
)

// A journey to try, between stops or from door to door. At 08:00 on any day, the earliest arrival
// takes two buses, with a walk over the footbridge between them.
const (
	ExampleFrom      = "Observatoire"
	ExampleTo        = "Stade"
	ExampleFromPoint = "48.1905,1.5990"
	ExampleToPoint   = "48.1700,1.6430"
)

// Write writes the town to dir/streets.osm, dir/gtfs.zip and dir/heights, and makes dir if need be.
// The bytes are the same each time, and the timetable covers the years 2020 to 2099.
func Write(dir string) error {
	if err := write(dir); err != nil {
		return fmt.Errorf("writing the demo town: %w", err)
	}
	return nil
}

func write(dir string) error {
	timetable, err := newFeed().zip()
	if err != nil {
		return err
	}
	if err := writeHeights(filepath.Join(dir, "heights")); err != nil {
		return err
	}
	if err := os.WriteFile(filepath.Join(dir, "streets.osm"), newTown().xml(), 0o644); err != nil {
		return err
	}
	return os.WriteFile(filepath.Join(dir, "gtfs.zip"), timetable, 0o644)
}
