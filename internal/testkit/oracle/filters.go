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
	if options.Traveller == transit.Wheelchair && r.trip.Wheelchair == model.Inaccessible {
		return false
	}
	if (options.Traveller == transit.Bicycle || options.BicycleTrips) && r.trip.Bikes != model.Accessible {
		return false
	}
	if r.trip.Line == model.NoLine {
		return options.Vehicles == ""
	}
	line := &o.Timetable.Lines[r.trip.Line]
	return (options.Vehicles == "" || slices.Contains(strings.Split(options.Vehicles, ","), Vehicles[line.Type])) &&
		(options.AvoidLines == "" || !slices.Contains(strings.Split(options.AvoidLines, ","), line.ID))
}

// callFor returns a call of a run with the bans that hold for the traveller. The oracle of a wheelchair is
// that of networktest.Network.ByWheelchair.
func (o *Oracle) callFor(options *transit.Options, r *run, i int) model.Call {
	call := r.calls[i]
	if options.Traveller == transit.Wheelchair && o.Timetable.Places.Stops[call.Stop].Wheelchair == model.Inaccessible {
		call.NoBoarding, call.NoAlighting = true, true
	}
	return call
}

// accessibility returns what a leg must say of wheelchairs.
func (o *Oracle) accessibility(r ride, stayedOn, staysOn bool, options *transit.Options) transit.Accessibility {
	known := func(call int) bool {
		return o.Timetable.Places.Stops[r.calls[call].Stop].Wheelchair == model.Accessible
	}
	switch {
	case options.Traveller != transit.Wheelchair:
		return ""
	case r.trip.Wheelchair != model.Accessible, !stayedOn && !known(r.on), !staysOn && !known(r.off):
		return transit.UnknownAccessibility
	}
	return transit.Accessible
}

func withinLimits(a Outcome, options *transit.Options) bool {
	return (options.MaxRides == 0 || a.Rides <= max(options.MaxRides, 0)) &&
		(options.MaxWalk == 0 || Duration(a.Walk) <= max(options.MaxWalk, 0))
}
