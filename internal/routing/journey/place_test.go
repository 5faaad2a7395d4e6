package journey

import (
	"cmp"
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

// merit is what a placement of changes is judged by.
type merit struct {
	effort   int           // ten times the walk, plus the time on board
	tightest model.Seconds // the least time to spare at a change
}

func (m merit) compare(other merit) int {
	return cmp.Or(cmp.Compare(m.effort, other.effort), cmp.Compare(other.tightest, m.tightest))
}

// meritOf returns that of a journey, if it can be made with just some departure and arrival.
func meritOf(q *search.Request, rides []search.Ride, departure, arrival model.Seconds) (m merit, ok bool) {
	leaves, arrives := q.Span(rides)
	m.tightest, ok = model.Never, leaves == departure && arrives == arrival
	for i := 0; i <= len(rides) && ok; i++ {
		walk := plainWalk(q, rides, i, departure, arrival)
		m.effort, ok = m.effort+10*int(walk), walk < model.Never
	}
	for i, ride := range rides {
		on, off := ride.Ends(q.Timetable)
		m.effort += int(off.Time - on.Time)
		if i > 0 && ok {
			_, before := rides[i-1].Ends(q.Timetable)
			needs := gap(q, rides[i-1], ride, plainBetween(q.Labels, before.Stop, on.Stop)).Time + q.Slack
			m.tightest = min(m.tightest, on.Time-before.Time-needs)
		}
	}
	return m, ok
}

// bestMerit tries every way to get on and off the rides from one on.
func bestMerit(q *search.Request, rides []search.Ride, i int, departure, arrival model.Seconds, best merit) merit {
	if i == len(rides) {
		if m, ok := meritOf(q, rides, departure, arrival); ok && m.compare(best) < 0 {
			return m
		}
		return best
	}
	ride := &rides[i]
	calls := int32(len(q.Timetable.Calls.At(int(ride.Route))))
	for ride.Board = 0; ride.Board < calls; ride.Board++ {
		for ride.Alight = ride.Board + 1; ride.Alight < calls; ride.Alight++ {
			if plainWalk(q, rides[:i+1], i, departure, arrival) < model.Never {
				best = bestMerit(q, rides, i+1, departure, arrival, best)
			}
		}
	}
	return best
}

func TestPlaceChangesAgainstEveryPlacement(t *testing.T) {
	var tracer Tracer
	lessEffort, moreTime := 0, 0
	for seed := range uint64(30) {
		r := rand.New(rand.NewPCG(seed, 2))
		n := networktest.Pick(r, networktest.Grid, networktest.Paired)(t, seed).Index(t)
		labels := &n.Walking.Unrestricted
		rules := constraints.New(&n.Timetable, constraints.Walks{Labels: labels, MustFit: r.IntN(4) == 0})
		q := &search.Request{
			Network: &search.Network{Timetable: &n.Timetable, Labels: labels, Rules: rules},
			Slack:   model.Seconds(r.IntN(2) * 30), Change: model.Seconds(r.IntN(2) * 60), MaxWalk: model.Never,
		}
		for range hublist.Padded(n.Meta.Stops) {
			q.Access, q.Egress = append(q.Access, model.Seconds(r.IntN(5)*60)), append(q.Egress, model.Seconds(r.IntN(5)*60))
		}
		for range 2000 {
			found := randomRides(r, q.Timetable, 1+r.IntN(3))
			departure, arrival := q.Span(found)
			before, ok := meritOf(q, found, departure, arrival)
			if !ok {
				continue
			}
			placed := slices.Clone(found)
			tracer.PlaceChanges(q, placed)
			want := bestMerit(q, slices.Clone(found), 0, departure, arrival, before)
			if got, ok := meritOf(q, placed, departure, arrival); !ok || got != want {
				t.Fatalf("seed %d: %v becomes %v, with %+v; the best has %+v", seed, found, placed, got, want)
			}
			if want.effort < before.effort && len(found) == 3 {
				lessEffort++
			}
			if want.effort == before.effort && want.tightest > before.tightest {
				moreTime++
			}
		}
	}
	if lessEffort < 20 || moreTime < 3 {
		t.Errorf("only %d journeys of three rides could save effort, and %d gain just time", lessEffort, moreTime)
	}
}

func randomRides(r *rand.Rand, t *index.Timetable, count int) (rides []search.Ride) {
	for range count {
		id := index.RouteID(r.IntN(t.Calls.Len()))
		route := t.Route(id)
		board := r.IntN(len(route.Calls) - 1)
		alight := board + 1 + r.IntN(len(route.Calls)-1-board)
		rides = append(rides, search.Ride{Route: id, Run: int32(r.IntN(len(route.Runs))), Board: int32(board), Alight: int32(alight)})
	}
	return rides
}
