package mcraptor

import (
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/base/tuning"
	"github.com/hubwalk/hubwalk/internal/routing/constraints"
	"github.com/hubwalk/hubwalk/internal/routing/route"
)

// This is the first phase of a round.

// passenger is a label of a route's bag: a ticket, and the times at which it may get off.
type passenger struct {
	constraints.Ticket
	times route.Times
}

// ride scans the routes that someone who waits may gain by.
func (m *rounds) ride() error {
	c := &m.route
	m.first = m.rides.Next()
	m.collectRoutes()
	for first, last := range m.queue.Drain(c) {
		m.scanRoute(first, last)
		if err := m.guard.Step(); err != nil {
			return err
		}
	}
	for ticket := range m.singles.Drain(c) {
		m.rideSingle(ticket)
		if err := m.guard.Step(); err != nil {
			return err
		}
	}
	return nil
}

// collectRoutes makes RAPTOR's Q.
func (m *rounds) collectRoutes() {
	t := m.r.Timetable
	for _, stop := range m.waiting.Stops {
		time, walk := model.Never, model.Never
		for _, l := range m.waiting.At(stop) {
			time, walk = min(time, l.time), min(walk, l.walk)
		}
		for _, visit := range t.Visits.At(int(stop)) {
			call := t.Calls.Start(int(visit.Route)) + int(visit.Position)
			if time < m.times.Call[call] && walk+m.walks.Aboard[call].Seconds() < m.reach {
				m.queue.Add(visit)
			}
		}
	}
}

// scanRoute carries a bag of passengers along the open route, who board from one position to a last one.
func (m *rounds) scanRoute(position, last int) {
	c := &m.route
	m.r.Switches.Count(tuning.Routes, 1)
	m.aboard = m.aboard[:0]
	for ; position != last+c.Step; position += c.Step {
		if len(m.aboard) > 0 {
			m.callAt(position, true)
		}
		if call := c.Calls[position]; m.waiting.Len(call.Stop()) > 0 && call&c.NoOn == 0 && position != c.Last() {
			m.boardAll(call.Stop(), position)
		}
	}
	for ; position != c.End && len(m.aboard) > 0; position += c.Step {
		m.callAt(position, true)
	}
	m.staySeated(len(c.Runs))
}

// rideSingle carries a bag along one run.
func (m *rounds) rideSingle(single constraints.Ticket) {
	c, run := &m.route, int(single.Run)
	m.aboard = m.aboard[:0]
	if single.Seated && single.Walk+m.walks.Aboard[c.Base+c.First()].Seconds() < m.reach {
		m.seat(single)
	}
	for position := c.First(); position != c.End && (len(m.aboard) > 0 || !single.Seated); position += c.Step {
		if position != c.First() {
			m.callAt(position, false)
		}
		call := c.Calls[position]
		if single.Seated || call&c.NoOn != 0 || position == c.Last() {
			continue
		}
		for i := 0; i < m.waiting.Len(call.Stop()); i++ { //nolint:intrange // a refusal adds to them
			if l := m.waiting.At(call.Stop())[i]; l.time <= c.Time(c.On(run), position) {
				m.seatLabel(l, run, position, m.rules.Board(c, run, position, l.last, l.walk))
			}
		}
	}
	m.staySeated(run + 1)
}

// staySeated lets those who are aboard at the end of the open route stay on, in their run or a later one before a limit.
func (m *rounds) staySeated(limit int) {
	c := &m.route
	record := func(t constraints.Ticket) route.RideID { return m.rides.Add(c, &t, c.Last()) }
	for i := range m.aboard {
		held := m.aboard[i].Ticket
		m.singles.AtEnd(c, held, limit, m.deadlines.after(held.Walk), record)
		limit = int(held.Run)
	}
}

// callAt lets the passengers get off at a position, and drops those who gain nothing by staying aboard.
// Those who could have waited for a later run have those listed that the rules treat otherwise.
func (m *rounds) callAt(position int, couldWait bool) {
	c, kept := &m.route, 0
	call := c.Calls[position]
	stop := call.Stop()
	late, toCome := m.times.Call[c.Base+position], m.walks.Aboard[c.Base+position]
	if position == c.Last() {
		late = m.times.Limit // it may go on as another trip
	}
	for i := range m.aboard {
		p := &m.aboard[i]
		time := c.Time(p.times, position)
		changes := time < m.times.Off[stop] && p.Walk+m.nextWalks.Off[stop].Seconds() < m.nextReach
		if call&c.NoOff == 0 && (changes || m.improvesTarget(time+m.finish[stop], p.Walk+m.finish[stop]-m.prepaid)) {
			m.alight(p, position, stop, time)
			if changes && couldWait && m.rules.At(stop).Has(constraints.NamesRuns) {
				m.singles.AfterAlighting(c, int(p.Run), position, min(m.times.Off[stop], m.deadlines.after(p.Walk)))
			}
		}
		if time < late && m.mayImproveTarget(stop, time, p.Walk, toCome) {
			if kept != i {
				m.aboard[kept] = *p
			}
			kept++
		}
	}
	m.aboard = m.aboard[:kept]
}

