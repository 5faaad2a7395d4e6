package oracle

import (
	"slices"
	"strings"

	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/transit"
)

// Vehicles names the values of route_type that random networks use.
var Vehicles = []string{"tram", "metro", "train", "bus"}

// allows reports whether the filters leave a run in the network.
func (o *Oracle) allows(options *transit.Options, r *run) bool {
	if r.trip.Line == model.NoLine {
		return options.Vehicles == ""
	}
	line := &o.Timetable.Lines[r.trip.Line]
	return (options.Vehicles == "" || slices.Contains(strings.Split(options.Vehicles, ","), Vehicles[line.Type])) &&
		(options.AvoidLines == "" || !slices.Contains(strings.Split(options.AvoidLines, ","), line.ID))
}

func withinLimits(a Outcome, options *transit.Options) bool {
	return (options.MaxRides == 0 || a.Rides <= max(options.MaxRides, 0)) &&
		(options.MaxWalk == 0 || Duration(a.Walk) <= max(options.MaxWalk, 0))
}
