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
	extent lanes.Extent   // scratch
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
	p.extent.Cover(m.marked, len(s.best))
	for _, stretch := range p.extent {
		for first, last := range stretch.Of(m.marked).Spans() {
			p.calls = noteReady(p.calls, &m.calls, t.CallsAt(stretch.First+first, stretch.First+last), m.ready)
		}
	}
	p.extent.Clear(m.marked)
	p.calls = m.calls.TestSome(p.calls)
	for _, call := range p.calls {
		id, _ := t.Locate(call)
		p.routes.Add(int(id))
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

// noteReady copies the times of some stops to their calls, and appends the calls whose reached time they meet.
// The list has the room.
//
//go:noinline
func noteReady(list []index.CallID, calls *lanes.Boarding, visits []index.StopCall, atStop []model.Seconds) []index.CallID {
	n, room, atCall := len(list), list[:cap(list)], calls.Ready
	reached := calls.Reached[:len(atCall)]
	for _, visit := range visits {
		call, ready := uint32(visit.Call), atStop[uint32(visit.Stop)]
		atCall[call], room[n] = ready, visit.Call
		n += int(uint32(ready-reached[call]-1) >> 31) // keeps it if ready <= reached, without a branch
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
	m, r := &s.marks, s.r
	p.extent.Cover(p.fallen, len(s.best))
	if r.Backward || len(m.ownChanges) == 0 {
		m.count += p.extent.Lower(m.marked, m.ready, s.best, s.bounds.Stop, r.ChangeOn(0)+r.SlackOn(), s.bound)
	} else {
		for stop := range p.extent.All(p.fallen) {
			if time := s.best[stop] + r.ChangeOn(model.StopID(stop)); time+r.SlackOn() < m.ready[stop] {
				s.mark(model.StopID(stop), time)
			}
		}
	}
	s.rules.EndTracked(s.best, p.extent, s.mark)
	p.extent.Clear(p.fallen)
}
