package gtfs

import "github.com/hubwalk/hubwalk/internal/base/model"

// trip is a Trip that is being read.
type trip struct {
	Trip
	row      int      // its line in trips.txt
	dropped  bool     // it is left out, and has been noted
	onDemand bool     // some of its stop times are
	shape    int32    // in the reader's shapes
	periods  []Period // their starts are still departures from the real first stop

	ends  [2]int32      // its real first and last locations
	start model.Seconds // its first arrival that is kept
}

var tripColumns = []string{"trip_id", "route_id", "service_id"}

func (r *reader) readTrips() error {
	r.texts.Add(nil) // text 0 is the empty one
	return r.each(tripsFile, tripColumns, func(t *row) error {
		if r.trips.omitted.has(t.Bytes(t.key)) || !r.trips.add(t, trip{row: t.Line(), dropped: true}) {
			return nil
		}
		trip := &r.trips.items[len(r.trips.items)-1]
		var ok bool
		if trip.Line, ok = r.lines.find(t, "route_id", unknownRoute); !ok {
			return nil
		}
		if trip.Service, ok = r.services.find(t, "service_id", unknownService); !ok {
			return nil
		}
		if r.services.items[trip.Service].lost() {
			t.note(brokenTrip, "the dates of service %.60q are in a row that was left out", t.cell("service_id"))
			return nil
		}
		trip.Headsign, _ = r.texts.Add(t.cell("trip_headsign"))
		trip.ShortName, _ = r.texts.Add(t.cell("trip_short_name"))
		if block := t.text("block_id"); block != "" && r.Model == model.Rider {
			trip.Block, _ = r.texts.Add([]byte(r.qualify(block)))
		}
		trip.shape, _ = r.shapes.ids.Add(t.cell("shape_id"))
		trip.Wheelchair = accessibility(t, "wheelchair_accessible")
		trip.Bikes = accessibility(t, "bikes_allowed")
		if id, stated := code(t, "direction_id", 1); stated {
			trip.Direction = model.DirectionOf(uint32(id))
		}
		trip.dropped = false
		return nil
	})
}

// drop leaves a trip out, and notes the first reason to do so.
func (r *reader) drop(index int32, kind, file string, line int, format string, args ...any) {
	if trip := &r.trips.items[index]; !trip.dropped {
		trip.dropped = true
		r.note(kind, file, line, r.trips.ids.List[index], format, args...)
	}
}
