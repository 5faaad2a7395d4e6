// Package csa is the paper's HLCSA, and the connection scan of HLprCSA.
package csa

import (
	"context"
	"slices"

	"github.com/hubwalk/hubwalk/internal/index"
	"github.com/hubwalk/hubwalk/internal/model"
	"github.com/hubwalk/hubwalk/internal/search"
)

// boarding is where a vehicle was first caught.
type boarding struct {
	vehicle   index.VehicleID
	call      index.CallID
	departure model.Seconds
	seen      int32 // the length of the log of hubs at that moment
}

// label is an arrival by vehicle.
type label struct {
	boarding int32
	call     index.CallID
}

// mark says that a vehicle is boarded, up to a time by which its run has surely ended.
type mark struct {
	until    model.Seconds
	boarding int32
}

var notBoarded = mark{until: -model.Never}

// Search is HLCSA: it finds the earliest arrival. It keeps its memory from one query to the next, and
// serves one goroutine and one network. The zero value is ready.
type Search struct {
	q           *search.Query
	connections *index.Connections
	bound       model.Seconds
	last        search.LabelID // the last ride of the best journey, or -1

	arrival   []model.Seconds // τ per stop
	marks     []mark          // per vehicle
	boardings []boarding
	labels    []label
	freeStop  bool // whether some stop has a change time of 0
	again     bool // whether a ride of 0 s may have opened up a connection already passed

	hubs   search.Hubs
	agenda agenda
	trail  search.Trail
}

// Run answers a forward query. It scans from the query's time (CSA's starting criterion) to the best
// arrival (its stopping criterion).
func (s *Search) Run(ctx context.Context, q *search.Query, connections *index.Connections) error {
	s.start(q, connections)
	for minute := q.At - q.At%index.Minute; minute < min(q.At+s.bound, connections.End()); minute += index.Minute {
		if minute%(10*index.Minute) == 0 && ctx.Err() != nil {
			break
		}
		s.agenda.advance(&s.hubs, s.arrival, s.bound)
		for first := len(s.boardings); s.scanMinute(minute); {
			s.unboard(first)
		}
	}
	return ctx.Err()
}

func (s *Search) start(q *search.Query, connections *index.Connections) {
	if s.marks == nil {
		s.marks = search.Fill(s.marks, connections.Fleet.Vehicles, notBoarded)
		s.freeStop = slices.Contains(q.Timetable.Change, 0)
	}
	s.unboard(0)
	s.q, s.connections, s.bound, s.last = q, connections, q.Bound(), -1
	s.boardings, s.labels = s.boardings[:0], s.labels[:0]
	s.arrival = q.Seed(s.arrival)
	s.hubs.Reset(*q.Labels)
	s.agenda.reset(q.At%index.Minute, s.bound)
}

// unboard takes back the boardings from first on. Scanning a minute again with them would ride a vehicle backward.
func (s *Search) unboard(first int) {
	for _, b := range s.boardings[first:] {
		s.marks[b.vehicle] = notBoarded
	}
}

// scanMinute scans the connections that leave in one minute, and reports whether it has to be done again.
func (s *Search) scanMinute(minute model.Seconds) bool {
	list, first := s.connections.Minute(minute)
	calls, marks, arrival, access := s.q.Timetable.Calls.Items, s.marks, s.arrival, s.q.Access
	start, slack := minute-s.q.At, s.q.Slack
	s.again = false
	for i, c := range list {
		// Few connections matter: the first of a vehicle that can be caught, and those that improve a stop.
		// Both tests are made for all, so that the only branch is a predictable one.
		departure, from, to := start+c.Second(), calls[c.Call()].Stop(), calls[c.Call()+1].Stop()
		spare, gain := departure-slack-min(arrival[from], access[from]), arrival[to]-departure-c.Ride()-1
		waiting := (marks[c.Vehicle()].until - departure) >> 31 // all ones unless it is boarded
		if spare&waiting|gain&^waiting >= 0 && (waiting == 0 || s.board(c, departure)) {
			s.alight(c, departure, departure+s.connections.Ride(first+i))
		}
	}
	return s.again
}

func (s *Search) board(c index.Connection, departure model.Seconds) bool {
	call := s.q.Timetable.Calls.Items[c.Call()]
	stop := call.Stop()
	if call&index.NoBoarding != 0 || min(s.q.Access[stop], s.arrival[stop]+s.q.ChangeAt(stop))+s.q.Slack > departure {
		return false
	}
	s.marks[c.Vehicle()] = mark{departure + s.connections.Fleet.Longest, int32(len(s.boardings))}
	s.boardings = append(s.boardings, boarding{c.Vehicle(), c.Call(), departure, int32(len(s.hubs.Log))})
	return true
}

func (s *Search) alight(c index.Connection, departure, arrival model.Seconds) {
	call := s.q.Timetable.Calls.Items[c.Call()+1]
	stop := call.Stop()
	if call&index.NoAlighting != 0 || arrival >= min(s.arrival[stop], s.bound) { // CSA's limited walking
		return
	}
	id, since := search.LabelID(len(s.labels)), len(s.hubs.Log)
	s.arrival[stop], s.labels = arrival, append(s.labels, label{s.marks[c.Vehicle()].boarding, c.Call() + 1})
	if end := arrival + s.q.Egress[stop] + s.q.Margin; end < s.bound {
		s.bound, s.last = end, id
	}
	s.hubs.Leave(stop, arrival, s.bound, id)
	s.agenda.add(&s.hubs, since, s.arrival, s.bound)
	if arrival == departure && s.q.Slack == 0 && (s.q.Change == 0 || s.freeStop) {
		s.again = true
	}
}

// Times returns the elapsed time at each stop. It is exact if below Bound and before the last departure.
func (s *Search) Times() []model.Seconds { return s.arrival }

// Bound returns the elapsed time at which the scan stopped: the best arrival plus the query's margin.
func (s *Search) Bound() model.Seconds { return s.bound }

// Label implements search.Labels.
func (s *Search) Label(id search.LabelID) (search.Ride, int) {
	b := s.boardings[s.labels[id].boarding]
	return search.RideAt(s.q.Timetable, b.call, s.labels[id].call, s.q.At+b.departure), int(b.seen)
}

// Journeys adds the journey with the earliest arrival to journeys, if there is one.
func (s *Search) Journeys(journeys *search.Journeys) error {
	if s.last >= 0 {
		return s.trail.Follow(s.q, &s.hubs, s, s.last, journeys)
	}
	if s.q.Walkable() {
		journeys.Add()
	}
	return nil
}
