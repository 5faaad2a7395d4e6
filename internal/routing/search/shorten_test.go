package search

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/hubwalk/hubwalk/internal/artifact/hublist"
	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/testkit/networktest"
)

// plainWalk returns the walk before ride i, or after the last, or model.Never if the journey cannot be made there.
func plainWalk(q *Query, rides []Ride, i int, departure, arrival model.Seconds) model.Seconds {
	off, on := Event{Time: departure}, Event{Time: arrival + q.Slack}
	var barred index.Call
	if i > 0 {
		_, off = rides[i-1].Ends(q.Timetable)
		barred |= q.Timetable.Calls.At(int(rides[i-1].Route))[rides[i-1].Alight] & index.NoAlighting
	}
	if i < len(rides) {
		on, _ = rides[i].Ends(q.Timetable)
		barred |= q.Timetable.Calls.At(int(rides[i].Route))[rides[i].Board] & index.NoBoarding
	}
	var gap Gap
	switch i {
	case 0:
		gap = Gap{q.Access[on.Stop], q.Access[on.Stop]}
	case len(rides):
		gap = Gap{q.Egress[off.Stop], q.Egress[off.Stop]}
	default:
		gap = q.change(rides[i-1], rides[i], plainBetween(q.Labels, off.Stop, on.Stop))
	}
	if barred != 0 || off.Time+gap.Time+q.Slack > on.Time {
		return model.Never
	}
	return gap.Walk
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

// plainShorten tries every later boarding of each ride, and then every alighting.
func plainShorten(q *Query, rides []Ride) {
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
}

// randomJourney returns two rides, if they can be made.
func randomJourney(r *rand.Rand, q *Query) (rides []Ride, ok bool) {
	for range 2 {
		id := index.RouteID(r.IntN(q.Timetable.Calls.Len()))
		route := q.Timetable.Route(id)
		board := r.IntN(len(route.Calls) - 1)
		alight := board + 1 + r.IntN(len(route.Calls)-1-board)
		rides = append(rides, Ride{Route: id, Run: int32(r.IntN(len(route.Runs))), Board: int32(board), Alight: int32(alight)})
	}
	departure, arrival := q.Span(rides)
	return rides, !slices.ContainsFunc([]int{0, 1, 2}, func(i int) bool { return plainWalk(q, rides, i, departure, arrival) >= model.Never })
}

func TestShortenAgainstEveryStop(t *testing.T) {
	var trail Trail
	movedChanges := 0
	for seed := range uint64(120) {
		r := rand.New(rand.NewPCG(seed, 1))
		n := networktest.Pick(r, networktest.Random, networktest.Ruled)(seed).Index(t)
		q := &Query{
			Timetable: &n.Timetable, Labels: networktest.Pick(r, &n.Walking.Unrestricted, &n.Walking.Restricted),
			Slack: model.Seconds(r.IntN(2) * 30), Change: model.Seconds(r.IntN(2) * 60), WalkMustFit: r.IntN(4) == 0,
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
			walk := trail.Shorten(q, got)
			if plainShorten(q, want); !slices.Equal(got, want) || walk != trail.Walk(q, want) {
				t.Fatalf("seed %d: %v becomes %v with %d s on foot, want %v with %d s", seed, found, got, walk, want, trail.Walk(q, want))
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
