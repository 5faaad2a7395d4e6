package pipeline

import (
	"slices"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
)

const osmAttribution = "Streets: © OpenStreetMap contributors, ODbL"

// origin holds nothing that depends on where the files are, or on when they were read.
func (b *build) origin() index.Origin {
	origin := index.Origin{Name: b.City.Name, Sources: identities(slices.Concat(b.osm, b.feeds, b.plain))}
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
