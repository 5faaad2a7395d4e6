package indexer

import (
	"github.com/hubwalk/hubwalk/internal/artifact/hublist"
	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/graph"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// stride is how far measure advances at a time. A longer one leaves more nodes twice, and a shorter one looks for them more often.
const stride = 4 * index.Minute

// idealNetwork is the network in which nobody waits, in one direction of time.
// Its nodes are the stops, and two for each station that a rule names.
type idealNetwork struct {
	steps       graph.Graph // all but the walks
	walks       index.Labeling
	nodes, hubs frontier

	// Those to leave now.
	dueNodes []model.Arc
	dueHubs  []index.Hub
}

// frontier holds the least time so far of some nodes or hubs, and that at which each was last left.
type frontier struct{ time, left []model.Seconds }

// idealSteps lists all that may be faster than a walk: each ride from a call to the next, each stay-seated transfer and each stated time.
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
			if rule.Constraint.States() {
				add(site, entrance(int(rule.Site)), model.Seconds(rule.Constraint))
			}
		}
	}
	return steps, 2*sites - stops
}

func newIdealNetwork(walks index.Labeling, nodes int, steps []model.Edge, backward bool) *idealNetwork {
	return &idealNetwork{
		walks: walks, nodes: newFrontier(hublist.Padded(nodes)), hubs: newFrontier(walks.Hubs()),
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

// measure finds the least times from a stop. It has no priority queue, so that a hub's list is one vector minimum.
func (n *idealNetwork) measure(from model.StopID) {
	n.nodes.reset()
	n.hubs.reset()
	n.nodes.time[from] = 0
	for limit := stride; ; limit += stride {
		n.dueNodes, n.dueHubs = n.dueNodes[:0], n.dueHubs[:0]
		next := n.nodes.take(limit, n.addNode)
		n.leaveNodes(limit)
		next = min(next, n.hubs.take(limit, n.addHub))
		hublist.Relax(n.nodes.time, &n.walks.In.Stops, n.dueHubs, model.Never)
		if len(n.dueNodes)+len(n.dueHubs) == 0 {
			if next >= model.Never {
				return
			}
			limit = next
		}
	}
}

func (n *idealNetwork) addNode(node int, time model.Seconds) {
	n.dueNodes = append(n.dueNodes, model.Arc{To: model.VertexID(node), Time: time})
}

func (n *idealNetwork) addHub(hub int, time model.Seconds) {
	n.dueHubs = append(n.dueHubs, index.Hub{ID: index.HubID(hub), Time: time})
}

// leaveNodes takes the steps from the nodes that are due, and on from there up to a limit, and their walks to the hubs.
func (n *idealNetwork) leaveNodes(limit model.Seconds) {
	f := &n.nodes
	for i := 0; i < len(n.dueNodes); i++ { //nolint:intrange // it grows meanwhile
		node := n.dueNodes[i]
		for _, arc := range n.steps.At(int(node.To)) {
			if time := node.Time + arc.Time; time < f.time[arc.To] {
				if f.time[arc.To] = time; time < limit {
					f.left[arc.To] = time
					n.addNode(int(arc.To), time)
				}
			}
		}
	}
	for _, node := range n.dueNodes {
		if int(node.To) < n.walks.Out.Hubs.Len() && node.Time == f.time[node.To] {
			for _, hub := range n.walks.Out.Hubs.At(int(node.To)) {
				n.hubs.time[hub.ID] = min(n.hubs.time[hub.ID], node.Time+hub.Time)
			}
		}
	}
}

func newFrontier(size int) frontier {
	return frontier{time: make([]model.Seconds, size), left: make([]model.Seconds, size)}
}

func (f *frontier) reset() {
	for i := range f.time {
		f.time[i], f.left[i] = model.Never, model.Never
	}
}

// take leaves those that have improved to below a limit. It returns the least time of the others that have improved.
func (f *frontier) take(limit model.Seconds, leave func(int, model.Seconds)) (next model.Seconds) {
	next = model.Never
	left := f.left[:len(f.time)]
	for i, time := range f.time {
		switch {
		case time == left[i]:
		case time < limit:
			left[i] = time
			leave(i, time)
		default:
			next = min(next, time)
		}
	}
	return next
}
