package gtfs

import (
	"cmp"
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/base/table"
)

// locationType is a value of location_type.
type locationType uint8

const (
	platform locationType = iota
	station
	entrance
	genericNode
	boardingArea
)

// none is the index of nothing.
const none = -1

// location is a row of stops.txt.
type location struct {
	kind               locationType
	name, platformCode string
	code               string
	point              geo.Point
	line               int
	parentID           string
	parent             int32 // or none
	approach           model.Approach
	wheelchair         model.Accessibility

	outside, misplaced bool
	terminus           *model.Terminus // made for the first trip that ends here, outside the area

	served bool           // a row of stop_times.txt calls here, or it is a spare platform
	vertex model.VertexID // its number as a stop or as a model.Location, or none
	stops  []model.StopID // the stops that it stands for: itself and those below it
}

func (r *reader) readStops() error {
	err := r.each(stopsFile, []string{"stop_id"}, func(t *row) error {
		if kind, ok := t.number("location_type", 0, int64(boardingArea)); ok {
			r.locations.add(t, location{
				kind: locationType(kind), name: t.text("stop_name"), platformCode: t.text("platform_code"), code: t.text("stop_code"),
				point: position(t), line: t.Line(), parentID: t.text("parent_station"), parent: none, vertex: none,
				approach: approach(t), wheelchair: accessibility(t, "wheelchair_boarding"),
			})
		}
		return nil
	})
	r.linkParents()
	r.markOutside()
	return err
}

// code reads a column that the row can do without, and whose values run from 0 to most.
func code(t *row, column string, most int64) (value int64, stated bool) {
	cell := t.cell(column)
	value, stated = table.Int(cell)
	if len(cell) > 0 && (!stated || value < 0 || value > most) {
		t.note(badValue, "%s is %.40q, not a whole number from 0 to %d", column, cell, most)
		return 0, false
	}
	return value, stated
}

func accessibility(t *row, column string) model.Accessibility {
	value, _ := code(t, column, int64(model.Inaccessible))
	return model.Accessibility(value)
}

func approach(t *row) model.Approach {
	switch value, stated := code(t, "stop_access", 1); {
	case !stated:
		return model.AnyApproach
	case value == 0:
		return model.FromEntrances
	}
	return model.FromStreet
}

func position(t *row) geo.Point {
	latitude, longitude := t.cell("stop_lat"), t.cell("stop_lon")
	lat, hasLat := table.Float(latitude)
	lon, hasLon := table.Float(longitude)
	point := geo.FromDegrees(lat, lon)
	if !hasLat || !hasLon || point == geo.Nowhere {
		if len(latitude)+len(longitude) > 0 {
			t.note(badValue, "stop_lat %.40q and stop_lon %.40q are no position in degrees", latitude, longitude)
		}
		return geo.Nowhere
	}
	if point == (geo.Point{}) {
		return geo.Nowhere
	}
	return point
}

// linkParents resolves parent_station, and lets a child without a position, a name or a wheelchair_boarding take its parent's.
// Boarding areas come last, because their parents are children themselves.
func (r *reader) linkParents() {
	for _, areas := range []bool{false, true} {
		for i := range r.locations.items {
			child := &r.locations.items[i]
			if child.parentID == "" || child.kind == station || (child.kind == boardingArea) != areas {
				continue
			}
			index, ok := r.locations.ids.Find([]byte(child.parentID))
			if !ok || int(index) == i {
				r.noteLocation(badValue, i, "parent_station %.60q is not another row's stop_id", child.parentID)
				continue
			}
			parent := &r.locations.items[index]
			child.parent, child.name = index, cmp.Or(child.name, parent.name)
			child.wheelchair = cmp.Or(child.wheelchair, parent.wheelchair)
			if child.point == geo.Nowhere {
				child.point = parent.point
			}
		}
	}
}

func (r *reader) noteLocation(kind string, index int, format string, args ...any) {
	r.note(kind, stopsFile, r.locations.items[index].line, r.locations.ids.List[index], format, args...)
}

// callingPoint returns where a vehicle calls if stop_times.txt names a location: a boarding area means its platform.
func (r *reader) callingPoint(index int32) int32 {
	if l := &r.locations.items[index]; l.kind == boardingArea && l.parent != none {
		return l.parent
	}
	return index
}

// numberStops lists the served stops and their stations, each in order of id.
// A stop counts even if its trips are left out, so that a fault in the times does not change the walking graph.
func (r *reader) numberStops() error {
	if r.Model == model.Rider {
		r.addSparePlatforms()
	}
	locations, ids, places := r.locations.items, r.locations.ids.List, &r.feed.Places
	order := make([]int, len(locations))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(ids[a], ids[b]) })
	for _, i := range order {
		l := &locations[i]
		if !l.served {
			continue
		}
		stop := model.StopID(len(places.Stops))
		l.vertex, l.stops = model.VertexID(stop), append(l.stops, stop)
		if l.parent != none && locations[l.parent].isStation() {
			locations[l.parent].stops = append(locations[l.parent].stops, stop)
		}
		if l.point == geo.Nowhere {
			r.noteLocation(noPosition, i, "the stop has no coordinates, or is at 0,0")
		}
		places.Stops = append(places.Stops, model.Stop{
			ID: r.qualify(ids[i]), Name: l.name, Platform: l.platformCode, Code: l.code, Point: l.point,
			Station: model.NoStation, Change: model.DefaultChange, Approach: l.approach, Wheelchair: l.wheelchair,
		})
	}
	for _, i := range order {
		switch l := &locations[i]; {
		case len(l.stops) == 0 && l.kind == platform && !r.selects():
			r.noteLocation(unservedStop, i, "no trip calls here at a fixed time")
		case len(l.stops) > 0 && l.isStation():
			for _, stop := range l.stops {
				places.Stops[stop].Station = model.StationID(len(places.Stations))
			}
			places.Stations = append(places.Stations, model.Station{ID: r.qualify(ids[i]), Name: l.name, Point: l.point, Code: l.code})
		}
	}
	return nil
}

// addSparePlatforms makes a stop of each platform of a served station, since a live update may move a call there.
func (r *reader) addSparePlatforms() {
	locations := r.locations.items
	hasServed := make([]bool, len(locations))
	for _, l := range locations {
		if l.served && l.parent != none && locations[l.parent].isStation() {
			hasServed[l.parent] = true
		}
	}
	for i := range locations {
		if l := &locations[i]; l.kind == platform && !l.outside && !hasServed[i] && l.parent != none && hasServed[l.parent] {
			l.served = true
		}
	}
}

// isStation reports whether a location can group stops. Some feeds leave a station's location_type empty.
func (l *location) isStation() bool { return l.kind == station || l.kind == platform && !l.served }
