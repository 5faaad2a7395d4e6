// Package raptor is the paper's HLRaptor and HLmcRaptor, forward and backward in time.
package raptor

import (
	"context"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/artifact/landmark"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/lanes"
	"github.com/hubwalk/hubwalk/internal/routing/prefetch"
	"github.com/hubwalk/hubwalk/internal/routing/search"
)

// label is an arrival by vehicle.
type label struct {
	route        index.RouteID
	run, on, off int32
	stop         model.StopID
	time         model.Seconds  // from which it walks on, or model.Never
	seat         search.LabelID // the ride from which it stayed seated, or search.NoLabel
}

// leaving is a label that walks on.
type leaving struct {
	exits []index.Hub
	time  model.Seconds
	label search.LabelID
}

// round is what the search knew when a round began.
type round struct {
	first search.LabelID // the next label
	seen  int            // the length of the log of hubs
}

// Search is HLRaptor: it finds the Pareto set over arrival and number of rides. It keeps its memory from
// one query to the next, and serves one goroutine. The zero value is ready.
type Search struct {
	q       *search.Query
	finish  []model.Seconds  // the last walk from each stop
	toGo    []landmark.Least // the least that is left from each stop
	bound   model.Seconds    // the best arrival at the target so far, or just after one that is foreseen
	horizon model.Seconds    // the same, for times with their toGo

	best    []model.Seconds // τ*: per stop, over all rounds
	before  []model.Seconds // the same when this round began, if there are rules
	unruled []model.Seconds // the same by the walks that no rule governs, if the search is strict
	ready   []model.Seconds // per stop: from when one may be aboard, after the rounds so far
	due     []model.Seconds // per call: the runs that leave it after this time have been ridden, or are of no use
	useless []model.Seconds // when an arrival by vehicle is too late to lead on: best, or under rules the ledger's
	labels  []label
	rounds  []round
	target  search.LabelID // the last ride of this round's best journey
	results []search.LabelID
	hails   []hail    // scratch
	walkers []leaving // scratch
	fallen  lanes.Set // scratch

	course     course
	forecast   forecast
	queue      queue
	waiting    waiting
	ownChanges ownChanges
	hubs       search.Hubs
	trail      search.Trail

	ledger  search.Ledger
	singles singles
	refused stopSet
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
	s.rounds, s.labels = s.rounds[:0], s.labels[:0]
	s.hubs.Forget()
	s.ledger.Settle()
	for stop, time := range start {
		s.best[stop] = min(s.best[stop], time)
	}
	s.markFirst()
	s.markGoverned()
	s.noteWalks()
	return s.run(ctx)
}

func (s *Search) run(ctx context.Context) error {
	q := s.q
	for !s.queue.empty() && len(s.rounds) < q.MaxRides {
		if err := ctx.Err(); err != nil {
			return err
		}
		first, arrivals := len(s.labels), s.ledger.Len()
		s.target, s.rounds = search.NoLabel, append(s.rounds, round{search.LabelID(first), s.hubs.Logged()})
		s.scanRoutes()
		switch {
		case first == len(s.labels):
			return nil
		case q.Listed() && !q.Backward:
			s.transfer(first)
		default:
			s.walk(first)
		}
		if s.target != search.NoLabel {
			s.results = append(s.results, s.target)
		}
		s.foresee(s.best)
		s.markImproved()
		s.noteWalks()
		s.markRuled(arrivals)
	}
	return nil
}

func (s *Search) round() round { return s.rounds[len(s.rounds)-1] }

// start is round 0: the walk from the origin.
func (s *Search) start(q *search.Query) {
	start, finish := q.Ends()
	s.q, s.finish, s.toGo = q, finish, q.ToGo().Stop
	s.lowerBound(q.Bound())
	s.labels, s.results = search.Reserve(s.labels, 2*len(start)), s.results[:0]
	s.best, s.rounds = q.Seed(s.best), s.rounds[:0]
	s.ready = search.Fill(s.ready, len(start), model.Never)
	s.course.orient(q)
	s.queue.reset(q.Timetable, s.course.step)
	s.hubs.Reset(q.Labeling(), q.ToGo())
	s.singles.reset(q, &s.course, &s.ledger)
	s.refused.reset(len(start))
	s.useless = s.best
	if s.ledger.Reset(q); s.ledger.Active {
		s.useless = s.ledger.Needless
	}
	if s.ledger.Strict {
		s.unruled = search.Fill(s.unruled, len(start), model.Never)
	}
	s.forecast.reset(q, &s.course)
	s.foresee(start)
	s.due = search.Fill(s.due, len(q.Timetable.Calls.Items), s.bound-1)
	s.waiting.reset(q, &s.course, s.due, &s.ledger)
	s.markFirst()
	s.noteWalks()
}

