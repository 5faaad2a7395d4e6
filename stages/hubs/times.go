package hubs

import (
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/model"
)

// A timeTable holds a time for each vertex or hub, model.Never at first. A reset costs only what was set.
type timeTable struct {
	at  []model.Seconds
	set []model.VertexID
}

func newTimeTable(n int) *timeTable {
	return &timeTable{at: unreached(n)}
}

func unreached(n int) []model.Seconds { return slices.Repeat([]model.Seconds{model.Never}, n) }

func (t *timeTable) reset() {
	for _, v := range t.set {
		t.at[v] = model.Never
	}
	t.set = t.set[:0]
}

// improve lowers the time of v, and reports whether it did.
func (t *timeTable) improve(v model.VertexID, time model.Seconds) bool {
	if time >= t.at[v] {
		return false
	}
	if t.at[v] == model.Never {
		t.set = append(t.set, v)
	}
	t.at[v] = time
	return true
}

// load makes the table hold a label and nothing else.
func (t *timeTable) load(label []model.Arc) {
	t.reset()
	for _, entry := range label {
		t.improve(entry.To, entry.Time)
	}
}

// covers reports whether a hub that the table shares with label gives a path that takes no longer than time.
func (t *timeTable) covers(label []model.Arc, time model.Seconds) bool {
	at := t.at
	// The last hubs are the nearest, and the likeliest to be on the path.
	for i := len(label) - 1; i >= 0; i-- {
		if at[label[i].To]+label[i].Time <= time {
			return true
		}
	}
	return false
}
