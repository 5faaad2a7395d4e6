package extract

import (
	"slices"
	"strconv"
	"strings"

	"github.com/paulmach/osm"
)

const (
	// maxTrunkSpeed is the highest speed limit, in km/h, at which one walks along a trunk road without a sidewalk.
	maxTrunkSpeed = 80
	kmPerMile     = 1.609344
)

var (
	open   = []string{"yes", "designated", "permissive", "official", "destination", "customers"}
	closed = []string{"no", "private", "military", "emergency", "restricted", "permit", "agricultural", "forestry", "delivery", "use_sidepath"}
	climbs = []string{"alpine_hiking", "demanding_alpine_hiking", "difficult_alpine_hiking"}
)

// has reports whether a tag has one of some values.
func has(tags osm.Tags, key string, values ...string) bool {
	return slices.Contains(values, tags.Find(key))
}

// isPassable reports whether a way is one that somebody may be allowed to walk or cycle along.
func isPassable(tags osm.Tags) bool {
	switch tags.Find("highway") {
	case "construction", "proposed", "razed", "abandoned", "disused", "via_ferrata":
		return false
	case "", "no": // foot=yes on anything else admits passengers
		if !isWalkedWithoutHighway(tags) {
			return false
		}
	}
	return !has(tags, "route", "ferry") && !anyOf(tags.Find("sac_scale"), climbs)
}

// walkable reports whether a way or an area with these tags is open to pedestrians. The first rule that applies decides.
func walkable(tags osm.Tags) bool {
	if !isPassable(tags) {
		return false
	}
	if allowed, decided := ruleFor(tags, "foot"); decided {
		return allowed
	}
	highway := tags.Find("highway")
	switch {
	case allOf(tags.Find("access"), closed):
		return false
	case hasSidewalk(tags):
		return true
	case has(tags, "motorroad", "yes"):
		return false
	case highway == "trunk" || highway == "trunk_link":
		return !deniesSidewalk(tags) && !isFast(tags)
	}
	switch highway {
	case "footway", "path", "pedestrian", "steps", "living_street", "residential", "service", "track",
		"unclassified", "road", "cycleway", "bridleway", "corridor", "elevator",
		"primary", "secondary", "tertiary", "primary_link", "secondary_link", "tertiary_link":
		return true
	}
	return isWalkedWithoutHighway(tags)
}

func isWalkedWithoutHighway(tags osm.Tags) bool {
	return isPlatform(tags) || isHall(tags) || has(tags, "man_made", "pier")
}

func isHall(tags osm.Tags) bool { return has(tags, "indoor", "area", "corridor") }

// isSquare reports whether a walkable way stands for all that it encloses. A closed street is a loop unless it says so.
func isSquare(way *osm.Way) bool {
	isClosed := len(way.Nodes) > 3 && way.Nodes[0].ID == way.Nodes[len(way.Nodes)-1].ID
	return isClosed && (has(way.Tags, "area", "yes") || !has(way.Tags, "area", "no") && (isPlatform(way.Tags) || isHall(way.Tags)))
}

func isPlatform(tags osm.Tags) bool {
	return has(tags, "highway", "platform") || has(tags, "railway", "platform") || has(tags, "public_transport", "platform")
}

func hasSidewalk(tags osm.Tags) bool {
	return has(tags, "sidewalk", "yes", "both", "left", "right") ||
		has(tags, "sidewalk:both", "yes") || has(tags, "sidewalk:left", "yes") || has(tags, "sidewalk:right", "yes")
}

// deniesSidewalk reports whether a road is said to have no sidewalk, or only ones that are drawn as ways of their own.
func deniesSidewalk(tags osm.Tags) bool {
	denies := func(key string) bool { return has(tags, key, "no", "none", "separate") }
	return denies("sidewalk") || denies("sidewalk:both") || denies("sidewalk:left") && denies("sidewalk:right")
}

// isFast reports whether traffic may go faster than maxTrunkSpeed in either direction.
func isFast(tags osm.Tags) bool {
	isSlow := func(limit string) bool {
		number, inMiles := strings.CutSuffix(limit, "mph")
		speed, _ := strconv.ParseFloat(strings.TrimSpace(strings.TrimSuffix(number, "km/h")), 64) // 0 if it is a word
		if inMiles {
			speed *= kmPerMile
		}
		return speed <= maxTrunkSpeed && limit != "none"
	}
	return !every(tags.Find("maxspeed"), isSlow) || !every(tags.Find("maxspeed:forward"), isSlow) || !every(tags.Find("maxspeed:backward"), isSlow)
}

// blocks reports whether a node with these tags stops those whom some keys are about, the most specific key first.
func blocks(tags osm.Tags, keys ...string) bool {
	if allowed, decided := ruleFor(tags, keys...); decided {
		return !allowed
	}
	access := tags.Find("access")
	// Anything can be locked, such as a box beside the path. A doorway without a door counts, and barrier=no does not.
	isGate := !has(tags, "barrier", "", "no") || !has(tags, "entrance", "") || !has(tags, "door", "")
	switch {
	case allOf(access, closed), has(tags, "entrance", "emergency"), isGate && has(tags, "locked", "yes"):
		return true
	case anyOf(access, open):
		return false
	}
	return has(tags, "barrier", "wall", "fence")
}

// ruleFor goes by the first of some keys that is open or closed.
func ruleFor(tags osm.Tags, keys ...string) (allowed, decided bool) {
	for _, key := range keys {
		value := tags.Find(key)
		if value == "" { // as for most keys of most ways
			continue
		}
		if allowed = anyOf(value, open); allowed || allOf(value, closed) {
			return allowed, true
		}
	}
	return false, false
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
