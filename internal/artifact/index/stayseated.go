package index

import (
	"cmp"
	"slices"
	"sort"

	"github.com/hubwalk/hubwalk/internal/base/model"
)

// RunID names a run by its route, and its number there.
type RunID struct {
	Route RouteID
	Run   int32
}

// StaySeated lets the passengers of one of a route's runs stay seated into, or from, another run.
type StaySeated struct {
	Run   int32
	Other RunID
}

// AnyStaySeated reports whether one may stay seated anywhere.
func (r *Rules) AnyStaySeated() bool { return r.Alighting.StaySeated.Len() > 0 }

// StaySeatedOfRoute returns the stay-seated transfers of all runs of a route.
func (s *RuleSide) StaySeatedOfRoute(route RouteID) []StaySeated {
	if int(route) >= s.StaySeated.Len() {
		return nil
	}
	return s.StaySeated.At(int(route))
}

// StaySeatedOf returns the stay-seated transfers of one run.
func (s *RuleSide) StaySeatedOf(run RunID) []StaySeated {
	stays, n := s.StaySeatedOfRoute(run.Route), 0
	stays = stays[sort.Search(len(stays), func(i int) bool { return stays[i].Run >= run.Run }):]
	for n < len(stays) && stays[n].Run == run.Run {
		n++
	}
	return stays[:n]
}

// SetStaySeated lets passengers stay seated from the first run of each pair into the second, unless that has left.
// It replaces the stay-seated transfers of a timetable, whose calls must not be shared or mapped.
func (t *Timetable) SetStaySeated(pairs [][2]RunID) {
	pairs = slices.DeleteFunc(pairs, func(p [2]RunID) bool { return !t.joins(p[0], p[1]) })
	t.Rules.Alighting.StaySeated, t.Rules.Boarding.StaySeated = t.stays(pairs, 0), t.stays(pairs, 1)
	// These two bans forbid nothing, but CSA never passes over a call that has one.
	for _, p := range pairs {
		t.Calls.Items[t.Calls.Ends[p[0].Route]-1] |= NoBoarding
		t.Calls.At(int(p[1].Route))[0] |= NoAlighting
	}
}

// stays groups pairs by one of their two runs.
func (t *Timetable) stays(pairs [][2]RunID, own int) model.Lists[StaySeated] {
	if len(pairs) == 0 {
		return model.Lists[StaySeated]{}
	}
	stays := model.Group(t.Calls.Len(), func(add func(int, StaySeated)) {
		for _, p := range pairs {
			add(int(p[own].Route), StaySeated{p[own].Run, p[1-own]})
		}
	})
	for route := range stays.Len() {
		slices.SortFunc(stays.At(route), func(a, b StaySeated) int {
			return cmp.Or(cmp.Compare(a.Run, b.Run), cmp.Compare(a.Other.Route, b.Other.Route), cmp.Compare(a.Other.Run, b.Other.Run))
		})
	}
	return stays
}

// joins reports whether the second run leaves no earlier than the first arrives.
func (t *Timetable) joins(first, second RunID) bool {
	_, arrival := t.Span(first)
	departure, _ := t.Span(second)
	return arrival <= departure
}

// Span returns when a run leaves its first call, and arrives at its last.
func (t *Timetable) Span(run RunID) (departure, arrival model.Seconds) {
	route := t.Route(run.Route)
	return route.Departure(int(run.Run), 0), route.Arrival(int(run.Run), len(route.Calls)-1)
}
