package leastcost

import (
	"github.com/hubwalk/hubwalk/internal/artifact/hublist"
	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/base/tuning"
	"github.com/hubwalk/hubwalk/internal/routing/route"
	"github.com/hubwalk/hubwalk/internal/routing/transfer"
)

// This is the second phase of a round.

// walker is a label that has just got off at a stop.
type walker struct {
	label
	stop model.StopID
}

// walkFromTarget is round 0. A last walk waits at its stop for the latest arrival that it can afford.
func (s *Search) walkFromTarget() {
	b := &s.bounds
	lastWalks, _ := s.r.Ends()
	for at, walk := range lastWalks {
		if walk > b.lastWalk {
			continue
		}
		// A second of a later arrival takes a second's cost from the room, or more if nobody can leave later for it.
		stop, time := model.StopID(at), walk+s.r.SlackOn()
		over := s.arrivalCost(b.end, walk) + b.Change - b.spare
		byTime, byPeriod := over+b.Travel*Cost(time+b.least.Stop[stop].Seconds()), over+b.Travel*Cost(b.leastAway)
		time += model.Seconds(min(max(byTime/Second, byPeriod/(Second+b.Travel), 0), Cost(model.Never)))
		if b.end-time+s.r.SlackOn()+walk >= b.first && b.reaches(stop, time, b.ridesLeft) {
			s.waiting.Add(stop, label{time: time, walk: walk, last: route.NoRide})
		}
	}
}

func (s *Search) after(l label, walk model.Seconds) label {
	return label{l.cost + s.goal.Walk*Cost(walk), l.time + walk, l.walk + walk, l.last, l.reach - walk}
}

// walk takes new labels to their stops' out-hubs, and then those new at a hub to its stops.
func (s *Search) walk() error {
	for stop, l := range s.stops.since(s.first) {
		s.walkers = append(s.walkers, walker{l, model.StopID(stop)})
	}
	labels := s.r.Labeling()
	for _, w := range s.walkers {
		if !s.bounds.mayRide(w.stop, w.label) {
			continue
		}
		w.reach = s.bounds.reach(w.stop, w.label)
		if w.reach <= transfer.NearbyRadius && s.r.Switches.Use(tuning.NearbyStops) {
			s.relaxToNearby(w)
		} else {
			s.relaxToHubs(w, labels.Out.Hubs.At(int(w.stop)))
		}
		if err := s.guard.Step(); err != nil {
			return err
		}
	}
	s.walkers = s.walkers[:0]
	for hub, l := range s.hubs.since(s.first) {
		s.relaxFromHub(l, labels.In.Stops.At(int(hub)))
		if err := s.guard.Step(); err != nil {
			return err
		}
	}
	clear(s.hubs.Changed)
	return s.guard.Check()
}

func (s *Search) relaxToHubs(w walker, label []index.Hub) {
	hubs := transfer.Within(label, w.reach)
	s.r.Switches.Count(tuning.HubEntries, len(hubs))
	for _, hub := range hubs {
		if l := s.after(w.label, hub.Time); s.bounds.room(s.bounds.least.Hub[hub.ID], l.time, l.cost) >= s.goal.Change {
			s.hubs.add(int32(hub.ID), l)
		}
	}
}

func (s *Search) relaxFromHub(at label, list []hublist.Block) {
	i := 0
	for ; i < len(list) && list[i].Time < at.reach; i++ {
		for e := range list[i].Within(at.reach) {
			s.walkTo(e, &at)
		}
	}
	s.r.Switches.Count(tuning.HubEntries, i*hublist.Lanes)
}

// relaxToNearby takes both hops at once, for a label that cannot walk far.
func (s *Search) relaxToNearby(w walker) {
	list, i := s.nearbies.Going(s.r.Labels, s.r.Backward).Of(w.stop), 0
	for ; i < len(list) && list[i].Time < w.reach; i++ {
		s.walkTo(list[i], &w.label)
	}
	s.r.Switches.Count(tuning.HubEntries, i)
}

func (s *Search) walkTo(to hublist.Entry, from *label) {
	if !s.bounds.reaches(to.Stop, from.time+to.Time, s.bounds.ridesLeft) {
		return
	}
	if l := s.after(*from, to.Time); s.bounds.mayRide(to.Stop, l) {
		s.stops.add(int32(to.Stop), l)
	}
}
