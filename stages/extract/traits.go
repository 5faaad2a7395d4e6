package extract

import (
	"math"
	"strconv"
	"strings"

	"github.com/paulmach/osm"

	"github.com/hubwalk/hubwalk/internal/base/model"
)

// maxIncline is the steepest way that a wheelchair takes, in percent.
const maxIncline = 8

// traitsOf describes a way or an area.
func traitsOf(tags osm.Tags) (traits model.WayTraits) {
	if isUnderground(tags) {
		traits |= model.Underground
	} else if isOverhead(tags) {
		traits |= model.Overhead
	}
	if isPlatform(tags) {
		traits |= platformFor(tags)
	}
	if closedToWheelchairs(tags, isStepsOrSteep) {
		traits |= model.NoWheelchair
	}
	if isStepsWithoutRamp(tags) {
		traits |= model.NoBicycle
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

// isStepsOrSteep reports whether a way is an escalator, steps without a ramp for wheelchairs, or steeper than maxIncline.
// The incline of steps is not that of their ramp.
func isStepsOrSteep(tags osm.Tags) bool {
	if has(tags, "highway", "steps") {
		return isEscalator(tags) || !has(tags, "ramp:wheelchair", "yes")
	}
	return !every(tags.Find("incline"), func(incline string) bool { return !(math.Abs(percentOf(incline)) > maxIncline) })
}

func isEscalator(steps osm.Tags) bool { return !has(steps, "conveying", "", "no") }

// percentOf reads an incline such as "-10%" or "6°". A word such as "up" gives 0.
func percentOf(incline string) float64 {
	number, inDegrees := strings.CutSuffix(incline, "°")
	value, _ := strconv.ParseFloat(strings.Replace(strings.Trim(number, "% "), ",", ".", 1), 64)
	if inDegrees {
		return 100 * math.Tan(value*math.Pi/180)
	}
	return value
}

// nodeTraits is a set of the things about a node that matter to those who pass it.
type nodeTraits uint8

const (
	stopsWalkers nodeTraits = 1 << iota
	stopsWheelchairs
	stopsBicycles
	ridden // it stops walkers, but a bicycle may be ridden through
	lift
)

func nodeTraitsOf(tags osm.Tags) (traits nodeTraits) {
	if blocks(tags, "foot") {
		traits |= stopsWalkers
	}
	if traits&stopsWalkers != 0 && !blocks(tags, "bicycle", "vehicle") {
		traits |= ridden
	}
	if isObstacle(tags) {
		traits |= stopsWheelchairs
	}
	if allowed, _ := ruleFor(tags, "bicycle"); isStile(tags) && !allowed {
		traits |= stopsBicycles
	}
	if has(tags, "highway", "elevator") {
		traits |= lift
	}
	return traits
}

// isStile reports whether a node is a barrier that is made to let only walkers through.
func isStile(tags osm.Tags) bool {
	return has(tags, "barrier", "stile", "turnstile", "full-height_turnstile", "kissing_gate")
}

// isObstacle reports whether a node stops a wheelchair.
func isObstacle(tags osm.Tags) bool {
	// On a stop, these tags are about getting into the vehicle, not about passing by.
	if has(tags, "highway", "bus_stop") || has(tags, "public_transport", "platform", "stop_position") || has(tags, "railway", "tram_stop") {
		return false
	}
	return closedToWheelchairs(tags, func(tags osm.Tags) bool {
		return isStile(tags) || has(tags, "kerb", "raised") || has(tags, "highway", "steps")
	})
}
