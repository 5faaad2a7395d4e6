package transit

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/constraints"
	"github.com/hubwalk/hubwalk/internal/routing/search"
	"github.com/hubwalk/hubwalk/internal/routing/transfer"
)

// Refresh returns a journey again, with the same rides at their present times, from this artifact or a later one. It searches
// for nothing. Of the query it reads the places, and how one gets along the streets. Of the legs it reads only the rides:
// their Trip, ServiceDate, TripStart and StaySeated, the IDs of their stops, and their scheduled times.
//
// Live updates may have broken the journey. Then a ride is Cancelled, or leaves before the leg before it ends.
// If the timetable itself no longer has the journey, the error matches ErrUnknownTrip.
func (n *Network) Refresh(ctx context.Context, q Query, legs []Leg) (journey Journey, err error) {
	o := *cmp.Or(q.Options, &defaultOptions)
	o.Vehicles, o.AvoidLines, o.BicycleTrips, o.MaxFirstLeg, o.MaxLastLeg, o.MaxRides, o.MaxWalk = "", "", false, 0, 0, 0, 0
	q = Query{From: q.From, To: q.To, At: n.info.Start, Options: &o}
	err = n.withQuery(ctx, q, func(s *searcher) error {
		rides, err := s.findRides(legs)
		if err := cmp.Or(err, s.setDestination(s.destination), ctx.Err()); err != nil {
			return err
		}
		journey, err = s.joinRides(rides)
		return err
	})
	return journey, err
}

// foundRide is a ride of an earlier answer, on the present form of its run.
type foundRide struct {
	foundRun
	board, alight int
	seated        bool
}

func (r *foundRide) ends() (on, off search.Event) {
	return search.Event{Stop: r.calls[r.board].Stop(), Time: r.departure(r.board)}, search.Event{Stop: r.calls[r.alight].Stop(), Time: r.arrival(r.alight)}
}

func (s *searcher) findRides(legs []Leg) (rides []foundRide, err error) {
	for i := range legs {
		if legs[i].Mode != ModeRide {
			continue
		}
		ride, err := s.findRide(&legs[i])
		if err != nil {
			return nil, err
		}
		rides = append(rides, ride)
	}
	if len(rides) == 0 || rides[0].seated {
		return nil, invalid("a journey to refresh starts with a ride that one boards")
	}
	return rides, nil
}

func (s *searcher) findRide(leg *Leg) (ride foundRide, err error) {
	if ride.foundRun, err = s.findRun(TripQuery{ID: leg.Trip, Date: leg.ServiceDate, Start: leg.TripStart}); err != nil {
		return ride, err
	}
	// A live update may move the start of a vehicle that keeps to no timetable.
	if s.clock(s.startOf(&ride.run)).Sub(leg.TripStart).Abs() > duration(s.index.Rides.Headway(ride.pattern())) {
		return ride, unknownTrip("no run of %.80q starts at %s", leg.Trip, leg.TripStart.Format(time.RFC3339))
	}
	departure, arrival := leg.Departure, leg.Arrival
	if leg.Live != nil {
		departure, arrival = leg.Live.ScheduledDeparture, leg.Live.ScheduledArrival
	}
	ride.board, ride.seated = s.findCall(&ride.run, leg.From.ID, 0, departure.Sub(leg.TripStart)), leg.StaySeated
	ride.alight = s.findCall(&ride.run, leg.To.ID, ride.board+1, arrival.Sub(leg.TripStart))
	if ride.board < 0 || ride.alight < 0 {
		return ride, unknownTrip("%.80q does not go from %.80q to %.80q", leg.Trip, leg.From.ID, leg.To.ID)
	}
	return ride, nil
}

// findCall returns the position, from some first one on, at which a run calls at a stop or at another platform of its station.
// Of several it takes the one that is scheduled nearest to some time after the run's start. Without any it returns -1.
func (s *searcher) findCall(r *run, id string, first int, after time.Duration) int {
	place, known := s.find(id)
	best, least := -1, time.Duration(0)
	for position := first; known && position < len(r.calls); position++ {
		own := int(s.index.Walking.StopVertex[r.calls[position].Stop()])
		if own != place && (s.stationOf(own) < 0 || s.stationOf(own) != s.stationOf(place)) {
			continue
		}
		arrival, departure := r.arrival(position), r.departure(position)
		if r.changed != nil {
			arrival, departure = r.changed.ScheduledArrivals[position], r.changed.ScheduledDepartures[position]
		}
		gap := max(duration(arrival-s.startOf(r))-after, after-duration(departure-s.startOf(r)))
		if best < 0 || gap < least || gap == least && own == place {
			best, least = position, gap
		}
	}
	return best
}

