package pipeline

import (
	"slices"
	"strings"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/build/cache"
)

const osmAttribution = "Streets: © OpenStreetMap contributors, ODbL"

// origin holds nothing that depends on where the files are, or on when they were read.
func (b *build) origin() index.Origin {
	origin := index.Origin{Name: b.City.Name, Sources: identities(slices.Concat(b.osm, b.heights, b.feeds, b.plain)), Settings: b.cutSettings()}
	if len(b.feeds) == 1 { // its name, which may come from its file, is in no id
		origin.Sources[len(origin.Sources)-1].Name = gtfsKind
	}
	credit := func(text string) {
		if text != "" && !slices.Contains(origin.Attribution, text) {
			origin.Attribution = append(origin.Attribution, text)
		}
	}
	if slices.ContainsFunc(b.osm, func(s source) bool { return s.attribution == "" }) {
		credit(osmAttribution)
	}
	for _, s := range b.sources() {
		credit(s.attribution)
	}
	for _, text := range b.feedAttribution {
		credit(text)
	}
	return origin
}

// cutSettings returns the settings that cut or shape the network, so that the gate can name those that change.
func (b *build) cutSettings() map[string]string {
	settings := map[string]string{}
	if b.City.Area.IsFile() {
		settings["area"] = "polygon " + cache.Key(b.area)[:8]
	} else if b.area.Cuts() {
		settings["area"] = string(b.City.Area)
	}
	if len(b.heights) > 0 {
		settings["elevation"] = "tiles " + cache.Key(identities(b.heights))[:8]
	}
	for feed, agencies := range b.agencies() {
		settings["gtfs "+feed+" agencies"] = strings.Join(slices.Sorted(slices.Values(agencies)), ",")
	}
	if len(settings) == 0 {
		return nil
	}
	return settings
}
