package motis

import (
	"cmp"
	"context"

	"github.com/hubwalk/hubwalk/internal/runner/request"
	"github.com/hubwalk/hubwalk/transit"
)

const maxMapStops = 10_000

type box struct{ south, west, north, east float64 }

var wholeWorld = box{-90, -180, 90, 180}

// box takes any two opposite corners: the specification names other ones than its clients send.
func (p *parameters) box() box {
	p.require("min", "max")
	a, _ := p.position("min")
	b, _ := p.position("max")
	return box{min(a.Lat, b.Lat), min(a.Lon, b.Lon), max(a.Lat, b.Lat), max(a.Lon, b.Lon)}
}

func (b box) holds(p transit.Place) bool {
	return p.HasPosition && b.south <= p.Position.Lat && p.Position.Lat <= b.north && b.west <= p.Position.Lon && p.Position.Lon <= b.east
}

func readMapStops(p *parameters) answerer {
	within, grouped, wanted := p.box(), p.truth("grouped", false), p.modes("modes")
	return func(ctx context.Context, n *request.Network) (any, error) {
		stops, err := stopsWhere(n, within.holds)
		if err != nil {
			return nil, err
		}
		if len(stops) > maxMapStops {
			return nil, invalid("the box holds %d stops, and the limit is %d: ask for a smaller one", len(stops), maxMapStops)
		}
		w, places, listed := newPlaceWriter(n, p.version), []place{}, map[string]bool{}
		for _, stop := range stops {
			if grouped {
				stop, err = withNamesakes(n, stop)
			}
			if err := cmp.Or(err, ctx.Err()); err != nil {
				return nil, err
			}
			out := w.place(stop)
			if out.Modes, err = modesAt(n, stop); err != nil {
				return nil, err
			}
			if !listed[stop.ID] && wanted.allowsAny(out.Modes) {
				places = append(places, out)
			}
			listed[stop.ID] = true
		}
		return places, nil
	}
}

// stopsWhere returns the stops that pass a test, without the stations.
func stopsWhere(n *request.Network, passes func(transit.Place) bool) (stops []transit.Place, err error) {
	all, err := n.AllStops()
	for _, stop := range all.Places {
		if passes(stop) {
			stops = append(stops, stop)
		}
	}
	return stops, err
}
