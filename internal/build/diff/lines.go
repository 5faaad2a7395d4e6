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
	OldTrips int      `json:"old_trips"`
	NewTrips int      `json:"new_trips"`
	Changes  []string `json:"changes,omitempty"` // of a changed line, in words
}

func matchLines(old, next []line) []int {
	return match(old, next,
		func(l line) [2]string { return [2]string{l.id, l.name} },
		func(l line) [2]string { return [2]string{l.agency, l.name} },
		func(l line) [2]string { return [2]string{l.name} },
		func(l line) [2]string { return [2]string{l.id} })
}

// days are some days of one artifact.
type days struct{ paired, sampled []int }

func (l line) tripsOn(days []int) (trips int) {
	for _, day := range days {
		trips += l.trips[day]
	}
	return trips
}

func (l line) runs() bool { return len(l.stops) > 0 }

// compareLines takes a line for removed or added only if it runs on a date that the other artifact has a match for.
// So the weekday lines are not lost when a build for Sunday follows one for Friday.
func compareLines(old, next []line, stopHeirs []int, dates []DatePair) Lines {
	var oldDays, newDays days
	for _, p := range dates {
		oldDays.paired, newDays.paired = append(oldDays.paired, p.oldDay), append(newDays.paired, p.newDay)
		if p.Sampled {
			oldDays.sampled, newDays.sampled = append(oldDays.sampled, p.oldDay), append(newDays.sampled, p.newDay)
		}
	}
	idle := func(l line) bool { return !l.runs() }
	old, next = slices.DeleteFunc(slices.Clone(old), idle), slices.DeleteFunc(slices.Clone(next), idle)
	heirs := matchLines(old, next)

	c := Lines{Old: running(old, oldDays.sampled), New: running(next, newDays.sampled), Added: []Line{}, Removed: []Line{}, Changed: []Line{}}
	for i, j := range heirs {
		l := Line{ID: old[i].id, Name: old[i].name, OldTrips: old[i].tripsOn(oldDays.sampled)}
		if j != gone {
			l.ID, l.Name, l.NewTrips = next[j].id, next[j].name, next[j].tripsOn(newDays.sampled)
			l.describeChanges(old[i], next[j], stopHeirs)
		}
		switch {
		case len(l.Changes) > 0:
			c.Changed = append(c.Changed, l)
		case j == gone && old[i].tripsOn(oldDays.paired) > 0:
			c.Removed = append(c.Removed, l)
		}
	}
	for _, j := range unmatched(heirs, len(next)) {
		if l := next[j]; l.tripsOn(newDays.paired) > 0 {
			c.Added = append(c.Added, Line{ID: l.id, Name: l.name, NewTrips: l.tripsOn(newDays.sampled)})
		}
	}
	slices.SortStableFunc(c.Removed, func(a, b Line) int { return b.OldTrips - a.OldTrips })
	slices.SortStableFunc(c.Changed, func(a, b Line) int { return (a.NewTrips - a.OldTrips) - (b.NewTrips - b.OldTrips) })
	return c
}

func running(lines []line, days []int) (count int) {
	for _, l := range lines {
		if l.tripsOn(days) > 0 {
			count++
		}
	}
	return count
}

func (l *Line) describeChanges(old, next line, stopHeirs []int) {
	kept := 0
	for stop := range old.stops {
		if next.stops[model.VertexID(stopHeirs[stop])] {
			kept++
		}
	}
	note := func(changed bool, format string, args ...any) {
		if changed {
			l.Changes = append(l.Changes, fmt.Sprintf(format, args...))
		}
	}
	note(old.name != next.name, "was called %s", old.name)
	note(l.OldTrips != l.NewTrips, "trips went from %d to %d", l.OldTrips, l.NewTrips)
	note(kept < len(old.stops), "lost %d of its %d stops", len(old.stops)-kept, len(old.stops))
	note(kept < len(next.stops), "gained %d of its %d stops", len(next.stops)-kept, len(next.stops))
}
