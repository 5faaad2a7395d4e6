package raptor

import (
	"context"
	"slices"

	"github.com/hubwalk/hubwalk/internal/blocks"
	"github.com/hubwalk/hubwalk/internal/index"
	"github.com/hubwalk/hubwalk/internal/model"
	"github.com/hubwalk/hubwalk/internal/search"
)

// step is a ride, and the one before it.
type step struct {
	ride     search.Ride
	previous search.LabelID
}

// passenger is a label of a route's bag.
type passenger struct {
	run, on          int
	walk             model.Seconds
	previous         search.LabelID
	current, earlier line
}

// Multi is HLmcRaptor: it finds the Pareto set over arrival, number of rides and walking time.
// Like Search, it keeps its memory and serves one goroutine.
type Multi struct {
	q      *search.Query
	labels index.Labeling
	finish []model.Seconds

	stops, hubs, target bags
	deadlines           deadlines
	remaining           remaining

	waiting []mcLabel // the previous round's new labels, with the time at which they are ready to board
	marked  []span    // per stop: its part of waiting
	aboard  []passenger
	steps   []step
	first   search.LabelID // this round's first step

	course course
	queue  queue
}

// Run adds the Pareto set to journeys, in order of rides and then of walk.
func (m *Multi) Run(ctx context.Context, q *search.Query, journeys *search.Journeys) error {
	if err := m.remaining.compute(ctx, q); err != nil {
		return err
	}
	for m.start(q); ; {
		m.collect(journeys)
		if m.markImproved(); m.queue.empty {
			return nil
		}
		m.first = search.LabelID(len(m.steps))
		for route, position := range m.queue.drain() {
			m.course.open(q.Timetable, route)
			m.scanRoute(position)
		}
		if err := m.walk(ctx); err != nil {
			return err
		}
	}
}

// start is round 0: the walk from the origin.
func (m *Multi) start(q *search.Query) {
	start, finish := q.Ends()
	m.q, m.labels, m.finish = q, q.Labeling(), finish
	m.steps, m.first = m.steps[:0], noRide
	m.stops.reset(len(start))
	m.hubs.reset(m.labels.Hubs())
	m.target.reset(1)
	search.Fill(m.deadlines[:], len(m.deadlines), q.Limit)
	m.course.orient(q)
	m.queue.reset(q.Timetable, m.course.step)
	if q.Walkable() {
		m.arrive(mcLabel{q.Direct, q.Direct, noRide})
	}
	for stop, time := range start {
		if time < q.Bound() {
			m.stops.insert(int32(stop), mcLabel{time, time, noRide})
		}
	}
}

func (m *Multi) arrive(l mcLabel) {
	m.target.insert(0, l)
	m.deadlines.add(l.time, l.walk)
}

// promising is target pruning: it reports whether a label with so much time still to go may improve the target's bag.
func (m *Multi) promising(time, walk, remaining model.Seconds) bool {
	return time+remaining < m.deadlines.after(walk)
}

// markImproved sets aside the labels of the round that has ended. The next may push them out of their bags
// before they have boarded.
func (m *Multi) markImproved() {
	m.waiting, m.marked = m.waiting[:0], search.Fill(m.marked, len(m.finish), span{})
	for _, bag := range m.stops.changed {
		stop, start := model.StopID(bag), len(m.waiting)
		for _, l := range m.stops.at(bag) {
			if l.last >= m.first && m.promising(l.time, l.walk, m.remaining.stop[stop]) {
				l.time += m.boardingDelay(stop, l)
				m.waiting = append(m.waiting, l)
			}
		}
		if len(m.waiting) > start {
			m.marked[stop] = span{start: int32(start), size: int32(len(m.waiting) - start)}
			m.queue.mark(stop)
		}
	}
	m.stops.forgetChanges()
}

func (m *Multi) boardingDelay(stop model.StopID, l mcLabel) model.Seconds {
	switch {
	case m.q.Backward: // paid on getting off
		return 0
	case l.last == noRide:
		return m.q.Slack
	default:
		return m.q.Slack + m.q.ChangeAt(stop)
	}
}

// scanRoute is the first phase of a round, for one route: carry a bag of passengers along it.
func (m *Multi) scanRoute(position int) {
	c := &m.course
	m.aboard = m.aboard[:0]
	for ; position != c.end; position += c.step {
		call := c.Calls[position]
		stop := call.Stop()
		if call&c.noOff == 0 {
			for i := range m.aboard {
				p := &m.aboard[i]
				if time := c.time(p.current, position); m.promising(time, p.walk, m.remaining.stop[stop]) {
					m.alight(p, position, stop, time)
				}
			}
		}
		if s := m.marked[stop]; call&c.noOn == 0 {
			for _, l := range m.waiting[s.start : s.start+s.size] {
				m.board(l, position)
			}
		}
	}
}