func (s *Search) lowerBound(bound model.Seconds) {
	s.bound, s.horizon = bound, s.q.ToGo().Horizon(bound)
}

func (s *Search) alight(t *ticket, position int, stop model.StopID, time model.Seconds) {
	id, onward := search.LabelID(len(s.labels)), time
	if s.q.Backward {
		time += s.q.Slack
		onward = time + s.q.ChangeAt(stop)
	}
	kept := s.ledger.Keeps(stop) && s.ledger.Arrive(id, stop, time, s.course.identity(t.run))
	if onward < min(s.best[stop], s.bound) {
		s.best[stop], kept = onward, true
	} else if !s.ledger.Terminal(stop) {
		onward = model.Never // local pruning: whoever reached the stop earlier has already walked on from it
	}
	if arrival := time + s.finish[stop] + s.q.Margin; arrival < s.bound {
		s.target, kept = id, true
		s.lowerBound(arrival)
	}
	if kept {
		s.addLabel(t, position, stop, onward)
	}
}

func (s *Search) addLabel(t *ticket, position int, stop model.StopID, time model.Seconds) {
	s.labels = append(s.labels, label{})
	l := &s.labels[len(s.labels)-1]
	l.route, l.run, l.on, l.off = s.course.id, int32(s.course.stored(t.run)), int32(t.on), int32(position)
	l.stop, l.time, l.seat = stop, time, t.previous
}

// walksOn reports whether a label is still the best at its stop, and may beat the bound.
func (s *Search) walksOn(l *label) bool {
	return (l.time == s.best[l.stop] || s.ledger.Terminal(l.stop)) && l.time+s.toGo[l.stop].Seconds() < s.horizon
}

// walk is the second phase of a round.
func (s *Search) walk(first int) {
	walkers := s.walkers[:0]
	for i := first; i < len(s.labels); i++ {
		if l := &s.labels[i]; s.walksOn(l) {
			walkers = append(walkers, leaving{s.exits(l), l.time, search.LabelID(i)})
		}
	}
	if s.walkers = walkers; s.ledger.Strict {
		walkers = s.walkUnruled(walkers)
	}
	s.twoHops(walkers, s.best)
}

// twoHops is the paper's two sub-phases. It lowers the times of the stops.
func (s *Search) twoHops(walkers []leaving, times []model.Seconds) {
	if len(walkers) == 0 {
		return
	}
	for i, w := range walkers {
		prefetch.List(walkers[min(i+prefetch.Ahead, len(walkers)-1)].exits)
		s.hubs.Leave(w.exits, w.time, s.bound, w.label)
	}
	s.hubs.Spread(times, s.bound)
}

func (s *Search) exits(l *label) []index.Hub {
	calls := &s.q.Timetable.Calls
	call := calls.Start(int(l.route)) + int(l.off)
	free := l.off > l.on+1 || l.off > l.on && s.ledger.Frees(calls.Items[call-1].Stop())
	return s.q.Exits(index.CallID(call), l.stop, free && s.q.Timetable.KeepsExits(l.route, l.run))
}

// transfer is that phase as plain RAPTOR has it, in one hop.
func (s *Search) transfer(first int) {
	for i := first; i < len(s.labels); i++ {
		if l := &s.labels[i]; s.walksOn(l) {
			s.hubs.Note(l.stop, l.time, search.LabelID(i))
			search.Transfer(l.time, s.q.Transfers.At(int(l.stop)), s.best)
		}
	}
}

// Times returns the elapsed time at each stop. It is exact if, with what the stop has ToGo, it is below Bound.
func (s *Search) Times() []model.Seconds { return s.best }

// Bound returns the elapsed time of the best journey, or the query's own bound if there is none.
func (s *Search) Bound() model.Seconds { return s.bound }

// Step implements search.Labels.
func (s *Search) Step(id search.LabelID) search.Step {
	r := len(s.rounds) - 1
	for s.rounds[r].first > id {
		r--
	}
	l := &s.labels[id]
	ride := search.Ride{Route: l.route, Run: l.run, Board: min(l.on, l.off), Alight: max(l.on, l.off)}
	return search.Step{Ride: ride, Seat: l.seat, Seen: s.rounds[r].seen, Before: s.rounds[r].first}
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
