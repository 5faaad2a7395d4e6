package csa

import (
	"context"
	"slices"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/base/tuning"
	"github.com/hubwalk/hubwalk/internal/routing/constraints"
	"github.com/hubwalk/hubwalk/internal/routing/route"
	"github.com/hubwalk/hubwalk/internal/routing/scratch"
	"github.com/hubwalk/hubwalk/internal/routing/search"
	"github.com/hubwalk/hubwalk/internal/routing/transfer"
)

// Window bounds when the journeys of a profile can be at each stop. Its times count from the request's.
type Window struct {
	Start    model.Seconds   // the first departure of a connection that is of use
	End      model.Seconds   // no arrival is wanted after this
	Earliest []model.Seconds // no traveller is at a stop before this
	// Needed is the least time that a traveller at a stop must have left. With restricted walking it is
	// nil: the hubs are the stops, so the scan learns it as it goes.
	Needed []model.Seconds
}

// latest returns the last time to get off at each stop, in the memory of old.
func (w Window) latest(old, egress []model.Seconds) []model.Seconds {
	needed := w.Needed
	if needed == nil {
		needed = egress
	}
	latest, needed := scratch.Sized(old, len(egress)), needed[:len(egress)]
	for stop := range latest {
		latest[stop] = max(w.End-min(egress[stop], needed[stop]), 0)
	}
	return latest
}

// leg is a ride, and the rest of the journey after it.
type leg struct {
	passage // its first
	alight  index.CallID
	next    route.RideID
	seated  bool
}

// seat is the best that a passenger of a vehicle can do from here on.
type seat struct {
	alight  index.CallID
	outcome outcome
	next    route.RideID
}

type savedSeat struct {
	vehicle index.VehicleID
	since   model.Seconds
	seat    seat
}

// Profile is the scan of HLprCSA: by decreasing departure, with a bag of journeys to the destination for
// each hub. Like Search, it keeps its memory and serves one goroutine and one artifact.
type Profile struct {
	vehicles
	window Window
	plain  bool // whether the walks take one hop

	bags    bags            // one per hub, then one for the origin
	boarded []outcome       // per stop: the best from boarding there later
	seats   []seat          // per vehicle
	since   []model.Seconds // per vehicle: its seat holds for departures from this time on; earlier ones are another run
	undo    []savedSeat
	legs    []leg

	latest []model.Seconds // per stop: the last time to get off there
	sieve  sieve

	// The scan runs backward, so the arrivals of its rules are the boardings, at the time that they leave until the window's end.
	mirror      search.Request
	rules       constraints.Bags
	onwardSeats map[passage]seat // for those who stay on into a run
}

// Run finds the best journeys with a ride that leave at the request's time or later and arrive by the window's end.
func (p *Profile) Run(ctx context.Context, r *search.Request, window Window) error {
	if count := r.Connections.Fleet.Vehicles; p.seats == nil {
		p.seats, p.since, p.onwardSeats = make([]seat, count), scratch.Fill(p.since, count, model.Never), map[passage]seat{}
	}
	p.restoreSeats(0)
	clear(p.onwardSeats)
	p.vehicles, p.window, p.plain, p.legs = newVehicles(r), window, r.HasPlainTransfers(), p.legs[:0]
	p.mirror = r.Reversed(window.End)
	p.rules.Reset(p.mirror.Constraints(), nil, nil, 0)
	p.bags.reset(r.Labels.Hubs() + 1)
	p.boarded, p.latest = scratch.Fill(p.boarded, len(r.Access), noOutcome), window.latest(p.latest, r.Egress)
	p.sieve.reset(r, p.calls, window.Earliest, p.latest)
	guard := r.Guard(ctx, p)
	first, last := r.At+window.Start, min(r.At+window.End, r.Connections.End()-1)
	for minute := last - last%index.Minute; minute+index.Minute > first; minute -= index.Minute {
		p.scanMinute(minute)
		if err := guard.Step(); err != nil {
			return err
		}
	}
	r.Switches.Count(tuning.Labels, len(p.bags.entries))
	return guard.Check()
}

// Bytes is for search.Guard.
func (p *Profile) Bytes() int {
	return scratch.Bytes(p.bags.entries) + scratch.Bytes(p.legs) + scratch.Bytes(p.undo) + p.rules.Bytes()
}

func (p *Profile) restoreSeats(kept int) {
	for _, saved := range slices.Backward(p.undo[kept:]) {
		p.seats[saved.vehicle], p.since[saved.vehicle] = saved.seat, saved.since
	}
	p.undo = p.undo[:kept]
}

// scanMinute scans one minute backward. The rides of 0 s that leave in one second may feed each other in
// any order, so they are scanned until nothing changes.
func (p *Profile) scanMinute(minute model.Seconds) {
	list, first := p.r.Connections.Minute(minute)
	start := minute - p.r.At
	done := len(list) // the start of the last group of such rides
	for i := range p.sieve.backward(list, start) {
		if i >= done {
			continue
		}
		if list[i].Ride() > 0 {
			p.scan(list[i], start, p.r.Connections.Ride(list[i], first+i))
			continue
		}
		second, end := list[i].Second(), i+1
		for end < len(list) && list[end].Second() == second && list[end].Ride() == 0 {
			end++
		}
		for i > 0 && list[i-1].Second() == second {
			i--
		}
		done = i
		for kept, again := len(p.undo), true; again; {
			again = false
			p.restoreSeats(kept)
			for _, c := range slices.Backward(list[i:end]) {
				instant := p.scan(c, start, 0)
				again = again || instant
			}
		}
	}
}

