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

	freeStop bool // whether some stop has a change time of 0

	sieve  sieve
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
		if !q.Restricted {
			s.agenda.advance(&s.hubs, s.arrival, s.bound)
		}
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
	s.arrival = append(s.arrival[:0], q.Access...)
	s.sieve.reset(q, s.arrival, s.arrival) // a vehicle that is too late for a stop can be boarded there
	s.hubs.Reset(*q.Labels)
	if !q.Restricted {
		s.agenda.reset(q.At%index.Minute, s.bound)
	}
}

// unboard takes back the boardings from first on. Scanning a minute again with them would ride a vehicle backward.
func (s *Search) unboard(first int) {
	for _, b := range s.boardings[first:] {
		s.marks[b.vehicle] = notBoarded
	}
}

// scanMinute scans the connections that leave in one minute, and reports whether it has to be done again:
// a ride of 0 s may have opened up a connection already passed.
func (s *Search) scanMinute(minute model.Seconds) (again bool) {
	list, first := s.connections.Minute(minute)
	start, instant := minute-s.q.At, s.q.Slack == 0 && (s.q.Change == 0 || s.freeStop)
	s.sieve.turnTo(start)
	for i := next(&s.sieve, list, 0, 1); i < len(list); i = next(&s.sieve, list, i+1, 1) {
		c := list[i]
		departure, to := start+c.Second(), s.sieve.calls[c.Call()+1]
		if s.marks[c.Vehicle()].until < departure && !s.board(c, departure) {
			continue
		}
		arrival := departure + s.connections.Ride(first+i)
		if arrival < min(s.arrival[to.Stop()], s.bound) && to&index.NoAlighting == 0 { // CSA's limited walking
			s.alight(c, to.Stop(), arrival)
			again = again || instant && arrival == departure
		}
	}
	return again
}

func (s *Search) board(c index.Connection, departure model.Seconds) bool {
	call := s.sieve.calls[c.Call()]
	stop := call.Stop()
	if call&index.NoBoarding != 0 || min(s.q.Access[stop], s.arrival[stop]+s.q.ChangeAt(stop))+s.q.Slack > departure {
		return false
	}
	s.marks[c.Vehicle()] = mark{departure + s.connections.Fleet.Longest, int32(len(s.boardings))}
	s.boardings = append(s.boardings, boarding{c.Vehicle(), c.Call(), departure, int32(len(s.hubs.Log))})
	return true
}

func (s *Search) alight(c index.Connection, stop model.StopID, arrival model.Seconds) {
	id := search.LabelID(len(s.labels))
	s.labels = append(s.labels, label{s.marks[c.Vehicle()].boarding, c.Call() + 1})
	if end := arrival + s.q.Egress[stop] + s.q.Margin; end < s.bound {
		s.bound, s.last = end, id
	}
	if s.q.Restricted {
		s.hubs.Transfer(stop, arrival, s.arrival, id)
	} else {
		since := len(s.hubs.Log)
		s.hubs.Leave(stop, arrival, s.bound, id)
		s.agenda.add(&s.hubs, since, s.arrival, s.bound)
	}
	s.arrival[stop] = arrival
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
