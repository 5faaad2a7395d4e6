package csa

import (
	"context"

	"github.com/hubwalk/hubwalk/internal/index"
	"github.com/hubwalk/hubwalk/internal/model"
	"github.com/hubwalk/hubwalk/internal/search"
)

// Corridor bounds when the journeys of a profile can be at each stop. Its times count from the query's.
type Corridor struct {
	End      model.Seconds   // the last arrival wanted
	Earliest []model.Seconds // no traveller is at a stop before this, after a ride
	Needed   []model.Seconds // nor reaches the destination by End from it with less time than this left
}

// leg is a ride, and the rest of the journey after it.
type leg struct {
	board, alight index.CallID
	departure     model.Seconds
	next          legID
}

// seat is the best that a passenger of a vehicle can do from here on.
type seat struct {
	since   model.Seconds // it holds for departures from this time on; earlier ones are another run
	alight  index.CallID
	outcome outcome
	next    legID
}

var noSeat = seat{since: model.Never}

type savedSeat struct {
	vehicle index.VehicleID
	seat    seat
}

// Profile is the scan of HLprCSA: by decreasing departure, with a bag of journeys to the destination for
// each hub. Like Search, it keeps its memory and serves one goroutine and one network.
type Profile struct {
	q           *search.Query
	connections *index.Connections
	corridor    Corridor

	bags    bags      // one per hub, then one for the origin
	boarded []outcome // per stop: the best from boarding there later
	seats   []seat    // per vehicle
	undo    []savedSeat
	legs    []leg
	again   bool // whether a connection of 0 s may feed one that was scanned before it
}

// Run finds the best journeys with a ride that leave at the query's time or later and arrive by the corridor's end.
func (p *Profile) Run(ctx context.Context, q *search.Query, connections *index.Connections, corridor Corridor) error {
	if p.seats == nil {
		p.seats = search.Fill(p.seats, connections.Fleet.Vehicles, noSeat)
	}
	p.restoreSeats(0)
	p.q, p.connections, p.corridor, p.legs = q, connections, corridor, p.legs[:0]
	p.bags.reset(q.Labels.Hubs() + 1)
	p.boarded = search.Fill(p.boarded, len(q.Access), noOutcome)
	last := min(q.At+corridor.End, connections.End()-1)
	for minute := last - last%index.Minute; minute >= q.At-q.At%index.Minute; minute -= index.Minute {
		if minute%(10*index.Minute) == 0 && ctx.Err() != nil {
			break
		}
		p.scanMinute(minute)
	}
	return ctx.Err()
}

func (p *Profile) restoreSeats(kept int) {
	for i := len(p.undo) - 1; i >= kept; i-- {
		p.seats[p.undo[i].vehicle] = p.undo[i].seat
	}
	p.undo = p.undo[:kept]
}

// scanMinute scans one minute backward. The rides of 0 s that leave in one second may feed each other in
// any order, so they are scanned until nothing changes.
func (p *Profile) scanMinute(minute model.Seconds) {
	list, first := p.connections.Minute(minute)
	for end := len(list); end > 0; {
		last := p.scan(list[:end], first, minute-p.q.At, 0)
		if last < 0 {
			return
		}
		instant := list[last].Second()
		for end = last; end > 0 && list[end-1].Second() == instant; {
			end--
		}
		kept := len(p.undo)
		for p.again = true; p.again; {
			p.again = false
			p.restoreSeats(kept)
			p.scan(list[end:last+1], first+end, minute-p.q.At, -1)
		}
	}
}

// scan scans connections backward. It stops short of the first whose ride is until, and returns its index or -1.
func (p *Profile) scan(list []index.Connection, first int, start, until model.Seconds) int {
	calls, seats, access, egress := p.q.Timetable.Calls.Items, p.seats, p.q.Access, p.q.Egress
	end, earliest, needed := p.corridor.End, p.corridor.Earliest, p.corridor.Needed
	i := len(list) - 1
	for ; i >= 0 && list[i].Ride() != until; i-- {
		c := list[i]
		departure, from, to := start+c.Second(), calls[c.Call()].Stop(), calls[c.Call()+1].Stop()
		// Each test joins two differences, so that one sign bit says whether either is negative.
		arrival := departure + p.connections.Ride(first+i)
		if (arrival-earliest[to])|(end-arrival-min(needed[to], egress[to])) >= 0 {
			p.alight(c, departure, arrival)
		}
		if (departure-seats[c.Vehicle()].since)|(departure-min(earliest[from], access[from])) >= 0 {
			p.board(c, departure)
		}
	}
	return i
}

// alight weighs getting off after a connection against staying on.
func (p *Profile) alight(c index.Connection, departure, arrival model.Seconds) {
	call := p.q.Timetable.Calls.Items[c.Call()+1]
	if call&index.NoAlighting != 0 {
		return
	}
	stay := outcomeOf(p.corridor.End+1, 0)
	if s := &p.seats[c.Vehicle()]; departure >= s.since {
		stay = s.outcome
	}
	best, next := min(stay, outcomeOf(arrival+p.q.Egress[call.Stop()], 1)), noLeg
	for _, hub := range p.q.Labels.Out.Hubs.At(int(call.Stop())) {
		time := arrival + hub.Time
		if time > best.arrival() { // target pruning
			break
		}
		if e := p.bags.from(hub.ID, time); e.outcome+oneRide < best {
			best, next = e.outcome+oneRide, e.leg
		}
	}
	if best < stay {
		p.undo = append(p.undo, savedSeat{c.Vehicle(), p.seats[c.Vehicle()]})
		p.seats[c.Vehicle()] = seat{departure - p.connections.Fleet.Longest, c.Call() + 1, best, next}
	}
}

// board offers a connection to the origin and to the in-hubs of its stop.
func (p *Profile) board(c index.Connection, departure model.Seconds) {
	call, s := p.q.Timetable.Calls.Items[c.Call()], &p.seats[c.Vehicle()]
	stop := call.Stop()
	if call&index.NoBoarding != 0 || s.outcome >= p.boarded[stop] {
		return
	}
	p.boarded[stop] = s.outcome
	id := legID(len(p.legs))
	p.legs = append(p.legs, leg{c.Call(), s.alight, departure, s.next})
	if leave := departure - p.q.Slack - p.q.Access[stop]; leave >= 0 {
		p.bags.insert(p.origin(), leave, s.outcome, id)
	}
	ready := departure - p.q.Slack - p.q.ChangeAt(stop)
	if ready < p.corridor.Earliest[stop] {
		return
	}
	for _, hub := range p.q.Labels.In.Hubs.At(int(stop)) {
		if ready < hub.Time {
			break
		}
		if p.bags.insert(hub.ID, ready-hub.Time, s.outcome, id) && ready-hub.Time == departure {
			p.again = true
		}
	}
}

func (p *Profile) origin() index.HubID { return index.HubID(p.q.Labels.Hubs()) }

// Journeys adds the journeys found to journeys, in order of departure: for each arrival, the one that leaves last.
func (p *Profile) Journeys(journeys *search.Journeys) {
	for e := p.bags.from(p.origin(), 0); e.outcome != noOutcome; e = &p.bags.entries[e.later] {
		if p.bags.entries[e.later].outcome.arrival() == e.outcome.arrival() {
			continue
		}
		for id := e.leg; id != noLeg; id = p.legs[id].next {
			l := p.legs[id]
			journeys.Items = append(journeys.Items, search.RideAt(p.q.Timetable, l.board, l.alight, p.q.At+l.departure))
		}
		journeys.Add()
	}
}
