// Package searchtest makes requests on inline networks, for the tests of the packages of routing.
package searchtest

import (
	"fmt"
	"strings"
	"testing"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/access"
	"github.com/hubwalk/hubwalk/internal/routing/constraints"
	"github.com/hubwalk/hubwalk/internal/routing/lowerbound"
	"github.com/hubwalk/hubwalk/internal/routing/search"
	"github.com/hubwalk/hubwalk/internal/testkit/networktest"
)

// Choices is a town in which each way from A to Z is the best by some criterion.
const Choices = `
	walk A Z 7200
	walk A X 900
	walk B C 120
	trip slow A@8:05 Z@9:05
	trip express X@8:16 Z@8:40
	trip feeder1 A@8:00 B@8:10
	trip feeder2 A@8:30 B@8:40
	trip train1 C@8:15 Z@8:30
	trip train2 C@8:45 Z@9:00
`

// The journeys of Choices, as Town.Expect takes them.
const (
	OnFoot  = "on foot"
	Slow    = "A 8:05 Z 9:05"
	Express = "X 8:16 Z 8:40"
	First   = "A 8:00 B 8:10, C 8:15 Z 8:30"
	Second  = "A 8:30 B 8:40, C 8:45 Z 9:00"
)

// Town is a network as the searches see it, with unrestricted walking.
type Town struct {
	*search.Network
	Index *index.Network

	tb    testing.TB
	stops []model.Stop // by vertex
}

// Parse returns the town of a text that networktest.Parse reads.
func Parse(tb testing.TB, text string) *Town {
	tb.Helper()
	return New(tb, networktest.Parse(tb, text))
}

// New returns the town of a network.
func New(tb testing.TB, n *networktest.Network) *Town {
	tb.Helper()
	x := n.Index(tb)
	labels := &x.Walking.Unrestricted
	network := &search.Network{
		Timetable: &x.Timetable, Connections: &x.Connections, Labels: labels, Copies: &x.Copies,
		Rules: constraints.New(&x.Timetable, constraints.Walks{Labels: labels, NoThroughWalk: x.Walking.Terminals, HasSlack: true}),
	}
	if len(x.Landmarks.Stops) > 0 {
		network.Landmarks = &x.Landmarks
	}
	return &Town{Network: network, Index: x, tb: tb, stops: n.Timetable.Places.Stops}
}

// Clock returns a time of the first date.
func Clock(hour, minute int) model.Seconds { return model.Seconds(3600*hour + 60*minute) }

// Name returns the id of a stop.
func (t *Town) Name(stop model.StopID) string { return t.stops[t.Index.Walking.StopVertex[stop]].ID }

// Stop returns the stop of an id.
func (t *Town) Stop(name string) model.StopID {
	t.tb.Helper()
	for stop := range model.StopID(len(t.stops)) {
		if t.Name(stop) == name {
			return stop
		}
	}
	t.tb.Fatalf("the town has no stop %s", name)
	return 0
}

// Request returns one between two stops, with a change time of a minute and a limit of a day.
func (t *Town) Request(from, to string, at model.Seconds) *search.Request {
	t.tb.Helper()
	var origin, destination access.End
	planner := access.NewPlanner(&t.Index.Walking)
	planner.From(&origin, access.Place{Stops: []model.StopID{t.Stop(from)}})
	planner.To(&destination, access.Place{Stops: []model.StopID{t.Stop(to)}})
	return &search.Request{
		Network: t.Network, At: at, Limit: model.Day, Change: 60, MaxRides: search.AnyRides, MaxWalk: model.Never,
		Access: planner.Access(nil, &origin, false, model.Never), Egress: planner.Egress(nil, &destination, false, model.Never),
		Direct: planner.Direct(&origin, &destination, false), Origin: origin.Stops,
	}
}

// NoBounds returns lower bounds of 0.
func (t *Town) NoBounds() lowerbound.Both {
	var ahead, behind lowerbound.Landmarks
	return lowerbound.Both{Ahead: ahead.None(t.Network), Behind: behind.None(t.Network)}
}

// Text describes a journey by where and when each ride starts and ends.
func (t *Town) Text(rides []search.Ride) string {
	if len(rides) == 0 {
		return OnFoot
	}
	event := func(e search.Event) string {
		return fmt.Sprintf("%s %d:%02d", t.Name(e.Stop), e.Time/3600, e.Time/60%60)
	}
	var texts []string
	for _, ride := range rides {
		board, alight := ride.Ends(t.Timetable)
		text := event(board) + " " + event(alight)
		if ride.Seated {
			text = "seated " + text
		}
		texts = append(texts, text)
	}
	return strings.Join(texts, ", ")
}

// Expect fails the test unless a search has found just some journeys, in order.
func (t *Town) Expect(what string, found *search.Journeys, err error, want ...string) {
	t.tb.Helper()
	var got []string
	for i := range found.Len() {
		got = append(got, t.Text(found.At(i)))
	}
	if err != nil || strings.Join(got, "\n") != strings.Join(want, "\n") {
		t.tb.Errorf("%s: got %q and the error %v, want %q", what, got, err, want)
	}
}

// Case is a request from A to Z in Choices, and its answer.
type Case struct {
	Rows   string                // added to the town
	Change func(*search.Request) // made to the request, which leaves at 8:00
	Want   []string
}

// ArriveBy returns a Change that turns a request backward, from a time.
func ArriveBy(at model.Seconds) func(*search.Request) {
	return func(r *search.Request) { r.At, r.Backward = at, true }
}

// Run tries some cases. The search returns its journeys in found.
func Run(t *testing.T, cases map[string]Case, run func(town *Town, r *search.Request, found *search.Journeys) error) {
	t.Helper()
	for name, c := range cases {
		town := Parse(t, Choices+c.Rows)
		r := town.Request("A", "Z", Clock(8, 0))
		if c.Change != nil {
			c.Change(r)
		}
		var found search.Journeys
		err := run(town, r, &found)
		town.Expect(name, &found, err, c.Want...)
	}
}
