package extract

import "github.com/paulmach/osm"

// walkable reports whether a way or an area with these tags is open to pedestrians. The first rule that applies decides.
func walkable(tags osm.Tags) bool {
	highway := tags.Find("highway")
	if tags.Find("route") == "ferry" || highway == "construction" || highway == "proposed" {
		return false
	}
	if allowed, decided := footRule(tags); decided {
		return allowed
	}
	if deniesAccess(tags) {
		return false
	}
	switch tags.Find("sidewalk") {
	case "yes", "both", "left", "right":
		return true
	}
	if tags.Find("motorroad") == "yes" {
		return false
	}
	switch highway {
	case "footway", "path", "pedestrian", "steps", "living_street", "residential", "service", "track",
		"unclassified", "road", "cycleway", "corridor", "elevator", "platform",
		"trunk", "primary", "secondary", "tertiary", "trunk_link", "primary_link", "secondary_link", "tertiary_link":
		return true
	}
	return tags.Find("railway") == "platform" || tags.Find("public_transport") == "platform" || tags.Find("man_made") == "pier"
}

// blocks reports whether a node with these tags stops a pedestrian.
func blocks(tags osm.Tags) bool {
	barrier := tags.Find("barrier")
	if barrier == "" || barrier == "no" {
		return false
	}
	if allowed, decided := footRule(tags); decided {
		return !allowed
	}
	return barrier == "wall" || barrier == "fence" || tags.Find("locked") == "yes" || deniesAccess(tags)
}

func footRule(tags osm.Tags) (allowed, decided bool) {
	switch tags.Find("foot") {
	case "yes", "designated", "permissive", "official", "destination", "customers":
		return true, true
	case "no", "private":
		return false, true
	}
	return false, false
}

func deniesAccess(tags osm.Tags) bool {
	switch tags.Find("access") {
	case "no", "private", "military", "emergency", "restricted", "permit", "agricultural", "forestry", "delivery":
		return true
	}
	return false
}
