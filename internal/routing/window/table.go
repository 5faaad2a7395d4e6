package window

import (
	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/lanes"
	"github.com/hubwalk/hubwalk/internal/routing/scratch"
)

// table has a row of times for each stop, hub or target that has been reached: one for each departure.
// A time also holds for all earlier departures, so most of a row may stay model.Never.
type table struct {
	width  int
	rowOf  []int32         // per place. Row 0 is that of all who have not been reached.
	places []int32         // per row
	least  []model.Seconds // per row: no departure's travel time is shorter
	times  []model.Seconds

	steps []lanes.Step // scratch
}

// reset costs as much as the table has rows, however many places there are.
func (t *table) reset(places, width int) {
	for _, place := range t.places[min(len(t.places), 1):] {
		t.rowOf[place] = 0
	}
	if len(t.rowOf) < places {
		t.rowOf = make([]int32, places)
	}
	t.width, t.places, t.least = width, append(t.places[:0], -1), append(t.least[:0], model.Never)
	t.times = scratch.Fill(t.times, width, model.Never)
}

// rows returns the number of rows, of which the first is no place's.
func (t *table) rows() int { return len(t.places) }

func (t *table) row(i int) []model.Seconds { return t.times[i*t.width:][:t.width] }

// reach returns the row of a place, which it makes if there is none.
func (t *table) reach(place int32) int {
	if t.rowOf[place] == 0 {
		t.add(place)
	}
	return int(t.rowOf[place])
}

func (t *table) add(place int32) {
	t.rowOf[place] = int32(len(t.places))
	t.places, t.least, t.times = append(t.places, place), append(t.least, model.Never), append(t.times, t.row(0)...)
}

// lower notes that a departure reaches a place at a time.
func (t *table) lower(place int32, departure int, time model.Seconds) {
	i := t.reach(place)
	t.times[i*t.width+departure] = min(t.times[i*t.width+departure], time)
	t.least[i] = min(t.least[i], time-delay(departure))
}

// stepsTo returns the steps to some places from one with a shortest travel time, each with an extra time added.
// It ends at the first by which no departure takes less than limit.
func (t *table) stepsTo(list []index.Hub, least, extra, limit model.Seconds) []lanes.Step {
	t.steps = scratch.Sized(t.steps, len(list))
	steps := t.steps
	for n, to := range list {
		time := to.Time + extra
		if least+time >= limit {
			return steps[:n]
		}
		i := t.reach(int32(to.ID))
		t.least[i], steps[n] = min(t.least[i], least+time), lanes.Step{Row: int32(i), Time: time}
	}
	return steps
}
