package window

import (
	"slices"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/lanes"
	"github.com/hubwalk/hubwalk/internal/routing/scratch"
)

// table has a row of times for each stop, hub or target that has been reached: one for each departure.
// A time also holds for all earlier departures, so most of a row may stay model.Never.
type table struct {
	width  int
	rowOf  []int32         // per place: its row plus 1, or 0
	places []int32         // per row
	least  []model.Seconds // per row: the shortest travel time of any departure
	times  []model.Seconds

	never []model.Seconds // a new row
	steps []lanes.Step    // scratch
}

// reset costs as much as the table has rows, however many places there are.
func (t *table) reset(places, width int) {
	for _, place := range t.places {
		t.rowOf[place] = 0
	}
	if len(t.rowOf) < places {
		t.rowOf = make([]int32, places)
	}
	t.width, t.places, t.least, t.times = width, t.places[:0], t.least[:0], t.times[:0]
	t.never = scratch.Fill(t.never, width, model.Never)
}

func (t *table) row(i int) []model.Seconds { return t.times[i*t.width:][:t.width] }

// add makes the row of a place that has none.
func (t *table) add(place int32) {
	t.places, t.least, t.times = append(t.places, place), append(t.least, model.Never), append(t.times, t.never...)
	t.rowOf[place] = int32(len(t.places))
}

// lower notes that a departure reaches a place at a time.
func (t *table) lower(place int32, departure int, time model.Seconds) {
	if t.rowOf[place] == 0 {
		t.add(place)
	}
	i := int(t.rowOf[place] - 1)
	t.times[i*t.width+departure] = min(t.times[i*t.width+departure], time)
	t.least[i] = min(t.least[i], time-delay(departure))
}

// stepsTo returns the steps to some places from one with a shortest travel time, each with an extra time added.
// It ends at the first by which no departure takes less than limit.
func (t *table) stepsTo(list []index.Hub, least, extra, limit model.Seconds) []lanes.Step {
	steps := slices.Grow(t.steps[:0], len(list))[:len(list)]
	t.steps = steps
	for n, to := range list {
		time := to.Time + extra
		if least+time >= limit {
			return steps[:n]
		}
		if t.rowOf[to.ID] == 0 {
			t.add(int32(to.ID))
		}
		i := t.rowOf[to.ID] - 1
		t.least[i], steps[n] = min(t.least[i], least+time), lanes.Step{Row: i, Time: time}
	}
	return steps
}