// board merges a label into the route's bag, which is in order of walk and so has the latest run first.
func (m *Multi) board(l mcLabel, position int) {
	c := &m.course
	from := 0
	for from < len(m.aboard) && m.aboard[from].walk <= l.walk {
		from++
	}
	// It has to catch an earlier run than everyone aboard who has walked no more.
	run, earlier := len(c.Runs), line{}
	if from > 0 {
		run, earlier = m.aboard[from-1].run, m.aboard[from-1].earlier
	} else {
		earlier = c.before(run)
	}
	if c.time(earlier, position) < l.time {
		return
	}
	run = c.earliest(position, l.time, run-1)
	to := from
	for to < len(m.aboard) && m.aboard[to].run >= run {
		to++
	}
	if from > 0 && m.aboard[from-1].walk == l.walk {
		from--
	}
	m.aboard = slices.Replace(m.aboard, from, to, passenger{run, position, l.walk, l.last, c.line(run, false), c.before(run)})
}

func (m *Multi) alight(p *passenger, position int, stop model.StopID, time model.Seconds) {
	change := model.Seconds(0)
	if m.q.Backward {
		time, change = time+m.q.Slack, m.q.ChangeAt(stop)
	}
	id, kept := search.LabelID(len(m.steps)), false
	end := mcLabel{time + m.finish[stop], p.walk + m.finish[stop], id}
	if m.promising(end.time, end.walk, 0) && !m.target.dominates(0, end.time, end.walk) {
		m.arrive(end)
		kept = true
	}
	if !m.stops.dominates(int32(stop), time+change, p.walk) { // local pruning
		m.stops.insert(int32(stop), mcLabel{time + change, p.walk, id})
		kept = true
	}
	if kept {
		m.steps = append(m.steps, step{m.course.ride(p.run, p.on, position), p.previous})
	}
}

// walk is the second phase of a round: new labels go to their stops' out-hubs, then those new at a hub to its stops.
func (m *Multi) walk(ctx context.Context) error {
	for _, stop := range m.stops.changed {
		for _, l := range m.stops.at(stop) {
			if l.last >= m.first {
				m.leave(stop, l)
			}
		}
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	for _, hub := range m.hubs.changed {
		for _, l := range m.hubs.at(hub) {
			if l.last >= m.first {
				m.reach(hub, l)
			}
		}
	}
	m.hubs.forgetChanges()
	return ctx.Err()
}

func (m *Multi) leave(stop int32, l mcLabel) {
	remaining := m.remaining.stop[stop]
	for _, hub := range m.labels.Out.Hubs.At(int(stop)) {
		time, walk := l.time+hub.Time, l.walk+hub.Time
		if !m.promising(l.time, walk, max(hub.Time, remaining)) {
			return
		}
		if m.promising(time, walk, m.remaining.hub[hub.ID]) && !m.hubs.dominates(int32(hub.ID), time, walk) {
			m.hubs.insert(int32(hub.ID), mcLabel{time, walk, l.last})
		}
	}
}

func (m *Multi) reach(hub int32, l mcLabel) {
	list := m.labels.In.Stops.At(int(hub))
	for i := range list {
		b := &list[i]
		if !m.promising(l.time, l.walk+b.Time, max(b.Time, m.remaining.hub[hub])) {
			return
		}
		for lane, extra := range &b.Extra {
			stop, d := int32(b.First)+int32(lane), b.Time+model.Seconds(extra)
			if extra > blocks.Absent && m.promising(l.time+d, l.walk+d, m.remaining.stop[stop]) && !m.stops.dominates(stop, l.time+d, l.walk+d) {
				m.stops.insert(stop, mcLabel{l.time + d, l.walk + d, l.last})
			}
		}
	}
}

// collect adds the journeys that the round has brought to the target.
func (m *Multi) collect(journeys *search.Journeys) {
	for _, l := range m.target.at(0) {
		if l.last < m.first {
			continue
		}
		first := len(journeys.Items)
		for id := l.last; id != noRide; id = m.steps[id].previous {
			journeys.Items = append(journeys.Items, m.steps[id].ride)
		}
		if !m.q.Backward {
			slices.Reverse(journeys.Items[first:])
		}
		journeys.Add()
	}
}
