package extract

import (
	"slices"
	"strings"

	"github.com/paulmach/osm"
)

var (
	open   = []string{"yes", "designated", "permissive", "official", "destination", "customers"}
	closed = []string{"no", "private", "military", "emergency", "restricted", "permit", "agricultural", "forestry", "delivery"}
	climbs = []string{"alpine_hiking", "demanding_alpine_hiking", "difficult_alpine_hiking"}
)

// has reports whether a tag has one of some values.
func has(tags osm.Tags, key string, values ...string) bool {
	return slices.Contains(values, tags.Find(key))
}

// walkable reports whether a way or an area with these tags is open to pedestrians. The first rule that applies decides.
func walkable(tags osm.Tags) bool {
	highway := tags.Find("highway")
	switch highway {
	case "construction", "proposed", "via_ferrata":
		return false
	case "", "no": // foot=yes on anything else admits passengers
		if !isPlatform(tags) && !has(tags, "man_made", "pier") {
			return false
		}
	}
	if has(tags, "route", "ferry") || anyOf(tags.Find("sac_scale"), climbs) {
		return false
	}
	if allowed, decided := footRule(tags); decided {
		return allowed
	}
	switch {
	case allOf(tags.Find("access"), closed):
		return false
	case hasSidewalk(tags):
		return true
	case has(tags, "motorroad", "yes"):
		return false
	}
	switch highway {
	case "footway", "path", "pedestrian", "steps", "living_street", "residential", "service", "track",
		"unclassified", "road", "cycleway", "corridor", "elevator",
		"trunk", "primary", "secondary", "tertiary", "trunk_link", "primary_link", "secondary_link", "tertiary_link":
		return true
	}
	return isPlatform(tags) || has(tags, "man_made", "pier")
}

func isPlatform(tags osm.Tags) bool {
	return has(tags, "highway", "platform") || has(tags, "railway", "platform") || has(tags, "public_transport", "platform")
}

func hasSidewalk(tags osm.Tags) bool {
	return has(tags, "sidewalk", "yes", "both", "left", "right") ||
		has(tags, "sidewalk:both", "yes") || has(tags, "sidewalk:left", "yes") || has(tags, "sidewalk:right", "yes")
}

// blocks reports whether a node with these tags stops a pedestrian.
func blocks(tags osm.Tags) bool {
	// A doorway without a door is still judged by its other tags, but barrier=no says that nothing is there.
	if has(tags, "barrier", "", "no") && has(tags, "entrance", "") && has(tags, "door", "") {
		return false
	}
	if allowed, decided := footRule(tags); decided {
		return !allowed
	}
	access := tags.Find("access")
	switch {
	case has(tags, "locked", "yes") || allOf(access, closed):
		return true
	case anyOf(access, open):
		return false
	}
	return has(tags, "barrier", "wall", "fence")
}

func footRule(tags osm.Tags) (allowed, decided bool) {
	foot := tags.Find("foot")
	allowed = anyOf(foot, open)
	return allowed, allowed || allOf(foot, closed)
}

// anyOf reports whether a list such as "no;private" holds one of some values.
func anyOf(list string, values []string) bool {
	return !every(list, func(item string) bool { return !slices.Contains(values, item) })
}

// allOf reports whether a list holds nothing but those values. An empty one holds "".
func allOf(list string, values []string) bool {
	return every(list, func(item string) bool { return slices.Contains(values, item) })
}

func every(list string, ok func(item string) bool) bool {
	for item := range strings.SplitSeq(list, ";") {
		if !ok(strings.TrimSpace(item)) {
			return false
		}
	}
	return true
}
