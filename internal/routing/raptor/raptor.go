// Package raptor is the paper's HLRaptor and HLmcRaptor, forward and backward in time.
package raptor

import (
	"context"

	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/prefetch"
	"github.com/hubwalk/hubwalk/internal/routing/search"
)

// label is an arrival by vehicle.
type label struct {
	ride search.Ride
	stop model.StopID
	time model.Seconds
	seen int32 // the length of the log of hubs when its round began
}

// Search is HLRaptor: it finds the Pareto set over arrival and number of rides. It keeps its memory from
// one query to the next, and serves one goroutine. The zero value is ready.
type Search struct {
	q      *search.Query
	finish []model.Seconds // the last walk from each stop
	bound  model.Seconds   // the best arrival at the target so far

	best    []model.Seconds // τ*: per stop, over all rounds
	before  []model.Seconds // the same, when this round began
	ready   []model.Seconds // when a vehicle may leave a marked stop at the earliest; model.Never elsewhere
	labels  []label
	target  label // the last ride of this round's best journey
	results []search.LabelID

	course course
	queue  queue
	hubs   search.Hubs
	trail  search.Trail
}

// Run answers a query, round by round.
func (s *Search) Run(ctx context.Context, q *search.Query) error {
	s.start(q)
	for !s.queue.empty() {
		if err := ctx.Err(); err != nil {
			return err
		}
		first, bound := len(s.labels), s.bound
		for route, position := range s.queue.drain() {
			s.course.open(q.Timetable, route)
			s.scanRoute(position)
		}
		if q.Restricted && !q.Backward {
			s.transfer(first)
		} else {
			s.walk(first)
		}
		if s.bound < bound {
			s.results, s.labels = append(s.results, search.LabelID(len(s.labels))), append(s.labels, s.target)
		}
		s.markImproved()
	}
	return nil
}

// start is round 0: the walk from the origin.
func (s *Search) start(q *search.Query) {
	start, finish := q.Ends()
	s.q, s.finish, s.bound = q, finish, q.Bound()
	s.labels, s.results = search.Reserve(s.labels, 2*len(start)), s.results[:0]
	s.best = q.Seed(s.best)
	s.before = append(s.before[:0], s.best...)
	s.ready = search.Fill(s.ready, len(start), model.Never)
	s.course.orient(q)
	s.queue.reset(q.Timetable, s.course.step)
	s.hubs.Reset(q.Labeling())
	for stop, time := range start {
		if time < s.bound {
			s.mark(model.StopID(stop), time, 0)
		}
	}
}

// mark lets the next round board at a stop. Going backward, slack and change are paid on getting off.
func (s *Search) mark(stop model.StopID, time, change model.Seconds) {
	if !s.q.Backward {
		time += s.q.Slack + change
	}
	s.ready[stop] = time
	s.queue.mark(stop)
}

func (s *Search) markImproved() {
	s.ready = search.Fill(s.ready, len(s.ready), model.Never)
	for stop := range improved(s.before, s.best) {
		if time := s.best[stop]; time < s.bound {
			s.mark(stop, time, s.q.ChangeAt(stop))
		}
	}
}

// scanRoute is the first phase of a round, for one route: ride the earliest run that can be caught so far.
func (s *Search) scanRoute(position int) {
	c := &s.course
	run, on := len(c.Runs), 0
	current, earlier := line{start: model.Never * model.Seconds(c.step)}, c.before(run)
	for ; position != c.end; position += c.step {
		call := c.Calls[position]
		stop := call.Stop()
		time := c.time(current, position)
		if (time < s.best[stop] || time+s.finish[stop] < s.bound) && time < s.bound && call&c.noOff == 0 {
			s.alight(c.ride(run, on, position), stop, time)
		}
		if ready := s.ready[stop]; ready <= c.time(earlier, position) && call&c.noOn == 0 {
			run, on = c.earliest(position, ready, run-1), position
			current, earlier = c.line(run, false), c.before(run)
		}
	}
}

func (s *Search) alight(ride search.Ride, stop model.StopID, time model.Seconds) {
	change := model.Seconds(0)
	if s.q.Backward {
		time, change = time+s.q.Slack, s.q.ChangeAt(stop)
	}
	l := label{ride, stop, time + change, int32(len(s.hubs.Log))}
	if arrival := time + s.finish[stop] + s.q.Margin; arrival < s.bound {
		s.bound, s.target = arrival, l
	}
	if l.time < min(s.best[stop], s.bound) {
		s.best[stop], s.labels = l.time, append(s.labels, l)
	}
}

// walk is the second phase of a round, in the paper's two sub-phases.
func (s *Search) walk(first int) {
	since, out := len(s.hubs.Log), s.q.Labeling().Out.Hubs
	for i := first; i < len(s.labels); i++ {
		if l := &s.labels[i]; l.time == s.best[l.stop] {
			prefetch.List(&out, int(s.labels[min(i+prefetch.Ahead, len(s.labels)-1)].stop))
			s.hubs.Leave(l.stop, l.time, s.bound, search.LabelID(i))
		}
	}
	s.hubs.Spread(since, s.best, s.bound)
}

// transfer is that phase as plain RAPTOR has it, in one hop.
func (s *Search) transfer(first int) {
	for i := first; i < len(s.labels); i++ {
		if l := &s.labels[i]; l.time == s.best[l.stop] {
			s.hubs.Transfer(l.stop, l.time, s.q.Transfers.At(int(l.stop)), s.best, search.LabelID(i))
		}
	}
}

// Times returns the elapsed time at each stop. Those below Bound are exact.
func (s *Search) Times() []model.Seconds { return s.best }

// Bound returns the elapsed time of the best journey, or the query's own bound if there is none.
func (s *Search) Bound() model.Seconds { return s.bound }

// Label implements search.Labels.
func (s *Search) Label(id search.LabelID) (search.Ride, int) {
	return s.labels[id].ride, int(s.labels[id].seen)
}

// Journeys adds the Pareto set to journeys, in order of rides.
func (s *Search) Journeys(journeys *search.Journeys) error {
	if s.q.Walkable() {
		journeys.Add()
	}
	for _, last := range s.results {
		if err := s.trail.Follow(s.q, &s.hubs, s, last, journeys); err != nil {
			return err
		}
	}
	return nil
}

// Fastest adds only the last of those journeys, if there is one.
func (s *Search) Fastest(journeys *search.Journeys) error {
	if len(s.results) == 0 {
		return s.Journeys(journeys)
	}
	return s.trail.Follow(s.q, &s.hubs, s, s.results[len(s.results)-1], journeys)
}
