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
	seat search.LabelID // the ride from which it stayed seated, or search.NoLabel
}

// round is what the search knew when a round began.
type round struct {
	first search.LabelID // the next label
	seen  int            // the length of the log of hubs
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
	useless []model.Seconds // when an arrival by vehicle is too late to lead on: best, or under rules the ledger's
	labels  []label
	rounds  []round
	target  label // the last ride of this round's best journey
	results []search.LabelID

	course course
	queue  queue
	hubs   search.Hubs
	trail  search.Trail

	ledger   search.Ledger
	singles  singles
	refused  stopSet
	promised []model.StopID // scratch
}

// Run answers a query, round by round.
func (s *Search) Run(ctx context.Context, q *search.Query) error {
	s.start(q)
	return s.run(ctx)
}

// Again goes on from a search to all stops, whose query's first walks have been shortened since, as for an earlier
// departure. What was reached stays reached, so Times holds, but no journeys can be told and MaxRides is not kept.
func (s *Search) Again(ctx context.Context) error {
	start, _ := s.q.Ends()
	s.rounds, s.labels, s.hubs.Log = s.rounds[:0], s.labels[:0], s.hubs.Log[:0]
	s.ledger.Settle()
	for stop, time := range start[:len(s.q.Timetable.Change)] {
		if stop := model.StopID(stop); time < min(s.best[stop]+s.q.ChangeAt(stop), s.bound) || time < s.bound && s.ledger.Governs(stop) {
			s.mark(stop, time, 0)
		}
		s.best[stop] = min(s.best[stop], time)
	}
	copy(s.before, s.best)
	return s.run(ctx)
}

func (s *Search) run(ctx context.Context) error {
	q := s.q
	for !s.queue.empty() && len(s.rounds) < q.MaxRides {
		if err := ctx.Err(); err != nil {
			return err
		}
		first, arrivals, bound := len(s.labels), s.ledger.Len(), s.bound
		s.rounds = append(s.rounds, round{search.LabelID(first), len(s.hubs.Log)})
		for route, position := range s.queue.drain() {
			s.course.open(q.Timetable, route)
			s.singles.rideFrom(s, s.scanRoute(position), position)
		}
		s.singles.rideSeats(s)
		if q.Listed() && !q.Backward {
			s.transfer(first)
		} else {
			s.walk(first)
		}
		if s.bound < bound {
			s.results, s.labels = append(s.results, search.LabelID(len(s.labels))), append(s.labels, s.target)
		}
		s.markImproved()
		s.markRuled(arrivals)
	}
	return nil
}

func (s *Search) round() round { return s.rounds[len(s.rounds)-1] }

// start is round 0: the walk from the origin.
func (s *Search) start(q *search.Query) {
	start, finish := q.Ends()
	s.q, s.finish, s.bound = q, finish, q.Bound()
	s.labels, s.results = search.Reserve(s.labels, 2*len(start)), s.results[:0]
	s.best, s.rounds = q.Seed(s.best), s.rounds[:0]
	s.before = append(s.before[:0], s.best...)
	s.ready = search.Fill(s.ready, len(start), model.Never)
	s.course.orient(q)
	s.queue.reset(q.Timetable, s.course.step)
	s.hubs.Reset(q.Labeling())
	s.singles.reset(q, &s.course, &s.ledger)
	s.refused.reset(len(start))
	s.useless = s.best
	if s.ledger.Reset(q); s.ledger.Active {
		s.useless = s.ledger.Needless
	}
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
	s.ready[stop] = min(s.ready[stop], time)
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
// It returns the run that it ends on.
func (s *Search) scanRoute(position int) int {
	c := &s.course
	run, on := len(c.Runs), 0
	current, earlier := line{start: model.Never * model.Seconds(c.step)}, c.before(run)
	for ; position != c.end; position += c.step {
		call := c.Calls[position]
		stop := call.Stop()
		time := c.time(current, position)
		if (time < s.useless[stop] || time+s.finish[stop] < s.bound) && time < s.bound && call&c.noOff == 0 {
			s.alight(label{c.ride(run, on, position), stop, time, search.NoLabel})
		}
		if ready := s.ready[stop]; ready <= c.time(earlier, position) && call&c.noOn == 0 {
			caught := c.earliest(position, ready, run-1)
			if s.ledger.Governs(stop) {
				caught = s.firstAdmitted(caught, run, position)
			}
			if caught < run {
				run, on, current, earlier = caught, position, c.line(caught, false), c.before(caught)
			}
		}
	}
	return run
}

func (s *Search) alight(l label) {
	time := l.time
	if s.q.Backward {
		time += s.q.Slack
		l.time = time + s.q.ChangeAt(l.stop)
	}
	if arrival := time + s.finish[l.stop] + s.q.Margin; arrival < s.bound {
		s.bound, s.target = arrival, l
	}
	recorded := s.ledger.Active && s.ledger.Record(search.Arrival{
		Label: search.LabelID(len(s.labels)), Stop: l.stop, Time: time, Who: s.q.Timetable.Identity(l.ride.Route, int(l.ride.Run)),
	})
	if recorded || l.time < min(s.best[l.stop], s.bound) {
		s.best[l.stop], s.labels = min(s.best[l.stop], l.time), append(s.labels, l)
	}
}

// walksOn is local pruning: whoever reached a stop earlier has already walked on from it.
func (s *Search) walksOn(l *label) bool { return l.time == s.best[l.stop] || s.ledger.Terminal(l.stop) }

// walk is the second phase of a round, in the paper's two sub-phases.
func (s *Search) walk(first int) {
	since, out := len(s.hubs.Log), s.q.Labeling().Out.Hubs
	for i := first; i < len(s.labels); i++ {
		if l := &s.labels[i]; s.walksOn(l) {
			prefetch.List(&out, int(s.labels[min(i+prefetch.Ahead, len(s.labels)-1)].stop))
			s.hubs.Leave(l.stop, l.time, s.bound, search.LabelID(i))
		}
	}
	s.hubs.Spread(since, s.best, s.bound)
}

// transfer is that phase as plain RAPTOR has it, in one hop.
func (s *Search) transfer(first int) {
	for i := first; i < len(s.labels); i++ {
		if l := &s.labels[i]; s.walksOn(l) {
			s.hubs.Transfer(l.stop, l.time, s.q.Transfers.At(int(l.stop)), s.best, search.LabelID(i))
		}
	}
}

// Times returns the elapsed time at each stop. Those below Bound are exact.
func (s *Search) Times() []model.Seconds { return s.best }

// Bound returns the elapsed time of the best journey, or the query's own bound if there is none.
func (s *Search) Bound() model.Seconds { return s.bound }

// Step implements search.Labels.
func (s *Search) Step(id search.LabelID) search.Step {
	r := len(s.rounds) - 1
	for s.rounds[r].first > id {
		r--
	}
	return search.Step{Ride: s.labels[id].ride, Seat: s.labels[id].seat, Seen: s.rounds[r].seen, Before: s.rounds[r].first}
}

// Journeys adds the Pareto set to journeys, in order of rides.
func (s *Search) Journeys(journeys *search.Journeys) error {
	if s.q.Walkable() {
		journeys.Add()
	}
	for _, last := range s.results {
		if err := s.trail.Follow(s.q, &s.hubs, &s.ledger, s, last, journeys); err != nil {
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
	return s.trail.Follow(s.q, &s.hubs, &s.ledger, s, s.results[len(s.results)-1], journeys)
}
