package extract

import (
	"strings"

	"github.com/paulmach/osm"

	"github.com/hubwalk/hubwalk/internal/base/model"
)

var unpavedSurfaces = []string{
	"unpaved", "compacted", "fine_gravel", "gravel", "pebblestone", "shells", "rock", "ground", "dirt", "earth",
	"grass", "grass_paver", "mud", "sand", "woodchips", "snow", "ice",
}

// laneKeys are the tags that may describe a lane for bicycles.
var laneKeys = []string{"cycleway", "cycleway:left", "cycleway:right", "cycleway:both"}

// ridingOf says how a bicycle is ridden along a way or across an area. It is 0 if it is not.
func ridingOf(tags osm.Tags) model.Riding {
	if !rideable(tags) {
		return 0
	}
	riding := directionsOf(tags)
	if riding != 0 && isUnpaved(tags) {
		riding |= model.Unpaved
	}
	return riding
}

// rideable reports whether a bicycle may be ridden in any direction. The first rule that applies decides.
func rideable(tags osm.Tags) bool {
	highway := tags.Find("highway")
	if !isPassable(tags) || highway == "steps" || highway == "elevator" || has(tags, "bicycle", "dismount") {
		return false
	}
	if allowed, decided := ruleFor(tags, "bicycle"); decided {
		return allowed
	}
	// A wider key can close a way, but opens no footway.
	if allowed, decided := ruleFor(tags, "vehicle", "access"); decided && !allowed || has(tags, "motorroad", "yes") {
		return false
	}
	switch highway {
	case "trunk", "trunk_link":
		return !isFast(tags) || hasLane(tags)
	case "path":
		return has(tags, "sac_scale", "", "hiking")
	case "cycleway", "living_street", "residential", "service", "track", "unclassified", "road":
		return true
	}
	return isMain(highway)
}

func isMain(highway string) bool {
	switch strings.TrimSuffix(highway, "_link") {
	case "trunk", "primary", "secondary", "tertiary":
		return true
	}
	return false
}

func hasLane(tags osm.Tags) bool {
	for _, key := range laneKeys {
		if has(tags, key, "lane", "track", "shoulder", "share_busway") {
			return true
		}
	}
	return false
}

// directionsOf goes from the tags that are about all traffic to those that are about bicycles, and the last word counts.
func directionsOf(tags osm.Tags) model.Riding {
	directions := model.RideBothWays
	if has(tags, "junction", "roundabout", "circular") || has(tags, "highway", "motorway") {
		directions = model.RideForward
	}
	directions = oneWay(tags.Find("oneway"), directions)
	directions = byDirection(tags, "vehicle", directions)
	if directions != model.RideBothWays {
		directions |= laneDirections(tags)
	}
	directions = oneWay(tags.Find("oneway:bicycle"), directions)
	return byDirection(tags, "bicycle", directions)
}

// oneWay reads the value of a tag such as oneway, and returns otherwise if that does not decide.
func oneWay(value string, otherwise model.Riding) model.Riding {
	switch value {
	case "yes", "true", "1":
		return model.RideForward
	case "-1", "reverse":
		return model.RideBackward
	case "no", "false", "0":
		return model.RideBothWays
	}
	return otherwise
}

// byDirection applies tags such as bicycle:backward.
func byDirection(tags osm.Tags, key string, directions model.Riding) model.Riding {
	apply := func(suffix string, direction model.Riding) {
		if allowed, decided := ruleFor(tags, key+suffix); allowed {
			directions |= direction
		} else if decided {
			directions &^= direction
		}
	}
	apply(":forward", model.RideForward)
	apply(":backward", model.RideBackward)
	return directions
}

// laneDirections returns the directions that contraflow lanes add to a one-way street.
func laneDirections(tags osm.Tags) (directions model.Riding) {
	for _, key := range laneKeys {
		switch lane := tags.Find(key); {
		case strings.HasPrefix(lane, "opposite"):
			directions |= model.RideBothWays
		case lane != "no" && lane != "separate":
			directions |= oneWay(tags.Find(key+":oneway"), 0)
		}
	}
	return directions
}

// isUnpaved goes by the surface. Where none is given, tracks and bridleways are unpaved.
func isUnpaved(tags osm.Tags) bool {
	if surface := tags.Find("surface"); surface != "" {
		return anyOf(surface, unpavedSurfaces)
	}
	return has(tags, "highway", "track", "bridleway") && !has(tags, "tracktype", "grade1")
}

// isStepsWithoutRamp reports whether a way is an escalator, or steps with nothing to push a bicycle up.
func isStepsWithoutRamp(tags osm.Tags) bool {
	says := func(key string) bool { return has(tags, key, "yes") }
	someRamp := says("ramp") && !has(tags, "ramp:bicycle", "no")
	hasRamp := someRamp || says("ramp:bicycle") || says("ramp:stroller") || says("ramp:wheelchair")
	return has(tags, "highway", "steps") && (isEscalator(tags) || !hasRamp)
}
