package window

import (
	"cmp"
	"slices"
	"sync"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/artifact/streets"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/access"
	"github.com/hubwalk/hubwalk/internal/routing/transfer"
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
	// Longest is the time of the longest leg that they serve.
	Longest model.Seconds

	walking *index.Walking
	anchors map[TargetID]streets.Anchor // of the points
	stops   []targetStop

	// The inverse of points has a list for each hub, and after those for each other vertex in the label of a point.
	points   labels
	vertices map[model.VertexID]index.HubID
	// The labels of the other targets are seldom needed, and so are made on demand.
	unrestricted, restricted func() *labels
}

// targetStop is a stop that a target stands for.
type targetStop struct {
	target TargetID
	stop   model.StopID
}

// labels are those of some targets. All lists are in order of time, at the graph's own pace.
type labels struct {
	hubs model.Lists[index.Hub] // per target
	// inverse has, per hub, the targets whose label holds it. Its entries look like those of a label, with a TargetID
	// for an ID, so that one code reads both.
	inverse model.Lists[index.Hub]
	// order lists the targets that have a label so that neighbours, who share most of their hubs, come together.
	order []int32
}

// NewTargets prepares some places, in order of ID, with a planner for their graph. They serve legs of up to some
// time at the graph's own pace. In a large region that leaves out most of each label.
func NewTargets(w *index.Walking, planner *access.Planner, places []Target, backward bool, longest model.Seconds) *Targets {
	t := &Targets{Longest: longest, walking: w, anchors: map[TargetID]streets.Anchor{}, vertices: map[model.VertexID]index.HubID{}}
	climb := planner.To
	if backward {
		climb = planner.From
	}
	var end access.End
	for _, place := range places {
		for _, stop := range place.Stops {
			t.stops = append(t.stops, targetStop{place.ID, stop})
		}
		if !place.IsPoint() {
			continue
		}
		climb(&end, place.Place)
		t.anchors[place.ID] = place.Point
		edge := firstEnd(place.Point)
		for _, v := range end.Vertices() {
			if v.Time <= longest || v.To == edge {
				t.points.add(place.ID, index.Hub{ID: t.makeList(v.To), Time: v.Time})
			}
		}
	}
	t.points.finish(oriented(&w.Unrestricted, backward), len(t.vertices))
	t.unrestricted = sync.OnceValue(func() *labels { return t.labelStops(oriented(&w.Unrestricted, backward)) })
	t.restricted = sync.OnceValue(func() *labels { return t.labelStops(oriented(&w.Restricted, backward)) })
	return t
}

// firstEnd returns one end of a point's edge. Its inverse list holds all the targets on that edge, however far they are.
func firstEnd(point streets.Anchor) model.VertexID {
	var room [2]model.Arc
	return point.AppendEnds(room[:0])[0].To
}

func oriented(labeling *index.Labeling, backward bool) index.Labeling {
	if backward {
		return labeling.Reversed()
	}
	return *labeling
}

// listOf returns which inverse list of points is a vertex's, if any.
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

func (t *Targets) labelStops(labeling index.Labeling) *labels {
	l := &labels{}
	for _, at := range t.stops {
		l.add(at.target, transfer.Within(labeling.In.Hubs.At(int(at.stop)), t.Longest+1)...)
	}
	l.finish(labeling, 0)
	return l
}

func (l *labels) labelOf(target int32) []index.Hub {
	if int(target) >= l.hubs.Len() {
		return nil
	}
	return l.hubs.At(int(target))
}

// add extends the label of a target, which must be no earlier than the one before.
func (l *labels) add(target TargetID, hubs ...index.Hub) {
	for l.hubs.Len() <= int(target) {
		l.hubs.Add()
	}
	l.hubs.Items = append(l.hubs.Items, hubs...)
	l.hubs.Ends[target] = uint32(len(l.hubs.Items))
}

// finish makes the inverse, for the hubs of a labeling and so many other vertices. The labels then keep only the hubs.
func (l *labels) finish(labeling index.Labeling, others int) {
	hubs := labeling.Hubs()
	l.inverse = invert(&l.hubs, hubs+others)
	for list := range l.inverse.Len() {
		slices.SortFunc(l.inverse.At(list), byTime)
	}
	l.hubs = invert(&model.Lists[index.Hub]{Ends: l.inverse.Ends[:hubs], Items: l.inverse.Items}, l.hubs.Len())
	nearStop := make([]model.StopID, l.hubs.Len()) // stops are numbered by neighbourhood
	for target := range l.hubs.Len() {
		label := l.hubs.At(target)
		if len(label) == 0 {
			continue
		}
		slices.SortFunc(label, byTime)
		l.order = append(l.order, int32(target))
		if stops := labeling.Out.Stops.At(int(label[0].ID)); len(stops) > 0 {
			nearStop[target] = stops[0].First
		}
	}
	slices.SortFunc(l.order, func(a, b int32) int { return cmp.Compare(nearStop[a], nearStop[b]) })
}

func byTime(a, b index.Hub) int { return cmp.Compare(a.Time, b.Time) }

// invert turns lists whose IDs are below n into a list for each ID.
func invert(lists *model.Lists[index.Hub], n int) model.Lists[index.Hub] {
	return model.Group(n, func(add func(int, index.Hub)) {
		for i := range lists.Len() {
			for _, entry := range lists.At(i) {
				add(int(entry.ID), index.Hub{ID: index.HubID(i), Time: entry.Time})
			}
		}
	})
}
