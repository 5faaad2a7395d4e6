package indexer

import (
	"slices"
	"sync"

	"github.com/hubwalk/hubwalk/internal/artifact/hublist"
	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/artifact/landmark"
	"github.com/hubwalk/hubwalk/internal/base/graph"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// idealNetwork is the network in which nobody waits, in one direction of time.
// Its nodes are the stops, two for each station that a rule names, and from firstHub on the hubs.
type idealNetwork struct {
	steps    graph.Graph // all but the walks
	walks    index.Labeling
	firstHub model.VertexID

	time  []model.Seconds // per node: the result of measure
	queue graph.Queue
}

// landmarks chooses each landmark as far as can be from those before it, among the stops that have journeys
// to the busiest stop and back.
func landmarks(walks *index.Labeling, t *index.Timetable) (l index.Landmarks) {
	stops := len(t.Change)
	if stops == 0 {
		return l
	}
	steps, nodes := idealSteps(t)
	from := newIdealNetwork(*walks, nodes, steps, false)
	to := newIdealNetwork(walks.Reversed(), nodes, steps, true)
	l.Stops, l.Hubs = make(landmark.Table, landmark.Blocks(stops)), make(landmark.Table, landmark.Blocks(walks.Hubs()))
	next, apart := busiestStop(t), slices.Repeat([]model.Seconds{model.Never}, stops)
	for i := -1; i < landmark.Potentials/2; i++ {
		var both sync.WaitGroup
		both.Go(func() { from.measure(next) })
		to.measure(next)
		both.Wait()
		if i >= 0 {
			to.store(&l, 2*i, 0)
			from.store(&l, 2*i+1, landmark.Most)
		}
		for stop := range apart {
			if roundTrip := from.time[stop] + to.time[stop]; roundTrip >= model.Never {
				apart[stop] = 0
			} else {
				apart[stop] = min(apart[stop], roundTrip)
			}
		}
		next = model.StopID(slices.Index(apart, slices.Max(apart)))
	}
	return l
}

func busiestStop(t *index.Timetable) (busiest model.StopID) {
	for stop := range t.Visits.Len() {
		if len(t.Visits.At(stop)) > len(t.Visits.At(int(busiest))) {
			busiest = model.StopID(stop)
		}
	}
	return busiest
}

// idealSteps lists all that may be faster than a walk: each ride from a call to the next, each joint and each stated time.
func idealSteps(t *index.Timetable) (steps []model.Edge, nodes int) {
	add := func(from, to int, time model.Seconds) {
		steps = append(steps, model.Edge{From: model.VertexID(from), To: model.VertexID(to), Time: time})
	}
	for ride := range t.FastestRides() {
		add(int(ride.From), int(ride.To), ride.Time)
	}
	// A station is a node to leave by, numbered as its site, and one to enter by. One for both would join its stops.
	stops, sites := len(t.Change), max(t.Rules.Stops.Len(), len(t.Change))
	entrance := func(site int) int {
		if site < stops {
			return site
		}
		return site + sites - stops
	}
	for site := range t.Rules.Stops.Len() {
		for _, stop := range t.Rules.Stops.At(site) {
			add(int(stop), site, 0)
			add(entrance(site), int(stop), 0)
		}
		for _, rule := range t.Rules.Alighting.Rules.At(site) {
			if rule.Ruling.States() {
				add(site, entrance(int(rule.Site)), model.Seconds(rule.Ruling))
			}
		}
	}
	return steps, 2*sites - stops
}

func newIdealNetwork(walks index.Labeling, nodes int, steps []model.Edge, backward bool) *idealNetwork {
	return &idealNetwork{
		walks: walks, firstHub: model.VertexID(nodes), time: make([]model.Seconds, nodes+walks.Hubs()),
		steps: model.Group(nodes, func(add func(int, model.Arc)) {
			for _, step := range steps {
				if backward {
					step.From, step.To = step.To, step.From
				}
				add(int(step.From), model.Arc{To: step.To, Time: step.Time})
			}
		}),
	}
}

// measure is Dijkstra's algorithm from a stop.
func (n *idealNetwork) measure(from model.StopID) {
	for node := range n.time {
		n.time[node] = model.Never
	}
	for n.reach(model.VertexID(from), 0); len(n.queue) > 0; {
		if node, time := n.queue.Pop(); time == n.time[node] {
			n.leave(node, time)
		}
	}
}

func (n *idealNetwork) leave(node model.VertexID, time model.Seconds) {
	if node >= n.firstHub {
		for e := range hublist.Entries(n.walks.In.Stops.At(int(node - n.firstHub))) {
			n.reach(model.VertexID(e.Stop), time+e.Time)
		}
		return
	}
	for _, arc := range n.steps.At(int(node)) {
		n.reach(arc.To, time+arc.Time)
	}
	if int(node) < n.walks.Out.Hubs.Len() {
		for _, hub := range n.walks.Out.Hubs.At(int(node)) {
			n.reach(n.firstHub+model.VertexID(hub.ID), time+hub.Time)
		}
	}
}

func (n *idealNetwork) reach(node model.VertexID, time model.Seconds) {
	if time < n.time[node] {
		n.time[node] = time
		n.queue.Push(node, time)
	}
}

// store makes a potential of the last measure.
func (n *idealNetwork) store(l *index.Landmarks, potential int, flip landmark.Least) {
	for stop, time := range n.time[:n.walks.Out.Hubs.Len()] {
		*l.Stops.At(stop, potential) = landmark.Cap(time) ^ flip
	}
	for hub, time := range n.time[n.firstHub:] {
		*l.Hubs.At(hub, potential) = landmark.Cap(time) ^ flip
	}
}
