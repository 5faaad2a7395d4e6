package csa

import (
	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/lanes"
	"github.com/hubwalk/hubwalk/internal/routing/search"
)

// lookout ends a scan before CSA's stopping criterion does. If the last walk is restricted, few calls lead to the
// destination. A journey's arrival is then known once its last vehicle is boarded, and only the vehicles that come
// to those calls sooner can beat it: the scan is over when the last of them has left for there.
type lookout struct {
	calls  []index.Visit
	routes lanes.Set // of those
}

func (l *lookout) reset(q *search.Query) {
	t := q.Timetable
	l.calls = l.calls[:0]
	if l.routes.Reset(t.Calls.Len()); !q.Listed() {
		return
	}
	for _, destination := range q.Destination {
		for _, from := range q.Labels.In.Hubs.At(int(destination)) { // these hubs are stops
			for _, v := range t.Visits.At(int(from.ID)) {
				if v.Position > 0 && t.Route(v.Route).Calls[v.Position]&index.NoAlighting == 0 {
					l.calls = append(l.calls, v)
					l.routes.Add(int(v.Route))
				}
			}
		}
	}
}

// lastDeparture returns when the last connection leaves by which a journey may end before a bound.
func (l *lookout) lastDeparture(q *search.Query, bound model.Seconds) model.Seconds {
	t, last := q.Timetable, model.Seconds(-1)
	for _, v := range l.calls {
		route, position := t.Route(v.Route), int(v.Position)
		late := q.At + bound - q.Egress[route.Calls[position].Stop()]
		run := t.RunFrom(v.Route, position-1, late)
		for run >= 0 && route.Arrival(run, position) >= late {
			run--
		}
		if run >= 0 {
			last = max(last, route.Departure(run, position-1)-q.At)
		}
	}
	return last
}

// lookAhead rides the vehicle that has just been boarded to the destination, if it goes there.
func (s *Search) lookAhead(c index.Connection, departure model.Seconds) {
	q, bound := s.q, s.bound
	id, position := q.Timetable.Locate(c.Call())
	if !s.lookout.routes.Has(int(id)) {
		return
	}
	route, run := q.Timetable.Route(id), int(s.ride(s.passage(c, departure), c.Call()).Run)
	for _, v := range s.lookout.calls {
		if off := int(v.Position); v.Route == id && off > position {
			if end := route.Arrival(run, off) - q.At + q.Egress[route.Calls[off].Stop()] + q.Margin; end < s.bound {
				s.bound, s.last = end, search.LabelID(len(s.labels))
				s.labels = append(s.labels, label{s.boarded[c.Vehicle()], route.First + index.CallID(off)})
			}
		}
	}
	if s.bound < bound {
		s.end = s.lookout.lastDeparture(q, s.bound) + 1
	}
}
