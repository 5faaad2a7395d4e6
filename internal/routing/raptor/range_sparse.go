package raptor

import (
	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/base/tuning"
	"github.com/hubwalk/hubwalk/internal/routing/constraints"
	"github.com/hubwalk/hubwalk/internal/routing/lanes"
	"github.com/hubwalk/hubwalk/internal/routing/route"
	"github.com/hubwalk/hubwalk/internal/routing/scratch"
	"github.com/hubwalk/hubwalk/internal/routing/transfer"
)

// sparse is the memory of the speed-up sparse-rounds. Search.Round finds what has improved by comparing all stops, hubs
// and calls. A window has hundreds of rounds that each improve a few, so sparseRound notes those as it goes.
// Both mark the same stops.
type sparse struct {
	hubs   transfer.Tracked
	fallen lanes.Set      // the stops whose time has fallen in this round
	routes lanes.Set      // those of RAPTOR's Q
	calls  []index.CallID // where someone is in time for a run that nobody has ridden
}

func (p *sparse) reset(s *Search, t *index.Timetable) {
	p.hubs.Hubs = &s.hubs
	p.fallen.Reset(len(s.best))
	p.routes.Reset(t.Calls.Len())
	p.calls = scratch.Empty(p.calls, len(t.Calls.Items)+1)
	s.marks.calls.Passed.Reset(len(t.Calls.Items))
}

// sparseRound is Search.Round.
func (g *Range) sparseRound() {
	s, p := &g.s, &g.sparse
	first := route.RideID(len(s.rides))
	s.rounds = append(s.rounds, round{first: first})
	s.scanRoutes(p.collectRoutes(s))
	for _, call := range p.calls {
		s.marks.calls.Passed.Remove(int(call))
	}
	s.r.Switches.Count(tuning.Rounds, 1)
	s.r.Switches.Count(tuning.Labels, len(s.rides)-int(first))
	if int(first) < len(s.rides) {
		p.walk(s, first)
		p.markImproved(s)
	}
}

func (p *sparse) collectRoutes(s *Search) []route.Entry {
	m, t := &s.marks, s.r.Timetable
	p.calls = p.calls[:0]
	for stop := range m.marked.All() {
		p.calls = noteReady(p.calls, &m.calls, t.CallsAt(stop, stop), m.ready[stop])
	}
	clear(m.marked)
	for _, call := range p.calls {
		m.calls.Test(int(call))
		id, _ := t.Locate(call)
		p.routes.AddIf(int(id), m.calls.Passed.Has(int(call)))
	}
	m.count, m.queue = 0, m.queue[:0]
	for id := range p.routes.All() {
		s.route.Open(index.RouteID(id))
		position := s.route.NextOf(m.calls.Passed, s.route.First())
		m.queue = append(m.queue, route.Entry{Route: index.RouteID(id), Position: int32(position)})
	}
	clear(p.routes)
	s.r.Switches.Count(tuning.Routes, len(m.queue))
	return m.queue
}

// noteReady copies a stop's time to its calls, and appends those whose reached time it meets. The list has the room.
func noteReady(list []index.CallID, calls *lanes.Boarding, visits []index.StopCall, ready model.Seconds) []index.CallID {
	n, room := len(list), list[:cap(list)]
	for _, visit := range visits {
		calls.Ready[visit.Call], room[n] = ready, visit.Call
		n += int(uint32(ready-calls.Reached[visit.Call]-1) >> 31) // keeps it if ready <= reached, without a branch
	}
	return room[:n]
}

func (p *sparse) walk(s *Search, first route.RideID) {
	s.walkers = s.walkers[:0]
	for id := first; int(id) < len(s.rides); id++ {
		ride := &s.rides[id]
		outrun := ride.time > s.best[ride.stop]+s.r.Rounding && !s.rules.At(ride.stop).Has(constraints.NoThroughWalk)
		if ride.time < s.bound && !outrun {
			p.fallen.Add(int(ride.stop))
			s.walkers = append(s.walkers, transfer.Walker{Hubs: s.outHubs(ride), Time: ride.time, Stop: ride.stop, Ride: id})
		}
	}
	s.rules.WalkTracked(&p.hubs, s.walkers, s.best, s.bound, p.fallen)
}

func (p *sparse) markImproved(s *Search) {
	m, slack := &s.marks, s.r.SlackOn()
	for stop := range p.fallen.All() {
		if ready := s.best[stop] + s.r.ChangeOn(model.StopID(stop)) + slack; ready < min(m.ready[stop], s.bound) {
			m.ready[stop] = ready
			m.marked.Add(stop)
			m.count++
		}
	}
	s.rules.EndTracked(s.best, p.fallen, s.mark)
	clear(p.fallen)
}