func (m *rounds) boardAll(stop model.StopID, position int) {
	late, toCome := m.times.Call[m.route.Base+position], m.walks.Aboard[m.route.Base+position]
	for i := 0; i < m.waiting.Len(stop); i++ { //nolint:intrange // a refusal adds to them
		if l := m.waiting.At(stop)[i]; l.time < late && m.mayImproveTarget(stop, l.time, l.walk, toCome) {
			m.board(l, stop, position)
		}
	}
}

// board offers a label to the route's bag. It has to catch an earlier run than everyone aboard who has walked no more.
func (m *rounds) board(l label, stop model.StopID, position int) {
	c := &m.route
	limit := len(c.Runs)
	if n := m.walkedAtMost(l.walk); n > 0 {
		limit = int(m.aboard[n-1].Run)
		if c.Time(c.Before(limit), position) < l.time {
			return
		}
	}
	switch earliest := c.Earliest(position, l.time, limit); {
	case earliest == limit:
	case m.rules.At(stop).Has(constraints.Constrained):
		late := min(m.times.Call[c.Base+position], m.deadlines.after(l.walk))
		for run, walk := range m.rules.BoardFrom(c, earliest, limit, position, late, l.last, l.walk) {
			m.seatLabel(l, run, position, walk)
		}
	default:
		m.seatLabel(l, earliest, position, l.walk)
	}
}

func (m *rounds) seatLabel(l label, run, position int, walk model.Seconds) {
	if walk < m.reach {
		m.seat(constraints.Ticket{Run: int32(run), On: int32(position), Walk: walk, Previous: l.last})
	}
}

// walkedAtMost counts such passengers. The route's bag is in order of walk, and so has the latest run first.
func (m *rounds) walkedAtMost(walk model.Seconds) (n int) {
	for n < len(m.aboard) && m.aboard[n].Walk <= walk {
		n++
	}
	return n
}

// seat puts a ticket into the route's bag in place of those that it dominates, unless it is dominated itself.
func (m *rounds) seat(t constraints.Ticket) {
	from := m.walkedAtMost(t.Walk)
	if from > 0 && m.aboard[from-1].Run <= t.Run {
		return
	}
	to := from
	for to < len(m.aboard) && m.aboard[to].Run >= t.Run {
		to++
	}
	if from > 0 && m.aboard[from-1].Walk == t.Walk {
		from--
	}
	if n := len(m.aboard); to != from+1 {
		m.aboard = append(m.aboard, passenger{})
		if to < n {
			copy(m.aboard[from+1:], m.aboard[to:n])
		}
		m.aboard = m.aboard[:n+from+1-to]
	}
	m.aboard[from].Ticket, m.aboard[from].times = t, m.route.Off(int(t.Run))
}

// alight offers an arrival to the target's bag and to the stop's.
func (m *rounds) alight(p *passenger, position int, stop model.StopID, time model.Seconds) {
	time += m.r.SlackOff()
	id, toCome := m.rides.Next(), m.nextWalks.Off[stop]
	arrived := m.arrive(label{time + m.finish[stop], p.Walk + m.finish[stop] - m.prepaid, id})
	changes := time < m.times.Off[stop] && p.Walk+toCome.Seconds() < m.nextReach && m.mayImproveTarget(stop, time, p.Walk, toCome)
	if changes {
		changes = m.change(p, stop, label{time, p.Walk, id})
	}
	if changes || arrived {
		m.rides.Add(&m.route, &p.Ticket, position)
	}
}

// change keeps the label of someone who gets off to ride again, unless local pruning rules it out.
func (m *rounds) change(p *passenger, stop model.StopID, l label) (kept bool) {
	traits := m.rules.At(stop)
	if traits.Has(constraints.Recorded) {
		end := constraints.End{Stop: stop, Who: m.route.Identity(int(p.Run))}
		kept = m.rules.Alight(constraints.Arrival{End: end, Ride: l.last, Time: l.time, Walk: l.walk})
		if !kept {
			return false
		}
	}
	l.time += m.r.ChangeOff(stop)
	if l.time < m.times.Off[stop] {
		if added := m.stops.add(int32(stop), l); added {
			return true
		}
	}
	if traits.Has(constraints.NoThroughWalk) || m.r.Rounding > 0 && !m.stops.dominate(int32(stop), l.after(-m.r.Rounding)) {
		m.walkers = append(m.walkers, walker{l, stop})
		return true
	}
	return kept
}
