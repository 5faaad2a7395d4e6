package main

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
)

// rulesFile is a region's feed again, with rules for changing.
const rulesFile = "rules.zip"

// network is something to compare on, as the arguments of prep build.
type network struct {
	title   string
	sources []string
	ruled   []string // with rulesFile as the feed, if there is one
}

// networks lists the regions and then the plain instance, or without either the demo town.
func (b *beside) networks() (all []network, err error) {
	settings := []string{"--date", b.Date, "--model", b.Model}
	for _, folder := range b.Region {
		n, err := regionIn(folder, settings)
		if err != nil {
			return nil, err
		}
		if b.Baseline == "no-rules" && n.ruled == nil {
			return nil, fmt.Errorf("%s has no %s", folder, rulesFile)
		}
		all = append(all, n)
		if b.Baseline == "release" && n.ruled != nil {
			all = append(all, network{title: n.title + " with rules", sources: n.ruled})
		}
	}
	if b.Instance != "" {
		all = append(all, network{title: filepath.Base(b.Instance), sources: []string{"--plain", b.Instance}})
	}
	if len(all) == 0 {
		all = append(all, network{title: "demo", sources: settings})
	}
	return all, nil
}

// regionIn finds the extract and the feeds of a folder.
func regionIn(folder string, settings []string) (network, error) {
	entries, err := os.ReadDir(folder)
	if err != nil {
		return network{}, err
	}
	var streets, feeds, rules []string
	for _, entry := range entries {
		switch path := filepath.Join(folder, entry.Name()); {
		case entry.Name() == "streets.osm" || entry.Name() == "streets.osm.pbf":
			streets = []string{"--osm", path}
		case entry.Name() == rulesFile:
			rules = []string{"--gtfs", path}
		case filepath.Ext(path) == ".zip":
			feeds = append(feeds, "--gtfs", path)
		}
	}
	if streets == nil || feeds == nil {
		return network{}, fmt.Errorf("%s has no streets.osm.pbf, or no zipped feed", folder)
	}
	n := network{title: filepath.Base(folder), sources: slices.Concat(streets, feeds, settings)}
	if rules != nil {
		n.ruled = slices.Concat(streets, rules, settings)
	}
	return n, nil
}