// joinRides makes a journey of some rides and of the legs on the streets around them.
func (s *searcher) joinRides(rides []foundRide) (j Journey, err error) {
	s.prepare(model.Never)
	r := &s.request
	r.Access, r.Egress = s.firstLegs(r.Access, model.Never), s.lastLegs(r.Egress, model.Never)
	on, _ := rides[0].ends()
	_, off := rides[len(rides)-1].ends()
	if r.Access[on.Stop] >= model.Never || r.Egress[off.Stop] >= model.Never {
		return j, unknownTrip("no way leads to the journey's first ride, or from its last")
	}
	departure, arrival := on.Time-r.Slack-r.Access[on.Stop], off.Time+r.Egress[off.Stop]
	j.Departure, j.Arrival = s.clock(departure), s.clock(arrival)

	s.addWalk(&j, s.meansAt(s.bicycle.access, on.Stop), s.from.Stops, s.only(on.Stop), departure, on.Time-r.Slack)
	var meter transfer.Meter
	for i := range rides {
		if i > 0 {
			if err := s.addChange(&j, &meter, &rides[i-1], &rides[i]); err != nil {
				return Journey{}, err
			}
		}
		if err := s.addRide(&j, &rides[i], i+1 < len(rides) && rides[i+1].seated); err != nil {
			return Journey{}, err
		}
	}
	s.addWalk(&j, s.meansAt(s.bicycle.egress, off.Stop), s.only(off.Stop), s.to.Stops, off.Time, arrival)
	return j, nil
}

func (s *searcher) addWalk(j *Journey, by *means, from, to []model.StopID, departure, arrival model.Seconds) {
	s.outline = s.outline[:0]
	s.sketchWalk(by, from, to, departure, arrival)
	if len(s.outline) > 0 {
		j.Legs, j.Walk = append(j.Legs, Leg{}), j.Walk+duration(arrival-departure)
		s.fillWalk(&j.Legs[len(j.Legs)-1], &s.outline[0])
	}
}

func (s *searcher) addRide(j *Journey, r *foundRide, staysOn bool) error {
	closed := !r.seated && r.calls[r.board]&index.NoBoarding != 0 || !staysOn && r.calls[r.alight]&index.NoAlighting != 0
	if closed && r.changed == nil {
		return unknownTrip("%.80q takes nobody between those stops", s.tripID(r.trip))
	}
	on, off := r.ends()
	leg := Leg{StaySeated: r.seated, Cancelled: r.cancelled || closed}
	s.describeRide(&leg, &r.run, r.board, r.alight)
	s.judgeRide(&leg, on.Stop, off.Stop, staysOn)
	leg.Alerts = s.alertsOn(&leg, &r.run, &leg.From, &leg.To)
	j.Legs = append(j.Legs, leg)
	if !r.seated {
		j.Rides++
	}
	return nil
}

// addChange adds the walk between two rides, if there is one. Only live updates may leave too little time for it.
func (s *searcher) addChange(j *Journey, meter *transfer.Meter, before, after *foundRide) error {
	if after.seated {
		return s.checkSeat(before, after)
	}
	r := &s.request
	_, off := before.ends()
	on, _ := after.ends()
	gap := r.Rules.Gap(
		constraints.End{Stop: off.Stop, Who: s.identityOf(&before.run)}, constraints.End{Stop: on.Stop, Who: s.identityOf(&after.run)},
		meter.Between(r.Labels, off.Stop, on.Stop, model.Never), r.ChangeAt(on.Stop),
	)
	isLive := before.changed != nil || after.changed != nil || before.cancelled || after.cancelled
	if gap.Time >= model.Never || !isLive && off.Time+gap.Time+r.Slack > on.Time {
		return unknownTrip("the timetable does not allow the change at %.80q", j.Legs[len(j.Legs)-1].To.Name)
	}
	s.addWalk(j, &s.means, s.only(off.Stop), s.only(on.Stop), off.Time, off.Time+gap.Walk)
	return nil
}

func (s *searcher) identityOf(r *run) index.Identity {
	return s.timetable.snapshot.whole.Rules.Identity(r.trip)
}

// checkSeat refuses to stay seated where the timetable has no such transfer.
func (s *searcher) checkSeat(before, after *foundRide) error {
	idOf := func(r *run) index.RunID {
		if r.changed != nil {
			return r.changed.Of
		}
		route, _ := s.index.Timetable.Locate(r.route.First)
		return index.RunID{Route: route, Run: int32(r.number)}
	}
	if before.own == nil && after.own == nil {
		want := index.Continuation{At: before.alight, Next: s.index.Principal(idOf(&after.run)), NextAt: after.board}
		if slices.Contains(s.index.Continuations(idOf(&before.run)), want) {
			return nil
		}
	}
	return unknownTrip("the timetable does not let one stay seated between two of the rides")
}
