package gtfs

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/base/table"
	"github.com/hubwalk/hubwalk/internal/input/track"
)

// shapes holds the shapes that trips name, and the tracks that are to be cut from them.
type shapes struct {
	ids     table.Names
	wanted  []wantedTrack // in the order of Schedule.Tracks
	numbers map[wantedTrack]int32
}

// wantedTrack is a shape, as the trips with one pattern of calls follow it.
type wantedTrack struct{ shape, pattern int32 }

// shapePoint is a row of shapes.txt.
type shapePoint struct {
	sequence uint32
	point    geo.Point
	line     uint32
}

// track returns the number that a track will have in Schedule.Tracks.
func (s *shapes) track(shape, pattern int32) int32 {
	if s.numbers == nil {
		s.numbers = map[wantedTrack]int32{}
	}
	w := wantedTrack{shape, pattern}
	number, ok := s.numbers[w]
	if !ok {
		number = int32(len(s.wanted))
		s.numbers[w], s.wanted = number, append(s.wanted, w)
	}
	return number
}

// readShapes cuts the tracks. Shapes only draw the rides, so no fault in them fails the feed.
func (r *reader) readShapes() error {
	s := &r.feed.Schedule
	s.Tracks = make([]model.Lists[geo.Point], len(r.shapes.wanted))
	var rows table.Groups[shapePoint]
	columns := []string{"shape_id", "shape_pt_lat", "shape_pt_lon", "shape_pt_sequence"}
	if err := r.open(shapesFile, columns, func(t *row) error { r.readShapePoints(t, &rows); return nil }); err != nil {
		r.note(unreadableFile, shapesFile, 0, "", "%v", errors.Unwrap(err))
		return nil
	}
	tracks := model.Group(len(r.shapes.ids.List), func(add func(int, int)) {
		for number, w := range r.shapes.wanted {
			add(int(w.shape), number)
		}
	})
	for id, rows := range rows.All(tracks.Len()) {
		if len(rows) == 0 || r.ctx.Err() != nil {
			continue
		}
		shape := r.shapeOf(id, rows, tracks.At(id))
		for _, number := range tracks.At(id) {
			s.Tracks[number] = r.cut(shape, r.shapes.wanted[number])
		}
	}
	return nil
}

func (r *reader) readShapePoints(t *row, rows *table.Groups[shapePoint]) {
	latitude, longitude, sequence := t.Column("shape_pt_lat"), t.Column("shape_pt_lon"), t.Column("shape_pt_sequence")
	for t.next() {
		id, wanted := r.shapes.ids.Find(t.Bytes(t.key))
		if !wanted || len(t.Bytes(t.key)) == 0 {
			continue
		}
		lat, hasLat := table.Float(t.Bytes(latitude))
		lon, hasLon := table.Float(t.Bytes(longitude))
		order, hasOrder := table.Int(t.Bytes(sequence))
		switch point := geo.FromDegrees(lat, lon); {
		case !hasLat || !hasLon || point == geo.Nowhere || point == geo.Point{}:
			t.note(badRow, "shape_pt_lat %.40q and shape_pt_lon %.40q are no position in degrees", t.Bytes(latitude), t.Bytes(longitude))
		case !hasOrder || order < 0 || order > math.MaxUint32:
			t.reject("shape_pt_sequence", "a whole number from 0 to 4294967295")
		default:
			rows.Add(id, shapePoint{uint32(order), point, uint32(t.Line())})
		}
	}
}

// shapeOf returns a shape without its wild points, for the tracks that follow it.
func (r *reader) shapeOf(id int, rows []shapePoint, tracks []int) track.Shape {
	slices.SortStableFunc(rows, func(a, b shapePoint) int { return cmp.Compare(a.sequence, b.sequence) })
	points := make([]geo.Point, len(rows))
	for i, row := range rows {
		points[i] = row.point
	}
	var stops []geo.Point
	for _, number := range tracks {
		stops = append(stops, r.stopsOf(r.shapes.wanted[number])...)
	}
	for _, i := range track.Wild(points, stops) {
		lat, lon := points[i].Degrees()
		r.note(wildShapePoint, shapesFile, int(rows[i].line), r.shapes.ids.List[id], "%.5f,%.5f is far off the line of its neighbours and stops", lat, lon)
		points[i] = geo.Nowhere
	}
	return track.NewShape(slices.DeleteFunc(points, func(p geo.Point) bool { return p == geo.Nowhere }))
}

func (r *reader) stopsOf(w wantedTrack) (points []geo.Point) {
	for _, call := range r.feed.Schedule.Patterns.At(int(w.pattern)) {
		points = append(points, r.feed.Places.Stops[call.Stop()].Point)
	}
	return points
}

// cut returns the hops of a track, and notes it if some of them cannot follow the shape.
func (r *reader) cut(shape track.Shape, w wantedTrack) model.Lists[geo.Point] {
	calls, stops := r.feed.Schedule.Patterns.At(int(w.pattern)), r.feed.Places.Stops
	hops := shape.Cut(r.stopsOf(w))
	for i := range hops.Len() {
		if len(hops.At(i)) == 0 {
			r.note(offShape, shapesFile, 0, r.shapes.ids.List[w.shape], "the shape does not lead from stop %.60q to stop %.60q",
				stops[calls[i].Stop()].ID, stops[calls[i+1].Stop()].ID)
			break
		}
	}
	return hops
}
