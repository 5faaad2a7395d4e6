package transit

import (
	"cmp"
	"slices"
	"sort"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/live"
	"github.com/hubwalk/hubwalk/internal/routing/search"
)

// boardWalk is how far from a point its stops may be.
const boardWalk model.Seconds = 10 * 60

// halt is a row of a board, before it is described.
type halt struct {
	run           run
	board, alight int
	time, walk    model.Seconds
	cancelled     bool
}

// runKey names a run in the mapped timetable and in its views alike.
type runKey struct {
	trip  index.TripID
	day   int
	start model.Seconds
}

func (r *run) key() runKey { return runKey{r.trip, r.day, r.route.Runs[r.number].Start} }

// boardScan finds the halts of one timetable at a place.
type boardScan struct {
	*searcher
	Board
	timetable *timetable
	walks     []model.Seconds // per stop, if the place is a point
	// calledOff is nil, or else holds the only runs to list.
	calledOff map[runKey]*live.Run

	nearer map[index.Visit][]runSpan // per pass: the runs that belong to a nearer stop
	listed map[vehiclePass]bool
	halts  []halt
}

// runSpan is some runs of a route: the first, and the one after the last.
type runSpan struct{ first, end int }

// vehiclePass is a pass of one run, whichever of its copies makes it.
type vehiclePass struct {
	runKey
	position int32
}

// haltsFor returns the halts of a board at the origin, in order of time.
func (s *searcher) haltsFor(b Board, options Options) ([]halt, error) {
	walks, err := s.walksAround(b.Arrivals)
	if err != nil {
		return nil, err
	}
	scan := boardScan{searcher: s, Board: b, timetable: &s.timetable, walks: walks}
	scan.addAll()
	if b.Cancelled && len(s.timetable.snapshot.runs) > 0 {
		options.IgnoreLive = true
		period := s.period(0)
		scheduled, err := s.timetableDuring(&options, period.First, period.Last)
		if err != nil {
			return nil, err
		}
		scan.timetable, scan.calledOff = &scheduled, s.calledOff()
		scan.addAll()
	}
	halts := scan.halts
	slices.SortStableFunc(halts, func(a, b halt) int { return cmp.Compare(a.time, b.time) })
	if b.Earlier {
		return halts[max(len(halts)-b.Count, 0):], nil
	}
	return halts[:min(len(halts), b.Count)], nil
}

// walksAround returns the times from the origin to each stop, or back, if it is a point.
func (s *searcher) walksAround(back bool) ([]model.Seconds, error) {
	r := &s.request
	switch {
	case !s.from.IsPoint():
		return nil, nil
	case !back:
		r.Access = s.firstLegs(r.Access, boardWalk+1)
		return r.Access[:s.info.Stops], nil
	}
	if err := s.setDestination(s.origin); err != nil {
		return nil, err
	}
	r.Egress = s.lastLegs(r.Egress, boardWalk+1)
	return r.Egress[:s.info.Stops], nil
}

// calledOff returns the runs of the timetable that are announced as cancelled, or that skip a stop.
func (s *searcher) calledOff() map[runKey]*live.Run {
	runs := map[runKey]*live.Run{}
	for _, changed := range s.timetable.snapshot.runs {
		if changed.Own == nil && (changed.Announced || len(changed.Skipped) > 0) {
			scheduled := s.scheduled.whole.run(changed.Of)
			runs[scheduled.key()] = changed
		}
	}
	return runs
}

func (b *boardScan) addAll() {
	b.nearer, b.listed = map[index.Visit][]runSpan{}, map[vehiclePass]bool{}
	for _, stop := range b.stops() {
		for _, visit := range b.timetable.Visits.At(int(stop.Stop)) {
			b.addVisit(visit, stop.Time)
		}
	}
}

