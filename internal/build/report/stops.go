package report

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/artifact/texts"
	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/build/diff"
	"github.com/hubwalk/hubwalk/internal/routing/access"
)

const (
	// A walk between stops within nearMetres is a detour if it is over detourFactor times their distance, and
	// over detourMetres: less than that is just the way to the next crossing.
	nearMetres, detourFactor, detourMetres = 150, 5, 500
	// maxNeighbours keeps a heap of stops in one place from costing the square of its size.
	maxNeighbours = 32
)

// Stop names a stop.
type Stop struct {
	ID       string `json:"id"`
	Name     string `json:"name"`
	Position string `json:"position,omitempty"` // as lat,lon
	Feed     string `json:"feed,omitempty"`     // if there are several
	Calls    int    `json:"calls"`              // how often vehicles call there, on all the artifact's days
}

// Detour is a stop whose walk to a near neighbour is many times the distance.
type Detour struct {
	Stop
	Neighbour  Stop `json:"neighbour"`
	Metres     int  `json:"metres"`
	WalkMetres int  `json:"walk_metres,omitempty"` // 0 if there is no way
}

// describeStops lists the stops that someone should look at on a map.
func (r *Report) describeStops(n *index.Network) (err error) {
	r.Isolated, r.Detours = []Stop{}, []Detour{}
	places := texts.NewReader(&n.Names.Places)
	name := func(v model.VertexID) (s Stop) {
		var errID, errName error
		s.ID, errID = places.At(int(v)*index.PlaceTexts + index.PlaceID)
		s.Name, errName = places.At(int(v)*index.PlaceTexts + index.PlaceName)
		err = errors.Join(err, errID, errName)
		s.Position, s.Feed = diff.Position(n.Names.Points[v]), diff.FeedOf(&n.Meta, s.ID)
		for _, visit := range n.Timetable.Visits.At(int(n.Walking.VertexStop[v])) {
			s.Calls += len(n.Timetable.Runs.At(int(visit.Route)))
		}
		return s
	}
	var snapped []model.VertexID
	for v, stop := range n.Walking.VertexStop {
		if v := model.VertexID(v); n.Walking.Snapped[stop] == model.Isolated {
			r.Isolated = append(r.Isolated, name(v))
		} else if n.Names.Points[v] != geo.Nowhere {
			snapped = append(snapped, v)
		}
	}
	for _, d := range worstDetours(n, snapped) {
		row := Detour{Stop: name(d.from), Neighbour: name(d.to), Metres: int(math.Round(d.metres))}
		if d.time < model.Never {
			row.WalkMetres = int(math.Round(n.Walking.Streets.Speed.Metres(float64(d.time))))
		}
		r.Detours = append(r.Detours, row)
	}
	return err
}

type detour struct {
	from, to model.VertexID
	metres   float64
	time     model.Seconds
}

// worstDetours returns the longest detour from each stop that has one, the longest first.
func worstDetours(n *index.Network, stops []model.VertexID) []detour {
	w, planner := &n.Walking, access.NewPlanner(&n.Walking)
	worst := make([]detour, len(w.VertexStop))
	measure := func(from, to model.VertexID, metres float64) {
		time := planner.Between(w.VertexStop[from], w.VertexStop[to], false)
		if time > worst[from].time && w.Streets.Speed.Metres(float64(time)) > max(detourFactor*metres, detourMetres) {
			worst[from] = detour{from, to, metres, time}
		}
	}
	eachNearPair(stops, n.Names.Points, func(a, b model.VertexID, metres float64) {
		measure(a, b, metres)
		measure(b, a, metres)
	})
	worst = slices.DeleteFunc(worst, func(d detour) bool { return d.time == 0 })
	slices.SortStableFunc(worst, func(a, b detour) int { return cmp.Compare(b.time, a.time) })
	return worst
}

// eachNearPair sweeps over the stops from south to north.
func eachNearPair(stops []model.VertexID, points []geo.Point, visit func(a, b model.VertexID, metres float64)) {
	slices.SortFunc(stops, func(a, b model.VertexID) int {
		return cmp.Or(cmp.Compare(points[a].Lat, points[b].Lat), cmp.Compare(a, b))
	})
	for i, a := range stops {
		plane, room := geo.Around(points[a]), maxNeighbours
		for _, b := range stops[i+1:] {
			x, y := plane.XY(points[b])
			if y > nearMetres || room == 0 {
				break
			}
			if x*x+y*y <= nearMetres*nearMetres {
				visit(a, b, math.Hypot(x, y))
				room--
			}
		}
	}
}