// scan scans one connection, and reports whether another of 0 s in the same second may feed it.
func (p *Profile) scan(c index.Connection, start, ride model.Seconds) (instant bool) {
	p.r.Switches.Count(tuning.Connections, 1)
	from, to, departure := p.calls[c.Call()], p.calls[c.Call()+1], start+c.Second()
	if to&index.NoAlighting == 0 && departure+ride <= p.latest[to.Stop()] {
		p.alight(c, to.Stop(), departure, departure+ride)
	}
	if p.mayEnd(to) {
		p.staySeated(c, departure)
	}
	if departure < p.since[c.Vehicle()] {
		return false
	}
	var seated, boarded bool
	if p.mayStart(from) {
		seated = p.offerSeat(c, departure)
	}
	if from&index.NoBoarding == 0 {
		boarded = p.board(c, from.Stop(), departure)
	}
	return seated || boarded
}

// alight weighs getting off after a connection against staying on.
func (p *Profile) alight(c index.Connection, stop model.StopID, departure, arrival model.Seconds) {
	stay := p.aboard(c, departure)
	unchanged := min(stay, outcomeOf(arrival+p.r.Egress[stop], 1))
	best, next := unchanged, route.NoRide
	hubs, read := p.r.Labels.Out.Hubs.At(int(stop)), 0
	for ; read < len(hubs); read++ {
		hub := hubs[read]
		time := arrival + hub.Time
		if time > best.arrival() { // target pruning
			break
		}
		if p.bags.least[hub.ID]+oneRide >= best {
			continue
		}
		if e := p.bags.from(hub.ID, time); e.outcome+oneRide < best {
			best, next = e.outcome+oneRide, e.leg
		}
	}
	p.r.Switches.Count(tuning.HubEntries, read)
	if p.rules.At(stop).Has(constraints.Constrained) {
		best, next = p.change(c, stop, arrival, next, unchanged)
	}
	if best < stay {
		p.sit(c, departure, best, next)
	}
}

// aboard returns the best that the passengers of a connection can do so far.
func (p *Profile) aboard(c index.Connection, departure model.Seconds) outcome {
	if departure < p.since[c.Vehicle()] {
		return outcomeOf(p.window.End+1, 0)
	}
	return p.seats[c.Vehicle()].outcome
}

// sit has them go on by another leg after it, or walk to the destination.
func (p *Profile) sit(c index.Connection, departure model.Seconds, o outcome, next route.RideID) {
	v := c.Vehicle()
	p.undo = append(p.undo, savedSeat{v, p.since[v], p.seats[v]})
	p.seats[v], p.since[v] = seat{c.Call() + 1, o, next}, max(departure-p.r.Connections.Fleet.Longest, 0)
}

// board offers a connection to the origin and to the in-hubs of its stop. It reports whether that
// may serve someone who gets off only as the connection leaves.
func (p *Profile) board(c index.Connection, stop model.StopID, departure model.Seconds) (instant bool) {
	s := &p.seats[c.Vehicle()]
	if news := p.record(c, stop, departure, s.outcome); !news {
		return false
	}
	id := route.RideID(len(p.legs))
	p.legs = append(p.legs, leg{passage: p.passage(c, departure), alight: s.alight, next: s.next})
	instant = p.takeStated(id, stop, departure)
	if leave := departure - p.r.Slack - p.r.Access[stop]; leave >= 0 {
		p.bags.insert(p.origin(), leave, s.outcome, id)
	}
	ready := departure - p.r.Slack - p.r.ChangeAt(stop)
	p.allow(stop, ready)
	if ready < p.window.Earliest[stop] {
		return instant
	}
	hubs := transfer.Within(p.r.Labels.In.Hubs.At(int(stop)), ready+1)
	p.r.Switches.Count(tuning.HubEntries, len(hubs))
	for _, hub := range hubs {
		if p.plain {
			p.allow(model.StopID(hub.ID), ready-hub.Time)
		}
		p.bags.insert(hub.ID, ready-hub.Time, s.outcome, id)
	}
	return instant || ready == departure // even if no bag took it: what they hold instead may break a rule
}

// allow lets the scan get off at a stop until a time.
func (p *Profile) allow(stop model.StopID, time model.Seconds) {
	if latest := p.latest[stop]; latest < time {
		p.latest[stop], p.sieve.stale = time, p.sieve.stale || latest < p.sieve.to.limit && p.sieve.to.limit <= time
	}
}

func (p *Profile) origin() index.HubID { return index.HubID(p.r.Labels.Hubs()) }

// Journeys adds the journeys found to journeys, in order of departure: for each arrival, the one that leaves last.
func (p *Profile) Journeys(journeys *search.Journeys) {
	for e := p.bags.from(p.origin(), 0); e.outcome != noOutcome; e = &p.bags.entries[e.later] {
		if p.bags.entries[e.later].outcome.arrival() == e.outcome.arrival() {
			continue
		}
		for id := e.leg; id != route.NoRide; id = p.legs[id].next {
			ride := p.ride(p.legs[id].passage, p.legs[id].alight)
			ride.Seated = p.legs[id].seated
			journeys.Items = append(journeys.Items, ride)
		}
		journeys.Add()
	}
}
