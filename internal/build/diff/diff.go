// Package diff says what has changed between two artifacts: their lines and stops, and the answers
// that they give to the same sample of trips and walks. docs/nightly.md has the method.
package diff

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
)

// ErrOld marks a failure that is the fault of the old artifact.
var ErrOld = errors.New("the old artifact cannot be read")

// Diff is what has changed from one artifact to another.
type Diff struct {
	OldChecksum string `json:"old_checksum"`
	NewChecksum string `json:"new_checksum"`

	Settings []Setting  `json:"settings"`
	Dates    []DatePair `json:"dates"`
	Lines    Lines      `json:"lines"`
	Stops    Stops      `json:"stops"`
	Trips    Travel     `json:"trips"`
	Walks    Travel     `json:"walks"`
	// ShiftHours is how much later the timetable as a whole now runs, if that is two hours or more either way.
	ShiftHours int `json:"shift_hours"`
}

// Setting is a setting of the build that has changed. A value is empty where it was not set.
type Setting struct {
	Key string `json:"key"`
	Old string `json:"old"`
	New string `json:"new"`
}

func (s Setting) String() string {
	switch {
	case s.Old == "":
		return fmt.Sprintf("%s is now %s", s.Key, s.New)
	case s.New == "":
		return fmt.Sprintf("%s is no longer %s", s.Key, s.Old)
	}
	return fmt.Sprintf("%s went from %s to %s", s.Key, s.Old, s.New)
}

// Compare travels through both artifacts. It maps one at a time, which bounds its memory.
// The same two artifacts always give the same result.
func Compare(ctx context.Context, old, next *Survey, threads int) (*Diff, error) {
	d := &Diff{
		OldChecksum: old.Checksum, NewChecksum: next.Checksum,
		Settings: compareSettings(old.settings, next.settings), Dates: pairDates(&old.Meta, &next.Meta),
	}
	heirs := matchStops(old.stops, next.stops)
	d.Stops = compareStops(old.stops, next.stops, heirs)
	d.Lines = compareLines(old, next, heirs, d.Dates)

	slots := slotsOf(old, next, d.Dates)
	d.ShiftHours = shiftHours(old, next, slots)

	sample := newSampler(old, next, heirs)
	trips, walks := sample.trips(slots), sample.walks()
	questions := slices.Concat(trips, walks)
	before, err := answer(ctx, old.path, questions, oldSide, threads)
	if err != nil {
		return nil, fmt.Errorf("%w: %w", ErrOld, err)
	}
	after, err := answer(ctx, next.path, questions, newSide, threads)
	if err != nil {
		return nil, err
	}
	d.Trips = compareAnswers(trips, before[:len(trips)], after[:len(trips)])
	d.Walks = compareAnswers(walks, before[len(trips):], after[len(trips):])
	d.SetPaths(old.path, next.path)
	return d, nil
}

// SetPaths writes the examples' commands for the places where the two artifacts will be found.
func (d *Diff) SetPaths(old, next string) {
	for _, examples := range [][]Example{d.Trips.Examples, d.Trips.BetterExamples, d.Walks.Examples, d.Walks.BetterExamples} {
		for i := range examples {
			e := &examples[i]
			e.OldCommand, e.Command = e.question.command(oldSide, old), e.question.command(newSide, next)
		}
	}
}

func compareSettings(old, next map[string]string) []Setting {
	all := maps.Clone(old)
	maps.Copy(all, next)
	changed := []Setting{}
	for _, key := range slices.Sorted(maps.Keys(all)) {
		if old[key] != next[key] {
			changed = append(changed, Setting{key, old[key], next[key]})
		}
	}
	return changed
}

// Shift describes ShiftHours in words.
func (d *Diff) Shift() string {
	if d.ShiftHours < 0 {
		return fmt.Sprintf("the whole timetable runs about %d hours earlier", -d.ShiftHours)
	}
	return fmt.Sprintf("the whole timetable runs about %d hours later", d.ShiftHours)
}

// Summary gives the outcome of the two samples in a few words.
func (d *Diff) Summary() string {
	return fmt.Sprintf("trip times change by %s; %d of %d trips and %d of %d walks are worse", d.Trips.Change(), d.Trips.Worse, d.Trips.Sampled, d.Walks.Worse, d.Walks.Sampled)
}
