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

// Joint lets the passengers of one of a route's runs stay seated into, or from, another run.
type Joint struct {
	Run   int32
	Other RunID
}

// Joined reports whether one may stay seated anywhere.
func (r *Rules) Joined() bool { return r.Alighting.Joints.Len() > 0 }

// JointsOfRoute returns the joints of all runs of a route.
func (s *RuleSide) JointsOfRoute(route RouteID) []Joint {
	if int(route) >= s.Joints.Len() {
		return nil
	}
	return s.Joints.At(int(route))
}

// JointsOf returns the joints of one run.
func (s *RuleSide) JointsOf(run RunID) []Joint {
	joints, n := s.JointsOfRoute(run.Route), 0
	joints = joints[sort.Search(len(joints), func(i int) bool { return joints[i].Run >= run.Run }):]
	for n < len(joints) && joints[n].Run == run.Run {
		n++
	}
	return joints[:n]
}

// Join lets passengers stay seated from the first run of each pair into the second, unless that has left.
// It replaces the joints of a timetable, whose calls must not be shared or mapped.
func (t *Timetable) Join(pairs [][2]RunID) {
	pairs = slices.DeleteFunc(pairs, func(p [2]RunID) bool { return !t.joins(p[0], p[1]) })
	t.Rules.Alighting.Joints, t.Rules.Boarding.Joints = t.joints(pairs, 0), t.joints(pairs, 1)
	// These two bans forbid nothing, but CSA never passes over a call that has one.
	for _, p := range pairs {
		t.Calls.Items[t.Calls.Ends[p[0].Route]-1] |= NoBoarding
		t.Calls.At(int(p[1].Route))[0] |= NoAlighting
	}
}

// joints groups pairs by one of their two runs.
func (t *Timetable) joints(pairs [][2]RunID, own int) model.Lists[Joint] {
	if len(pairs) == 0 {
		return model.Lists[Joint]{}
	}
	joints := model.Group(t.Calls.Len(), func(add func(int, Joint)) {
		for _, p := range pairs {
			add(int(p[own].Route), Joint{p[own].Run, p[1-own]})
		}
	})
	for route := range joints.Len() {
		slices.SortFunc(joints.At(route), func(a, b Joint) int {
			return cmp.Or(cmp.Compare(a.Run, b.Run), cmp.Compare(a.Other.Route, b.Other.Route), cmp.Compare(a.Other.Run, b.Other.Run))
		})
	}
	return joints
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