// stops returns the place's own stops or, for a point, those around it with their walks, the nearest first.
// Where a stop's runs are those of another feed, the stop at which they call there counts too.
func (b *boardScan) stops() (stops []search.Event) {
	own := slices.Clone(b.from.Stops)
	for _, stop := range b.from.Stops {
		for _, same := range b.index.Copies.SameAs(stop) {
			if !slices.Contains(own, same) {
				own = append(own, same)
			}
		}
	}
	for _, stop := range own {
		stops = append(stops, search.Event{Stop: stop})
	}
	for stop, walk := range b.walks {
		if walk <= boardWalk {
			stops = append(stops, search.Event{Stop: model.StopID(stop), Time: walk})
		}
	}
	slices.SortStableFunc(stops, func(a, b search.Event) int { return cmp.Compare(a.Time, b.Time) })
	return stops
}

// addVisit adds up to Count runs of one call of a route, those nearest to the query's time.
func (b *boardScan) addVisit(visit index.Visit, walk model.Seconds) {
	route, position := b.timetable.Route(visit.Route), int(visit.Position)
	h, timeOf := halt{board: position, alight: lastAlighting(route.Calls), walk: walk, cancelled: b.calledOff != nil}, route.Departure
	if b.Arrivals {
		h.board, h.alight, timeOf = firstBoarding(route.Calls), position, route.Arrival
	}
	if h.board >= h.alight || route.Calls[h.board]&index.NoBoarding != 0 || route.Calls[h.alight]&index.NoAlighting != 0 {
		return
	}
	firstFrom := func(time model.Seconds) int {
		return sort.Search(len(route.Runs), func(run int) bool { return timeOf(run, position) >= time })
	}
	from, before := b.times(walk)
	span, pass, full := runSpan{firstFrom(from), firstFrom(before)}, b.passOf(visit, route.Calls), len(b.halts)+b.Count
	for i := 0; i < span.end-span.first && len(b.halts) < full; i++ {
		number := span.first + i
		if b.Earlier {
			number = span.end - 1 - i
		}
		if !slices.ContainsFunc(b.nearer[pass], func(s runSpan) bool { return s.first <= number && number < s.end }) {
			h.run, h.time = b.timetable.run(index.RunID{Route: visit.Route, Run: int32(number)}), timeOf(number, position)
			b.add(&h, position, pass)
		}
	}
	b.nearer[pass] = append(b.nearer[pass], span)
}

// times returns those that the board covers at a stop, as the first and the one after the last.
func (b *boardScan) times(walk model.Seconds) (from, before model.Seconds) {
	switch {
	case b.Earlier:
		return b.at - b.limit + 1, b.at
	case b.Arrivals:
		return b.at, b.at + b.limit
	default:
		return b.at + walk + b.slack, b.at + b.limit
	}
}

func (b *boardScan) add(h *halt, position int, pass index.Visit) {
	key := vehiclePass{h.run.key(), pass.Position}
	if changed := b.calledOff[key.runKey]; h.cancelled && (changed == nil || !changed.Announced && !slices.Contains(changed.Skipped, position)) {
		return
	}
	// A run with local zones is on another route for each, which nearer does not see. Any copy has its original's start.
	key.trip, key.start = b.index.Copies.Original(key.trip), b.startOf(&h.run)
	key.position += int32(b.index.Copies.First(h.run.trip))
	if !b.listed[key] {
		b.listed[key] = true
		b.halts = append(b.halts, *h)
	}
}

// passOf returns the first of the calls in a row that a route makes around a point. One that leaves and comes back
// makes another pass, and at a stop or a station each call is one.
func (b *boardScan) passOf(visit index.Visit, calls []index.Call) index.Visit {
	for b.walks != nil && visit.Position > 0 && b.walks[calls[visit.Position-1].Stop()] <= boardWalk {
		visit.Position--
	}
	return visit
}

// firstBoarding returns the first position at which one can board, or else the last.
func firstBoarding(calls []index.Call) int {
	first := 0
	for first < len(calls)-1 && calls[first]&index.NoBoarding != 0 {
		first++
	}
	return first
}

// lastAlighting returns the last position at which one can alight, or else the first.
func lastAlighting(calls []index.Call) int {
	last := len(calls) - 1
	for last > 0 && calls[last]&index.NoAlighting != 0 {
		last--
	}
	return last
}
