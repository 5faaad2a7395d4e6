package diff

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"sort"
	"time"

	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/transit"
)

const (
	sampleSize = 1000
	// The longest distance, as the crow flies, of every other trip and of a walk.
	shortTripMetres, walkMetres = 10_000, 2000
	// doorMetres is how far from its stop an end may lie.
	doorMetres = 300
	anywhere   = math.MaxFloat64
)

// sampler draws questions where and when the old artifact has its departures.
type sampler struct {
	*rand.Rand
	old, next *Survey
	heirs     []int
	// doors is false if an artifact has no streets. The ends are then the stops themselves.
	doors bool

	stops   []int // those that can be drawn, from south to north
	weights weights
}

func newSampler(old, next *Survey, heirs []int) *sampler {
	s := &sampler{Rand: rand.New(rand.NewPCG(1, 1)), old: old, next: next, heirs: heirs, doors: old.StreetMetres > 0 && next.StreetMetres > 0}
	placed := slices.ContainsFunc(old.stops, func(s stop) bool { return s.point != geo.Nowhere })
	for i, stop := range old.stops {
		if stop.departures > 0 && (stop.onStreets || !s.doors) && (stop.point != geo.Nowhere || !placed) {
			s.stops = append(s.stops, i)
		}
	}
	slices.SortStableFunc(s.stops, func(a, b int) int { return cmp.Compare(old.stops[a].point.Lat, old.stops[b].point.Lat) })
	for _, i := range s.stops {
		s.weights.add(old.stops[i].departures)
	}
	return s
}

func (s *sampler) trips(slots []slot) (questions []question) {
	var busy weights
	for _, slot := range slots {
		busy.add(s.old.departuresAt(slot.start))
	}
	if len(s.stops) == 0 || busy.before(len(slots)) == 0 {
		return nil
	}
	for i := range sampleSize {
		q := s.question([...]float64{shortTripMetres, anywhere}[i%2])
		slot := slots[busy.draw(s.Rand, 0, len(slots))]
		q.algorithm, q.at = transit.Raptor, slot.at(time.Duration(s.IntN(int(hour)))*time.Second)
		questions = append(questions, q)
	}
	return questions
}

// walks returns none for a network without positions, in which no stop is known to be near another.
func (s *sampler) walks() (questions []question) {
	if len(s.stops) == 0 || s.old.stops[s.stops[0]].point == geo.Nowhere {
		return nil
	}
	for range sampleSize {
		q := s.question(walkMetres)
		q.algorithm = transit.Walk
		questions = append(questions, q)
	}
	return questions
}

// question draws two ends that are at most some metres apart. The origin's own stop can always be the second.
func (s *sampler) question(metres float64) question {
	from := s.end(s.weights.draw(s.Rand, 0, len(s.stops)))
	// Only a band of latitudes can be near enough, which spares most of the draws in a large country.
	north := func(i int) float64 {
		_, y := geo.Around(from.point).XY(s.old.stops[s.stops[i]].point)
		return y
	}
	first := sort.Search(len(s.stops), func(i int) bool { return north(i) >= -metres })
	end := sort.Search(len(s.stops), func(i int) bool { return north(i) > metres })
	for {
		to := s.end(s.weights.draw(s.Rand, first, end))
		if geo.Distance(from.point, to.point) <= metres {
			return question{from: from, to: to}
		}
	}
}

// end draws a door near one of s.stops, or else takes the stop and its heir.
func (s *sampler) end(i int) end {
	stop := s.old.stops[s.stops[i]]
	e := end{near: cmp.Or(stop.name, stop.id), point: stop.point}
	if !s.doors {
		e.stop = [sides]string{stop.id, s.heirOf(s.stops[i])}
		return e
	}
	sin, cos := math.Sincos(2 * math.Pi * s.Float64())
	radius := doorMetres * math.Sqrt(s.Float64())
	e.point = geo.Around(stop.point).Point(radius*cos, radius*sin)
	// An example's command must ask for the very same point, in the 5 decimals of Position.
	e.point.Lat, e.point.Lon = e.point.Lat/100*100, e.point.Lon/100*100
	return e
}

// heirOf returns the id of the new stop that an old one has become or, if it is gone, of the nearest within doorMetres.
func (s *sampler) heirOf(i int) string {
	if s.heirs[i] != gone {
		return s.next.stops[s.heirs[i]].id
	}
	old := s.old.stops[i]
	id, least, plane := old.id, float64(doorMetres), geo.Around(old.point)
	for _, stop := range s.next.stops {
		if metres := math.Hypot(plane.XY(stop.point)); old.point != geo.Nowhere && metres < least {
			id, least = stop.id, metres
		}
	}
	return id
}

// weights holds running sums, to draw items in proportion to their weights.
type weights []int

func (w *weights) add(weight int) { *w = append(*w, w.before(len(*w))+weight) }

// before returns the weight of the items before i.
func (w *weights) before(i int) int {
	if i == 0 {
		return 0
	}
	return (*w)[i-1]
}

// draw returns an item from first up to end, which must have some weight.
func (w *weights) draw(random *rand.Rand, first, end int) int {
	low := w.before(first)
	return sort.SearchInts(*w, low+random.IntN(w.before(end)-low)+1)
}
