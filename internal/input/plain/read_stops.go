package plain

import (
	"net/url"
	"slices"
	"strings"

	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// stopNumbers numbers the stops in order of their decoded ids.
type stopNumbers struct {
	ids     []string
	written map[string]model.StopID // by the ids as the files spell them
}

func numberStops(lists ...[]string) *stopNumbers {
	names := slices.Concat(lists...)
	s := &stopNumbers{written: map[string]model.StopID{}}
	for _, name := range names {
		s.ids = append(s.ids, decode(name))
	}
	slices.Sort(s.ids)
	s.ids = slices.Compact(s.ids)
	for _, name := range names {
		stop, _ := slices.BinarySearch(s.ids, decode(name))
		s.written[name] = model.StopID(stop)
	}
	return s
}

// decode undoes percent-encoding. An id in which % starts no escape was never encoded.
func decode(name string) string {
	if id, err := url.PathUnescape(name); err == nil {
		return id
	}
	return name
}

// find returns the stop that a name stands for. The street vertex @1 is not the stop written %401.
func (s *stopNumbers) find(name string) (model.StopID, bool) {
	if stop, ok := s.written[name]; ok || !strings.Contains(name, "%") {
		return stop, ok
	}
	stop, ok := slices.BinarySearch(s.ids, decode(name))
	return model.StopID(stop), ok
}

// all returns the stop for each name, which must be among those that were numbered.
func (s *stopNumbers) all(names []string) []model.StopID {
	stops := make([]model.StopID, len(names))
	for i, name := range names {
		stops[i] = s.written[name]
	}
	return stops
}

func (s *stopNumbers) list() []model.Stop {
	stops := make([]model.Stop, len(s.ids))
	for i, id := range s.ids {
		stops[i] = model.Stop{ID: id, Point: geo.Nowhere, Station: model.NoStation, Change: model.DefaultChange}
	}
	return stops
}
