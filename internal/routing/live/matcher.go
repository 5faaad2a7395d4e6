package live

import (
	"strings"
	"sync"
	"time"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

const noStop model.StopID = -1

// IDs gives the ids that an artifact holds as text.
type IDs struct {
	Stop func(model.StopID) string
	Line func(model.LineID) string
	Trip func(index.TripID) string
}

// Matcher finds one feed's runs and stops by their ids. It never changes, so goroutines may share it.
type Matcher struct {
	*index.Network
	start   time.Time      // time 0, in the network's zone
	prefix  string         // of the feed's ids in the artifact
	version string         // the feed's feed_version
	zone    *time.Location // in which the feed's times count

	stopIDs []string // per stop; empty for those of other feeds
	stops   map[string]model.StopID
	lines   map[string]model.LineID
	trips   map[string]int32         // a list of runs
	runs    model.Lists[index.RunID] // the trips of frequencies.txt share an id, and so a list

	starts func() map[lineStart][]index.RunID // listed when first asked for
}

// NewMatcher reads all the ids of a network, and keeps those with a prefix.
func NewMatcher(n *index.Network, start time.Time, ids IDs, prefix string) *Matcher {
	m := &Matcher{
		Network: n, start: start, prefix: prefix, zone: start.Location(),
		stops: byID(n.Meta.Stops, ids.Stop, prefix), lines: byID(n.Meta.Lines, ids.Line, prefix),
		trips: make(map[string]int32, n.Meta.Trips/max(len(n.Meta.Feeds), 1)),
	}
	for _, service := range n.Meta.Service {
		if service.Feed == strings.TrimSuffix(prefix, ":") {
			m.describeFeed(service)
		}
	}
	m.stopIDs = make([]string, n.Meta.Stops)
	for id, stop := range m.stops {
		m.stopIDs[stop] = id
	}
	lists := make([]int32, n.Meta.Trips) // per trip; list 0 takes those of other feeds, and those that are part of another
	for trip := range lists {
		if id, ok := strings.CutPrefix(ids.Trip(index.TripID(trip)), prefix); ok && !n.Copies.IsPart(index.TripID(trip)) {
			if lists[trip] = m.trips[id]; lists[trip] == 0 {
				lists[trip] = int32(len(m.trips) + 1)
				m.trips[id] = lists[trip]
			}
		}
	}
	t := &n.Timetable
	m.starts = sync.OnceValue(m.listStarts)
	m.runs = model.Group(len(m.trips)+1, func(add func(int, index.RunID)) {
		for route := range t.Runs.Len() {
			for run := range t.Runs.At(route) {
				if list := lists[t.RunTrip.At(t.Runs.Start(route)+run)]; list > 0 {
					add(int(list), index.RunID{Route: index.RouteID(route), Run: int32(run)})
				}
			}
		}
	})
	return m
}

func (m *Matcher) describeFeed(service index.Service) {
	m.version = service.Version
	if zone, err := time.LoadLocation(service.Zone); service.Zone != "" && err == nil { // older artifacts do not say
		m.zone = zone
	}
}

func byID[T ~int32](n int, id func(T) string, prefix string) map[string]T {
	all := map[string]T{}
	for i := range T(n) {
		if bare, ok := strings.CutPrefix(id(i), prefix); ok {
			all[bare] = i
		}
	}
	return all
}

// RunsOf returns the runs of a trip_id, without those that are parts of another.
func (m *Matcher) RunsOf(trip string) []index.RunID { return m.runs.At(int(m.trips[trip])) }

// sameStation reports whether two stops are one, or platforms of one station. Either may be noStop.
func (m *Matcher) sameStation(a, b model.StopID) bool {
	if a == noStop || b == noStop {
		return false
	}
	station := func(stop model.StopID) int { return int(m.Names.StopStation.At(int(m.Walking.StopVertex[stop]))) }
	return a == b || station(a) > 0 && station(a) == station(b)
}

// sequences returns the stop_sequence of each call of a trip, or nothing if they are not known.
func (m *Matcher) sequences(trip index.TripID) []uint32 {
	if len(m.Names.TripSequences) == 0 {
		return nil
	}
	return m.Names.Sequences.At(int(m.Names.TripSequences.At(int(trip))))
}
