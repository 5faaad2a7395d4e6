package window

import (
	"cmp"
	"slices"
	"sync"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/artifact/streets"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/access"
)

// TargetID numbers the targets.
type TargetID int32

// Target is a place on a walking graph.
type Target struct {
	ID TargetID
	access.Place
}

// Targets are some places on one walking graph, prepared for the searches in one direction. Goroutines may share them.
type Targets struct {
	walking *index.Walking
	anchors map[TargetID]streets.Anchor // of the points
	stops   []targetStop

	// points has a list for each hub, and after those for each other vertex in the label of a point.
	points   inverse
	vertices map[model.VertexID]index.HubID
	// The lists of the other targets are seldom needed, and so are made on demand.
	unrestricted, restricted func() *inverse
}

// targetStop is a stop that a target stands for.
type targetStop struct {
	target TargetID
	stop   model.StopID
}

// inverse has, for each hub, the targets whose label holds it, in order of time at the graph's own pace.
// Its entries look like those of a label, with a TargetID for an ID, so that one code takes both hops.
type inverse = model.Lists[index.Hub]

// NewTargets prepares some places, with a planner for their graph.
func NewTargets(w *index.Walking, planner *access.Planner, places []Target, backward bool) *Targets {
	t := &Targets{walking: w, anchors: map[TargetID]streets.Anchor{}, vertices: map[model.VertexID]index.HubID{}}
	label := planner.To
	if backward {
		label = planner.From
	}
	var end access.End
	var points []TargetID
	var labels model.Lists[index.Hub]
	for _, place := range places {
		for _, stop := range place.Stops {
			t.stops = append(t.stops, targetStop{place.ID, stop})
		}
		if !place.IsPoint() {
			continue
		}
		label(&end, place.Place)
		for _, v := range end.Vertices() {
			labels.Items = append(labels.Items, index.Hub{ID: t.makeList(v.To), Time: v.Time})
		}
		labels.Add()
		points, t.anchors[place.ID] = append(points, place.ID), place.Point
	}
	t.points = invert(w.Unrestricted.Hubs()+len(t.vertices), len(points), func(i int) (TargetID, []index.Hub) { return points[i], labels.At(i) })
	t.unrestricted = sync.OnceValue(func() *inverse { return t.invertStops(oriented(&w.Unrestricted, backward)) })
	t.restricted = sync.OnceValue(func() *inverse { return t.invertStops(oriented(&w.Restricted, backward)) })
	return t
}

func oriented(labels *index.Labeling, backward bool) index.Labeling {
	if backward {
		return labels.Reversed()
	}
	return *labels
}

// listOf returns which list of points is a vertex's, if any.
func (t *Targets) listOf(v model.VertexID) (list index.HubID, ok bool) {
	if hub := t.walking.VertexHub.At(int(v)); hub > 0 {
		return index.HubID(hub - 1), true
	}
	list, ok = t.vertices[v]
	return list, ok
}

func (t *Targets) makeList(v model.VertexID) index.HubID {
	list, ok := t.listOf(v)
	if !ok {
		list = index.HubID(t.walking.Unrestricted.Hubs() + len(t.vertices))
		t.vertices[v] = list
	}
	return list
}

func (t *Targets) invertStops(labels index.Labeling) *inverse {
	return new(invert(labels.Hubs(), len(t.stops), func(i int) (TargetID, []index.Hub) {
		return t.stops[i].target, labels.In.Hubs.At(int(t.stops[i].stop))
	}))
}

// invert turns some labels into the lists of their hubs.
func invert(hubs, labels int, labelOf func(int) (TargetID, []index.Hub)) inverse {
	lists := model.Group(hubs, func(add func(int, index.Hub)) {
		for i := range labels {
			target, label := labelOf(i)
			for _, hub := range label {
				add(int(hub.ID), index.Hub{ID: index.HubID(target), Time: hub.Time})
			}
		}
	})
	for hub := range hubs {
		slices.SortFunc(lists.At(hub), func(a, b index.Hub) int { return cmp.Compare(a.Time, b.Time) })
	}
	return lists
}

// stopLists returns the lists of the targets that are stops, for one kind of walking.
func (t *Targets) stopLists(restricted bool) *inverse {
	if restricted {
		return t.restricted()
	}
	return t.unrestricted()
}
