package gtfs

import (
	"math"

	"github.com/hubwalk/hubwalk/internal/base/model"
)

func (r *reader) readPathways() error {
	return r.each(pathwaysFile, []string{"from_stop_id", "to_stop_id", "is_bidirectional"}, func(t *row) error {
		t.key = t.Column("pathway_id")
		both, ok := t.number("is_bidirectional", 0, 1)
		if !ok {
			return nil
		}
		from, to, ok := r.ends(t)
		if !ok {
			return nil
		}
		amount := func(column string) float64 { return t.amount(t.Column(column), column, float64(model.MaxEdge)) }
		mode, _ := code(t, "pathway_mode", int64(model.ExitGate))
		r.addPathway(model.Pathway{
			From: r.vertex(from), To: r.vertex(to), Mode: model.PathwayMode(mode),
			Time: model.Seconds(math.Round(amount("traversal_time"))), Metres: amount("length"),
		}, both == 1)
		return nil
	})
}

// listEntrances adds those that no pathway names. In the model Rider, they are a straight walk from their platforms.
func (r *reader) listEntrances() error {
	for i := range r.locations.items {
		if l := &r.locations.items[i]; r.Model == model.Rider && l.kind == entrance && r.stationOf(l) != model.NoStation {
			r.vertex(int32(i))
		}
	}
	return nil
}

func (r *reader) stationOf(l *location) model.StationID {
	if l.parent != none {
		if parent := &r.locations.items[l.parent]; parent.isStation() && len(parent.stops) > 0 {
			return r.feed.Places.Stops[parent.stops[0]].Station
		}
	}
	return model.NoStation
}

func (r *reader) addPathway(p model.Pathway, bothWays bool) {
	places := &r.feed.Places
	places.Pathways = append(places.Pathways, p)
	if bothWays {
		p.From, p.To = p.To, p.From
		places.Pathways = append(places.Pathways, p)
	}
}

// vertex returns the number of a location that a pathway leads to, and lists it if it is no stop.
// A boarding area is part of its platform, so the two are joined at no cost.
func (r *reader) vertex(index int32) model.VertexID {
	l, places := &r.locations.items[index], &r.feed.Places
	if l.vertex != none {
		return l.vertex
	}
	l.vertex = model.VertexID(len(places.Stops) + len(places.Locations))
	places.Locations = append(places.Locations, model.Location{
		ID: r.qualify(r.locations.ids.List[index]), Point: l.point, Entrance: l.kind == entrance,
		Station: r.stationOf(l), Wheelchair: l.wheelchair, Name: l.name,
	})
	if l.kind == boardingArea && l.parent != none && r.locations.items[l.parent].kind == platform {
		r.addPathway(model.Pathway{From: l.vertex, To: r.vertex(l.parent), Metres: -1, Mode: model.Boarding}, true)
	}
	return l.vertex
}
