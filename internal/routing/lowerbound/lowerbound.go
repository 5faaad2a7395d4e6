// Package lowerbound makes a search's lower bounds on the time to its target: from the network's landmarks, or from
// a search that has come the other way.
package lowerbound

import (
	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/artifact/landmark"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/base/tuning"
	"github.com/hubwalk/hubwalk/internal/routing/scratch"
	"github.com/hubwalk/hubwalk/internal/routing/search"
)

// Target is where a search ends: any of some stops or, if there are none, the point that has a label.
type Target struct {
	Stops []model.StopID
	Label []index.Hub
	// Faster has, per stop, the time of a last leg that is quicker than the walk, or model.Never. It may be empty.
	Faster []model.Seconds
}

// Both holds the bounds of a request for the searches in its own direction, and for those against it.
type Both struct{ Ahead, Behind search.Bounds }

// Landmarks is the speed-up of that name, for one target at a time. Its memory is reused.
type Landmarks struct {
	stop, hub []landmark.Least
	goal      landmark.Goal
	dirty     bool // whether some bound may be above 0
}

// None returns bounds of 0, for a search without a target.
func (l *Landmarks) None(n *search.Network) search.Bounds {
	l.reserve(n)
	if l.dirty {
		clear(l.stop)
		clear(l.hub)
		l.dirty = false
	}
	return l.bounds(n)
}

// Toward returns the bounds for a search to a target. They are 0 if the network has no landmarks.
func (l *Landmarks) Toward(n *search.Network, backward bool, target Target) search.Bounds {
	if n.Landmarks == nil || !n.Switches.Use(tuning.Landmarks) {
		return l.None(n)
	}
	l.reserve(n)
	l.goal.Reset(backward)
	for _, stop := range target.Stops {
		l.goal.Join(n.Landmarks.Stops.Node(int(stop)), 0)
	}
	if len(target.Stops) == 0 {
		for _, hub := range target.Label {
			l.goal.Join(n.Landmarks.Hubs.Node(int(hub.ID)), hub.Time)
		}
	}
	for stop, time := range target.Faster {
		if time < model.Never {
			l.goal.Join(n.Landmarks.Stops.Node(stop), time)
		}
	}
	l.goal.Bounds(l.stop, n.Landmarks.Stops)
	if !n.Restricted {
		l.goal.Bounds(l.hub, n.Landmarks.Hubs)
	}
	l.dirty = true
	return l.bounds(n)
}

func (l *Landmarks) reserve(n *search.Network) {
	room := func(bounds []landmark.Least, nodes int) []landmark.Least {
		if size := landmark.Blocks(nodes) * landmark.Lanes; len(bounds) < size {
			return make([]landmark.Least, size)
		}
		return bounds
	}
	l.stop, l.hub = room(l.stop, len(n.Timetable.Change)), room(l.hub, n.Labels.Hubs())
}

func (l *Landmarks) bounds(n *search.Network) search.Bounds {
	if n.Restricted {
		return search.Bounds{Stop: l.stop, Hub: l.stop} // its hubs are the stops
	}
	return search.Bounds{Stop: l.stop, Hub: l.hub}
}

// Reached is what a search has found: the times at which it reached the stops, while it dropped whoever could not
// beat a bound with the least time to its target.
type Reached struct {
	Times []model.Seconds
	Bound model.Seconds
	Least []landmark.Least
}

// Earliest returns, per stop, a time before which no traveller of a request is there, on foot or aboard. It is the least
// of the time by a ride, that on foot, and that from which the search has not looked. It overwrites Times.
func (reached Reached) Earliest(r *search.Request) []model.Seconds {
	walked, _ := r.Ends()
	earliest, least := reached.Times[:len(walked)], reached.Least[:len(walked)]
	for stop := range earliest {
		earliest[stop] = min(earliest[stop], walked[stop], max(reached.Bound-least[stop].Seconds(), 0))
	}
	if r.Backward {
		// Going backward, a stop's time includes the slack and the change. Whoever stays aboard pays neither.
		for stop := range model.StopID(len(r.Timetable.Change)) {
			earliest[stop] = max(earliest[stop]-r.Slack-r.ChangeAt(stop), 0)
		}
	}
	return earliest
}

// Timed turns the earliest times of a search into bounds for one that comes the other way. Its memory is reused.
type Timed struct{ stop []landmark.Least }

// From returns such bounds. They are no lower than the static ones.
func (t *Timed) From(earliest []model.Seconds, static search.Bounds) search.Bounds {
	t.stop = scratch.Sized(t.stop, len(earliest))
	least := static.Stop[:len(earliest)]
	for stop, time := range earliest {
		t.stop[stop] = max(landmark.Cap(time), least[stop])
	}
	return search.Bounds{Stop: t.stop, Hub: static.Hub, Timed: true}
}
