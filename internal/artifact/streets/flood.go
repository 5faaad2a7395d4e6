package streets

import (
	"context"
	"iter"
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/graph"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// checkEvery is the number of vertices between two looks at the context.
const checkEvery = 256

// flood is Dijkstra's algorithm from many seeds at once, which can go on from further seeds. It keeps the graph's own
// times, and takes and gives those of a pace.
type flood struct {
	w    *Walker
	pace Pace
	// against is 1 for a flood that runs backward, which turns an arc into the one that is really walked.
	against arc
	// oneWay has, for such a flood, the arcs that run against the one-way edges into each vertex.
	oneWay map[model.VertexID][]arc

	times []model.Seconds // per vertex
	queue graph.Queue

	// What the last run has added.
	onEdges []Seed
	settled []model.VertexID

	shape []geo.Point
}

func newFlood(s Spread, backward bool) *flood {
	g := s.Walker.g
	f := &flood{w: s.Walker, pace: s.Pace, times: make([]model.Seconds, g.Vertices)}
	if backward {
		f.against, f.oneWay = 1, map[model.VertexID][]arc{}
		for e := f.firstOneWay(); int(e) < g.Edges(); e++ {
			back := arc(2*e + 1)
			f.oneWay[g.tail(back)] = append(f.oneWay[g.tail(back)], back)
		}
	}
	f.reset()
	return f
}

func (f *flood) firstOneWay() model.EdgeID { return model.EdgeID(f.w.g.GroupEnds.At(kinds - 1)) }

func (f *flood) reset() {
	for v := range f.times {
		f.times[v] = model.Never
	}
	f.next()
}

// next prepares for another run, whose latest time must be no later.
func (f *flood) next() { f.queue, f.onEdges, f.settled = f.queue[:0], f.onEdges[:0], f.settled[:0] }

// arcs yields those by which the flood leaves a vertex.
func (f *flood) arcs(v model.VertexID) iter.Seq[arc] {
	return func(yield func(arc) bool) {
		g := f.w.g
		for i, end := g.ArcEnds.Span(int(v)); i < end; i++ {
			if a := arc(g.Arcs.At(i)); (f.against == 0 || a.edge() < f.firstOneWay()) && !yield(a) {
				return
			}
		}
		for _, a := range f.oneWay[v] {
			if !yield(a) {
				return
			}
		}
	}
}

func (f *flood) time(a arc) model.Seconds { return f.w.g.time(a ^ f.against) }

// ends appends the vertices next to an anchor, with their times in the flood's direction.
func (f *flood) ends(dst []model.Arc, a Anchor) []model.Arc {
	if f.against == 1 {
		return a.AppendApproaches(dst)
	}
	return a.AppendEnds(dst)
}

// seed sets out from an anchor at a time.
func (f *flood) seed(at Anchor, time model.Seconds) {
	var room [2]model.Arc
	time = f.pace.Within(time)
	for _, end := range f.ends(room[:0], at) {
		f.offer(end.To, time+end.Time)
	}
	if at.onEdge {
		f.onEdges = append(f.onEdges, Seed{At: at, Time: time})
	}
}

func (f *flood) offer(v model.VertexID, time model.Seconds) {
	if time < f.times[v] {
		f.times[v] = time
		f.queue.Push(v, time)
	}
}

// run settles the vertices that the seeds reach sooner than before, up to a time.
func (f *flood) run(ctx context.Context, latest model.Seconds) error {
	latest = f.pace.Within(latest)
	f.onEdges = slices.DeleteFunc(f.onEdges, func(s Seed) bool { return s.Time > latest })
	for n := 0; len(f.queue) > 0 && (n%checkEvery != 0 || ctx.Err() == nil); n++ {
		v, time := f.queue.Pop()
		if time > latest {
			break
		}
		if time > f.times[v] {
			continue
		}
		f.settled = append(f.settled, v)
		for a := range f.arcs(v) {
			if head := f.w.g.head(a); !f.w.isClosed(head) {
				f.offer(head, time+f.time(a))
			}
		}
	}
	return ctx.Err()
}

// line is some positions that are passed at an even pace.
type line struct {
	points      []geo.Point
	start, time model.Seconds
}

// eachLine visits every line on which the last run has set out. Its points are valid only during the visit.
func (f *flood) eachLine(ctx context.Context, visit func(line)) error {
	g := f.w.g
	if !g.HasGeometry() {
		return nil
	}
	visitKnown := func(points []geo.Point, start, time model.Seconds) {
		f.shape = points
		if !slices.Contains(points, geo.Nowhere) {
			visit(line{points, f.pace.Time(start), f.pace.Time(time)})
		}
	}
	for _, s := range f.onEdges {
		var room [2]model.Arc
		a := s.At
		visitKnown(append(f.shape[:0], a.point, a.foot), s.Time, a.access)
		for side, end := range f.ends(room[:0], a) {
			visitKnown(slices.Delete(g.appendExit(f.shape[:0], a, arc(side)), 0, 1), s.Time+a.access, end.Time-a.access)
		}
	}
	firstTransfer := g.firstTransfer()
	for n, v := range f.settled {
		if n%checkEvery == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		time := f.times[v]
		visitKnown(append(f.shape[:0], g.Point(v)), time, 0)
		for a := range f.arcs(v) {
			if a.edge() < firstTransfer {
				visitKnown(g.appendArc(f.shape[:0], a), time, f.time(a))
			}
			if head := g.head(a); f.w.isClosed(head) { // the flood does not enter it
				visitKnown(append(f.shape[:0], g.Point(head)), time+f.time(a), 0)
			}
		}
	}
	return nil
}
