package indexer

import (
	"cmp"
	"slices"
	"time"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

const (
	// blockWait is the longest that passengers stay in a vehicle between two trips of its block.
	blockWait model.Seconds = 600
	// blockReach is further, in metres, than a vehicle goes and comes back in that time.
	blockReach = 10_000
)

// dated is a trip or a block on one service day.
type dated struct {
	name string
	day  int
}

// joiner finds the pairs of runs between which one may stay seated.
type joiner struct {
	*layout
	network *index.Network
	noon    time.Time                   // of the first date
	links   map[string][]model.TripLink // by the trip that they lead on from; has all trips that a link names
	ofTrip  map[dated]laidRun
	ofBlock map[dated][]laidRun
	pairs   [][2]index.RunID
}

// stays returns those pairs, for a network that has its routes and its copies.
func (l *layout) stays(n *index.Network, noon time.Time) [][2]index.RunID {
	j := joiner{layout: l, network: n, noon: noon, links: map[string][]model.TripLink{}, ofTrip: map[dated]laidRun{}, ofBlock: map[dated][]laidRun{}}
	for _, link := range l.Links {
		j.links[link.From] = append(j.links[link.From], link)
		if _, known := j.links[link.To]; !known {
			j.links[link.To] = nil
		}
	}
	j.gather()
	for _, from := range j.ofTrip {
		for _, link := range j.links[from.trip.ID] {
			if !link.Forbidden && j.Holds(link.Days, int16(from.day)) {
				j.followLink(from, link)
			}
		}
	}
	for _, block := range j.ofBlock {
		j.followBlock(block)
	}
	// Two rows, or two feeds, may join the same runs.
	order := func(a, b index.RunID) int { return cmp.Or(cmp.Compare(a.Route, b.Route), cmp.Compare(a.Run, b.Run)) }
	slices.SortFunc(j.pairs, func(a, b [2]index.RunID) int { return cmp.Or(order(a[0], b[0]), order(a[1], b[1])) })
	return slices.Compact(j.pairs)
}

// gather lists the whole runs that links and blocks name.
func (j *joiner) gather() {
	for r := range j.runs(&j.network.Timetable) {
		if r.trip.Periodic || j.isPart(r.number) {
			continue
		}
		if _, linked := j.links[r.trip.ID]; linked {
			j.ofTrip[dated{r.trip.ID, r.day}] = r
		}
		if block := (dated{r.trip.Block, r.day}); r.trip.Block != "" {
			j.ofBlock[block] = append(j.ofBlock[block], r)
		}
	}
}

func (j *joiner) departure(r laidRun, call int) model.Seconds {
	return j.network.Timetable.Route(r.id.Route).Departure(int(r.id.Run), call)
}

func (j *joiner) arrival(r laidRun, call int) model.Seconds {
	return j.network.Timetable.Route(r.id.Route).Arrival(int(r.id.Run), call)
}

func (r laidRun) last() int { return len(r.calls) - 1 }

// followLink joins a run to that of a trip on the same service day or, if that has left by then, on the next.
func (j *joiner) followLink(from laidRun, link model.TripLink) {
	out, in := from.last()-int(link.BeforeEnd), int(link.AfterStart)
	arrival := j.arrival(from, out)
	to, runs := j.ofTrip[dated{link.To, from.day}]
	if !runs || j.departure(to, in) < arrival {
		// Where the trip does not run on the same day, the next day's run shows when it would have left.
		sameDay := runs
		if to, runs = j.ofTrip[dated{link.To, from.day + 1}]; !runs || !sameDay && j.departure(to, in)-j.dayLength(from.day) >= arrival {
			return
		}
	}
	j.join(from, out, to, in)
}

// dayLength returns how much later the next service day starts, which is not 24 hours when the clocks change.
func (j *joiner) dayLength(day int) model.Seconds {
	zone := j.noon.Location()
	return model.Seconds(model.Noon(j.noon, day+1, zone).Unix() - model.Noon(j.noon, day, zone).Unix())
}

func (j *joiner) followBlock(block []laidRun) {
	slices.SortFunc(block, func(a, b laidRun) int {
		return cmp.Or(cmp.Compare(j.departure(a, 0), j.departure(b, 0)), cmp.Compare(j.arrival(a, a.last()), j.arrival(b, b.last())),
			cmp.Compare(a.trip.ID, b.trip.ID))
	})
	for i, from := range block {
		latest := j.arrival(from, from.last()) + blockWait
		for _, to := range block[i+1:] {
			if j.departure(to, 0) > latest {
				break
			}
			if !j.areFarApart(from, to) {
				j.joinInBlock(from, to)
				break
			}
		}
	}
}

// areFarApart reports whether two runs have no ends within reach of each other. The agencies of a national feed may
// use the same block_id, and a run of one must not hide the next run of another.
func (j *joiner) areFarApart(a, b laidRun) bool {
	ends := func(r laidRun) [2]geo.Point {
		return [2]geo.Point{j.Places.Stops[r.calls[0].Stop].Point, j.Places.Stops[r.calls[r.last()].Stop].Point}
	}
	for _, p := range ends(a) {
		for _, q := range ends(b) {
			if p == geo.Nowhere || q == geo.Nowhere || geo.Distance(p, q) <= blockReach {
				return false
			}
		}
	}
	return true
}

// joinInBlock joins a run to the next of its block, if they meet and no row of transfers.txt says otherwise.
func (j *joiner) joinInBlock(from, to laidRun) {
	stops, end, start := j.Places.Stops, from.calls[from.last()].Stop, to.calls[0].Stop
	near := end == start || stops[end].Station != model.NoStation && stops[end].Station == stops[start].Station
	overruled := slices.ContainsFunc(j.links[from.trip.ID], func(link model.TripLink) bool {
		return link.BeforeEnd == 0 && j.Holds(link.Days, int16(from.day)) && (!link.Forbidden || link.To == to.trip.ID)
	})
	if near && !overruled && !from.trip.Cut.End && !to.trip.Cut.Start {
		j.join(from, from.last(), to, 0)
	}
}

// join pairs the copies of one run that end at a call with those of another that start at one.
func (j *joiner) join(from laidRun, out int, to laidRun, in int) {
	for _, a := range j.copiesOf(from, func(c cut) bool { return c.last == out && !c.duplicate }) {
		for _, b := range j.copiesOf(to, func(c cut) bool { return c.first == in && c.stayedInto() }) {
			j.pairs = append(j.pairs, [2]index.RunID{a, b})
		}
	}
}

// copiesOf returns those runs of a whole run's vehicle whose cuts fit.
func (j *joiner) copiesOf(whole laidRun, fits func(cut) bool) (runs []index.RunID) {
	group := j.network.SameVehicle(whole.id)
	if len(group) == 0 {
		group = []index.RunID{whole.id}
	}
	for _, run := range group {
		trip, _ := j.network.Timetable.Trip(run.Route, int(run.Run))
		c, copied := j.copies[trip]
		if !copied {
			c.last = whole.last()
		}
		if fits(c.cut) {
			runs = append(runs, run)
		}
	}
	return runs
}
