package extract

import (
	"cmp"
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// cellBits makes cells of about 700 m from south to north. Ways of one name are one street if their cells touch.
const cellBits = 16

// placesOf gives each name a point near the middle of each of the streets that bear it.
func placesOf(s *model.Streets) (places model.Lists[geo.Point]) {
	ways := model.Group(len(s.Gazetteer.Names), func(add func(int, model.WayID)) {
		for id, details := range s.Details {
			if details.Name != model.NoName {
				add(int(details.Name), model.WayID(id))
			}
		}
	})
	var points []geo.Point
	for name := range ways.Len() {
		points = points[:0]
		for _, id := range ways.At(name) {
			nodes := s.Ways.At(int(id))
			for i, n := range nodes[1:] {
				points = append(points, geo.Between(s.Nodes[nodes[i]], s.Nodes[n], 0.5))
			}
		}
		for _, street := range clusters(points) {
			places.Items = append(places.Items, mostCentral(street))
		}
		places.Add()
	}
	return places
}

func cellOf(p geo.Point) geo.Point { return geo.Point{Lat: p.Lat >> cellBits, Lon: p.Lon >> cellBits} }

// clusters divides points into the sets that touching cells join, the largest first.
func clusters(points []geo.Point) (all [][]geo.Point) {
	cells := map[geo.Point][]geo.Point{}
	for _, p := range points {
		cells[cellOf(p)] = append(cells[cellOf(p)], p)
	}
	for _, p := range points {
		var cluster []geo.Point
		for queue := []geo.Point{cellOf(p)}; len(queue) > 0; queue = queue[1:] {
			cell := queue[0]
			if cells[cell] == nil {
				continue
			}
			cluster = append(cluster, cells[cell]...)
			delete(cells, cell)
			for i := range int32(9) {
				queue = append(queue, geo.Point{Lat: cell.Lat + i/3 - 1, Lon: cell.Lon + i%3 - 1})
			}
		}
		if cluster != nil {
			all = append(all, cluster)
		}
		if len(cells) == 0 {
			break
		}
	}
	slices.SortStableFunc(all, func(a, b []geo.Point) int { return cmp.Compare(len(b), len(a)) })
	return all
}

// mostCentral returns the point that is nearest to the mean of all.
func mostCentral(points []geo.Point) geo.Point {
	var lat, lon int64
	for _, p := range points {
		lat, lon = lat+int64(p.Lat), lon+int64(p.Lon)
	}
	plane := geo.Around(geo.Point{Lat: int32(lat / int64(len(points))), Lon: int32(lon / int64(len(points)))})
	squared := func(p geo.Point) float64 {
		x, y := plane.XY(p)
		return x*x + y*y
	}
	return slices.MinFunc(points, func(a, b geo.Point) int { return cmp.Compare(squared(a), squared(b)) })
}
