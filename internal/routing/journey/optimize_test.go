package journey

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/hubwalk/hubwalk/internal/artifact/hublist"
	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/constraints"
	"github.com/hubwalk/hubwalk/internal/routing/search"
	"github.com/hubwalk/hubwalk/internal/testkit/networktest"
)

// plainWalk returns the walk before ride i, or after the last, or model.Never if the journey cannot be made there.
func plainWalk(q *search.Request, rides []search.Ride, i int, departure, arrival model.Seconds) model.Seconds {
	off, on := search.Event{Time: departure}, search.Event{Time: arrival + q.Slack}
	var barred index.Call
	if i > 0 {
		_, off = rides[i-1].Ends(q.Timetable)
		barred |= q.Timetable.Calls.At(int(rides[i-1].Route))[rides[i-1].Alight] & index.NoAlighting
	}
	if i < len(rides) {
		on, _ = rides[i].Ends(q.Timetable)
		barred |= q.Timetable.Calls.At(int(rides[i].Route))[rides[i].Board] & index.NoBoarding
	}
	var need constraints.Gap
	switch i {
	case 0:
		need = constraints.Gap{Time: q.Access[on.Stop], Walk: q.Access[on.Stop]}
	case len(rides):
		need = constraints.Gap{Time: q.Egress[off.Stop], Walk: q.Egress[off.Stop]}
	default:
		need = gap(q, rides[i-1], rides[i], plainBetween(q.Labels, off.Stop, on.Stop))
	}
	if barred != 0 || off.Time+need.Time+q.Slack > on.Time {
		return model.Never
	}
	return need.Walk
}

func plainBetween(labels *index.Labeling, from, to model.StopID) model.Seconds {
	walk := model.Never
	for _, out := range labels.Out.Hubs.At(int(from)) {
		for _, in := range labels.In.Hubs.At(int(to)) {
			if in.ID == out.ID {
				walk = min(walk, out.Time+in.Time)
			}
		}
	}
	return walk
}

// plainOptimize tries every later boarding of each ride, and then every alighting.
func plainOptimize(q *search.Request, rides []search.Ride) {
	departure, arrival := q.Span(rides)
	move := func(position *int32, first, end int32, walk int) {
		chosen, best := *position, model.Never
		for *position = first; *position < end; *position++ {
			if time := plainWalk(q, rides, walk, departure, arrival); time < best {
				chosen, best = *position, time
			}
		}
		*position = chosen
	}
	for i := range rides {
		move(&rides[i].Board, rides[i].Board, rides[i].Alight, i)
	}
	for i, ride := range rides {
		move(&rides[i].Alight, ride.Board+1, int32(len(q.Timetable.Calls.At(int(ride.Route)))), i+1)
	}
	SkipLoops(q.Timetable, rides)
}

// randomJourney returns two rides, if they can be made.
func randomJourney(r *rand.Rand, q *search.Request) (rides []search.Ride, ok bool) {
	rides = randomRides(r, q.Timetable, 2)
	departure, arrival := q.Span(rides)
	return rides, !slices.ContainsFunc([]int{0, 1, 2}, func(i int) bool { return plainWalk(q, rides, i, departure, arrival) >= model.Never })
}

func TestOptimizeTransfersAgainstEveryStop(t *testing.T) {
	var tracer Tracer
	movedChanges := 0
	for seed := range uint64(120) {
		r := rand.New(rand.NewPCG(seed, 1))
		n := networktest.Pick(r, networktest.Random, networktest.Ruled)(seed).Index(t)
		labels := networktest.Pick(r, &n.Walking.Unrestricted, &n.Walking.Restricted)
		rules := constraints.New(&n.Timetable, constraints.Walks{Labels: labels, MustFit: r.IntN(4) == 0})
		q := &search.Request{
			Network: &search.Network{Timetable: &n.Timetable, Labels: labels, Rules: rules},
			Slack:   model.Seconds(r.IntN(2) * 30), Change: model.Seconds(r.IntN(2) * 60),
		}
		for range hublist.Padded(n.Meta.Stops) {
			q.Access, q.Egress = append(q.Access, model.Seconds(r.IntN(5)*60)), append(q.Egress, model.Seconds(r.IntN(5)*60))
		}
		for range min(q.Timetable.Calls.Len(), 1) * 1000 {
			found, ok := randomJourney(r, q)
			if !ok {
				continue
			}
			got, want := slices.Clone(found), slices.Clone(found)
			walk := tracer.OptimizeTransfers(q, got)
			if plainOptimize(q, want); !slices.Equal(got, want) || walk != tracer.Walk(q, want) {
				t.Fatalf("seed %d: %v becomes %v with %d s on foot, want %v with %d s", seed, found, got, walk, want, tracer.Walk(q, want))
			}
			if got[0].Alight != found[0].Alight && got[1].Board != found[1].Board {
				movedChanges++
			}
		}
	}
	if movedChanges < 100 {
		t.Errorf("only %d changes moved at both ends", movedChanges)
	}
}
