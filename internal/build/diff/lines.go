package diff

import (
	"fmt"
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/model"
)

// Lines are the lines that differ. One that has only a new id is the same line, and one that nobody can board does not run.
type Lines struct {
	// Old and New count the lines that run on the sampled dates.
	Old int `json:"old"`
	New int `json:"new"`

	Added   []Line `json:"added"`
	Removed []Line `json:"removed"` // the busiest first
	Changed []Line `json:"changed"`
}

// Line is a line as the new artifact has it or, if it is removed, as the old one had.
type Line struct {
	ID   string `json:"id"`
	Name string `json:"name"`
	// OldTrips and NewTrips are summed over the sampled dates.
	OldTrips  int      `json:"old_trips"`
	NewTrips  int      `json:"new_trips"`
	LostStops int      `json:"lost_stops,omitempty"`
	Changes   []string `json:"changes,omitempty"` // of a changed line, in words
}

// running is a line that runs on some date, as the comparison sees it.
type running struct {
	line
	// paired means that it runs on a date that the other artifact has a match for. Only then can it be removed or added,
	// so the weekday lines are not lost when a build for Sunday follows one for Friday.
	paired bool
	// The rest is of the sampled dates.
	trips     int
	stops     map[stop]model.VertexID // by their place, since stops that share one cannot be told apart under new ids
	footprint int                     // the sum of the stops' coordinates, which tells namesakes apart whatever their ids
}

func (s *Survey) runningLines(dates []DatePair, of side) (lines []running, sampled int) {
	for _, l := range s.lines {
		r := running{line: l, stops: map[stop]model.VertexID{}}
		for _, route := range l.routes {
			r.add(route, s.stops, dates, of)
		}
		for place := range r.stops {
			r.footprint += int(place.point.Lat) + int(place.point.Lon)
		}
		if len(l.routes) > 0 {
			lines = append(lines, r)
		}
		if r.trips > 0 {
			sampled++
		}
	}
	return lines, sampled
}

func (r *running) add(route service, stops []stop, dates []DatePair, of side) {
	before := r.trips
	for _, p := range dates {
		trips := route.trips[p.day[of]]
		r.paired = r.paired || trips > 0
		if p.Sampled {
			r.trips += trips
		}
	}
	if r.trips > before {
		for _, v := range route.stops {
			r.stops[stops[v].place()] = v
		}
	}
}

func matchLines(old, next []running) []int {
	type key struct {
		id, name, agency string
		footprint        int
	}
	return match(old, next,
		func(l running) key { return key{id: l.id, name: l.name, footprint: l.footprint} },
		func(l running) key { return key{name: l.name, footprint: l.footprint} },
		func(l running) key { return key{id: l.id, name: l.name} },
		func(l running) key { return key{name: l.name, agency: l.agency} },
		func(l running) key { return key{id: l.id} })
}

func compareLines(oldSurvey, newSurvey *Survey, stopHeirs []int, dates []DatePair) Lines {
	old, oldCount := oldSurvey.runningLines(dates, oldSide)
	next, newCount := newSurvey.runningLines(dates, newSide)
	heirs := matchLines(old, next)
	c := Lines{Old: oldCount, New: newCount, Added: []Line{}, Removed: []Line{}, Changed: []Line{}}
	for i, j := range heirs {
		if j == gone && old[i].paired {
			c.Removed = append(c.Removed, Line{ID: old[i].id, Name: old[i].name, OldTrips: old[i].trips})
		}
		if j == gone {
			continue
		}
		if l := changesOf(old[i], next[j], newSurvey.stops, stopHeirs); len(l.Changes) > 0 {
			c.Changed = append(c.Changed, l)
		}
	}
	for _, j := range unmatched(heirs, len(next)) {
		if l := next[j]; l.paired {
			c.Added = append(c.Added, Line{ID: l.id, Name: l.name, NewTrips: l.trips})
		}
	}
	slices.SortStableFunc(c.Removed, func(a, b Line) int { return b.OldTrips - a.OldTrips })
	slices.SortStableFunc(c.Changed, func(a, b Line) int { return (a.NewTrips - a.OldTrips) - (b.NewTrips - b.OldTrips) })
	return c
}

func changesOf(old, next running, newStops []stop, stopHeirs []int) Line {
	kept := 0
	for place, v := range old.stops {
		if heir := stopHeirs[v]; heir != gone {
			place = newStops[heir].place()
		}
		if _, has := next.stops[place]; has {
			kept++
		}
	}
	l := Line{ID: next.id, Name: next.name, OldTrips: old.trips, NewTrips: next.trips, LostStops: len(old.stops) - kept}
	note := func(changed bool, format string, args ...any) {
		if changed {
			l.Changes = append(l.Changes, fmt.Sprintf(format, args...))
		}
	}
	note(old.name != next.name, "was called %s", old.name)
	note(old.trips != next.trips, "trips went from %d to %d", old.trips, next.trips)
	note(l.LostStops > 0, "lost %d of its %d stops", l.LostStops, len(old.stops))
	note(kept < len(next.stops), "gained %d of its %d stops", len(next.stops)-kept, len(next.stops))
	return l
}
