package extract

import (
	"strings"

	"github.com/paulmach/osm"

	"github.com/hubwalk/hubwalk/internal/base/model"
)

// traitsOf describes a walkable way or area.
func traitsOf(tags osm.Tags) (traits model.WayTraits) {
	if isUnderground(tags) {
		traits |= model.Underground
	} else if isOverhead(tags) {
		traits |= model.Overhead
	}
	if isPlatform(tags) {
		traits |= platformFor(tags)
	}
	if closedToWheelchairs(tags, isSteps) {
		traits |= model.NoWheelchair
	}
	return traits
}

// isUnderground does not trust layer alone on a way in the open: a street under a bridge often has layer=-1.
func isUnderground(tags osm.Tags) bool {
	negative := func(number string) bool { return strings.HasPrefix(number, "-") && number != "-0" }
	return !has(tags, "tunnel", "", "no", "building_passage", "passage", "covered", "avalanche_protector") ||
		has(tags, "location", "underground") || every(tags.Find("level"), negative) ||
		negative(tags.Find("layer")) && (isPlatform(tags) || !has(tags, "indoor", "", "no"))
}

// isOverhead reports whether a way is on a bridge, or wholly on upper floors. A boardwalk lies on the ground.
func isOverhead(tags osm.Tags) bool {
	upper := func(level string) bool { return level != "" && '1' <= level[0] && level[0] <= '9' }
	return !has(tags, "bridge", "", "no", "boardwalk", "low_water_crossing") || every(tags.Find("level"), upper)
}

// platformFor says whose platform it may be. One that names no vehicle is judged by its main tag.
func platformFor(tags osm.Tags) (traits model.WayTraits) {
	says := func(key string) bool { return has(tags, key, "yes") }
	bus, tram := says("bus") || says("trolleybus") || has(tags, "highway", "platform"), says("tram") || says("light_rail")
	unnamed := !bus && !tram && !says("subway") && !says("train") && !says("monorail") && !says("funicular")
	if bus || unnamed && !has(tags, "railway", "platform") {
		traits |= model.BusPlatform
	}
	if tram || unnamed {
		traits |= model.TramPlatform
	}
	return traits
}

// closedToWheelchairs goes by the tag wheelchair if that decides, and otherwise by what the thing is.
func closedToWheelchairs(tags osm.Tags, hinders func(osm.Tags) bool) bool {
	switch tags.Find("wheelchair") {
	case "yes", "designated":
		return false
	case "no":
		return true
	}
	return hinders(tags)
}

// isSteps reports whether a way is an escalator, or steps without a ramp for wheelchairs.
func isSteps(tags osm.Tags) bool {
	return has(tags, "highway", "steps") && (!has(tags, "conveying", "", "no") || !has(tags, "ramp:wheelchair", "yes"))
}

// isObstacle reports whether a node stops a wheelchair.
func isObstacle(tags osm.Tags) bool {
	// On a stop, these tags are about getting into the vehicle, not about passing by.
	if has(tags, "highway", "bus_stop") || has(tags, "public_transport", "platform", "stop_position") || has(tags, "railway", "tram_stop") {
		return false
	}
	return closedToWheelchairs(tags, func(tags osm.Tags) bool {
		return has(tags, "barrier", "stile", "turnstile", "full-height_turnstile", "kissing_gate") ||
			has(tags, "kerb", "raised") || has(tags, "highway", "steps")
	})
}
