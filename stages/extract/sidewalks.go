package extract

import (
	"context"
	"math"

	"github.com/tidwall/rtree"

	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

const (
	// A segment of a path runs beside a street if its middle is within sidewalkMetres of the street's centre line,
	// and their directions differ by at most sidewalkDegrees.
	sidewalkMetres  = 20
	sidewalkDegrees = 30
	// A path is a sidewalk if this share of its length runs beside streets. One that merely passes a street is not.
	sidewalkShare = 0.6
)

// neighbour is the nearest street that a segment of a path runs beside.
type neighbour struct {
	model.Description
	metres float32
}

// nameSidewalks gives the paths that have no name, and run beside a street that has one, its description.
// Many towns draw each sidewalk as a way of its own, and directions would otherwise name no street there.
func nameSidewalks(ctx context.Context, s *model.Streets) (*model.Streets, error) {
	beside, err := findNeighbours(ctx, s)
	if err != nil {
		return nil, err
	}
	return s.Recut(func(id model.WayID, way model.Way, add func(model.Way)) {
		segments := beside[s.Ways.Start(int(id)):][:len(way.Nodes)-1]
		if !mayBeSidewalk(way) || !isSidewalk(s, way.Nodes, segments) {
			add(way)
			return
		}
		for start, end := 0, 1; start < len(segments); end++ {
			if end == len(segments) || segments[end].Description != segments[start].Description {
				piece := way
				piece.Nodes, piece.Description = way.Nodes[start:end+1], segments[start].Description
				add(piece)
				start = end
			}
		}
	}), nil
}

func mayBeSidewalk(way model.Way) bool {
	return way.Description == model.Description{Kind: model.PathWay} && way.Traits&model.Underground == 0
}

func isSidewalk(s *model.Streets, nodes []model.NodeID, segments []neighbour) bool {
	var all, beside float64
	for i, segment := range segments {
		metres := geo.Distance(s.Nodes[nodes[i]], s.Nodes[nodes[i+1]])
		if all += metres; segment.Name != model.NoName {
			beside += metres
		}
	}
	return beside >= sidewalkShare*all
}

// findNeighbours returns an item for each of Ways.Items, which is set for the segment that starts there if it has a neighbour.
func findNeighbours(ctx context.Context, s *model.Streets) ([]neighbour, error) {
	var paths rtree.RTreeG[int32]
	for id := range model.WayID(s.Ways.Len()) {
		way, first := s.Way(id), s.Ways.Start(int(id))
		for i := 0; mayBeSidewalk(way) && i < len(way.Nodes)-1; i++ {
			middle := geo.Between(s.Nodes[way.Nodes[i]], s.Nodes[way.Nodes[i+1]], 0.5)
			at := [2]float64{float64(middle.Lat), float64(middle.Lon)}
			paths.Insert(at, at, int32(first+i))
		}
	}
	beside := make([]neighbour, len(s.Ways.Items))
	for id := range model.WayID(s.Ways.Len()) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		street := s.Way(id)
		if street.Name == model.NoName || !street.Kind.IsStreet() || street.Traits&model.Underground != 0 {
			continue
		}
		low, high := boxAround(s, street.Nodes)
		paths.Search(low, high, func(_, _ [2]float64, at int32) bool {
			from, to := s.Nodes[s.Ways.Items[at]], s.Nodes[s.Ways.Items[at+1]]
			metres := float32(distanceAlongside(s, street.Nodes, from, to))
			if best := &beside[at]; metres <= sidewalkMetres && (best.Name == model.NoName || metres < best.metres) {
				*best = neighbour{street.Description, metres}
			}
			return true
		})
	}
	return beside, nil
}

// boxAround bounds all that is within sidewalkMetres of some nodes.
func boxAround(s *model.Streets, nodes []model.NodeID) (low, high [2]float64) {
	south, west, north, east := math.Inf(1), math.Inf(1), math.Inf(-1), math.Inf(-1)
	for _, n := range nodes {
		lat, lon := float64(s.Nodes[n].Lat), float64(s.Nodes[n].Lon)
		south, west, north, east = min(south, lat), min(west, lon), max(north, lat), max(east, lon)
	}
	wide, tall := geo.Around(s.Nodes[nodes[0]]).Scale()
	return [2]float64{south - sidewalkMetres/tall, west - sidewalkMetres/wide}, [2]float64{north + sidewalkMetres/tall, east + sidewalkMetres/wide}
}

// distanceAlongside returns how far the middle of a segment is from the nearest part of a street that runs the same way,
// or +Inf. Beyond the street's ends, nothing is beside it.
func distanceAlongside(s *model.Streets, street []model.NodeID, from, to geo.Point) float64 {
	plane, least := geo.Around(geo.Between(from, to, 0.5)), math.Inf(1)
	fromX, fromY := plane.XY(from)
	toX, toY := plane.XY(to)
	pathX, pathY := toX-fromX, toY-fromY
	for i, n := range street[1:] {
		a, b := s.Nodes[street[i]], s.Nodes[n]
		x, y := plane.Nearest(a, b)
		if x*x+y*y > sidewalkMetres*sidewalkMetres {
			continue
		}
		ax, ay := plane.XY(a)
		bx, by := plane.XY(b)
		if isParallel(bx-ax, by-ay, pathX, pathY) && !isParallel(x, y, pathX, pathY) {
			least = min(least, math.Hypot(x, y))
		}
	}
	return least
}

var sidewalkTangent = math.Tan(sidewalkDegrees * math.Pi / 180)

// isParallel reports whether two vectors, neither of them 0, lie along one line to within sidewalkDegrees.
func isParallel(ax, ay, bx, by float64) bool {
	return math.Abs(ax*by-ay*bx) < sidewalkTangent*math.Abs(ax*bx+ay*by)
}
