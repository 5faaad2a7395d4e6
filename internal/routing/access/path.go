package access

import (
	"github.com/hubwalk/hubwalk/internal/artifact/hublist"
	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/artifact/streets"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/scratch"
)

const unknown model.Seconds = -1

// potential gives the exact time from any vertex to one target. With it A* goes straight along a
// shortest path, so the artifact need not store what its shortcuts and labels stand for.
type potential struct {
	up      *index.Upward
	target  []model.Seconds // the target's label, by vertex
	known   []model.Seconds
	touched []model.VertexID
	label   []model.Arc
}

func (p *potential) reset(up *index.Upward, target []model.Seconds) {
	if p.known == nil {
		p.known = scratch.Fill(p.known, len(target), unknown)
	}
	for _, v := range p.touched {
		p.known[v] = unknown
	}
	p.up, p.target, p.touched = up, target, p.touched[:0]
}

func (p *potential) at(v model.VertexID) model.Seconds {
	if p.known[v] != unknown {
		return p.known[v]
	}
	// Only a damaged file can lead back to v, and must not loop.
	p.known[v], p.touched = model.Never, append(p.touched, v)
	start, end := p.up.Ends.Span(int(v))
	best, core := p.target[v], inCore(p.up, v, start, end)
	for i := start; i < end; i++ {
		to := model.VertexID(p.up.To.At(i))
		rest := p.target[to]
		if !core {
			rest = p.at(to)
		}
		best = min(best, model.Seconds(p.up.Time.At(i))+rest)
	}
	p.known[v] = best
	return best
}

// Streets returns the planner's scratch space for searches along the streets.
func (p *Planner) Streets() *streets.Walker {
	if p.walker == nil {
		terminals := make([]model.VertexID, len(p.w.Terminals))
		for i, stop := range p.w.Terminals {
			terminals[i] = p.w.StopVertex[stop]
		}
		p.walker = p.w.Streets.NewWalker(terminals...)
	}
	return p.walker
}

// Anchor returns where a place of one stop, or a point, lies on the streets.
func (p *Planner) Anchor(place Place) streets.Anchor {
	if place.IsPoint() {
		return place.Point
	}
	return streets.AtVertex(p.w.StopVertex[place.Stops[0]])
}

// Path appends the shortest walk between two places of one stop, or points. The network must have geometry.
func (p *Planner) Path(dst []streets.Part, from, to Place, restricted bool) []streets.Part {
	if restricted && !from.IsPoint() && !to.IsPoint() {
		return p.transferPath(dst, from.Stops[0], to.Stops[0])
	}
	return p.path(dst, p.Anchor(from), p.Anchor(to))
}

// Graph returns the one that the parts of a path belong to.
func (p *Planner) Graph() *streets.Graph { return &p.w.Streets }

func (p *Planner) path(dst []streets.Part, from, to streets.Anchor) []streets.Part {
	p.toTarget.label = p.climber.label(p.toTarget.label[:0], &p.w.UpIn, streets.Anchor.AppendApproaches, to)
	p.climber.hold(p.toTarget.label)
	defer p.climber.release(p.toTarget.label)
	p.toTarget.reset(&p.w.UpOut, p.climber.time)
	dst, _ = p.Streets().Path(dst, from, to, p.toTarget.at)
	return dst
}

// transferPath follows a transfer. One that chains others may differ from the shortest walk, and then
// goes by way of the stops in between.
func (p *Planner) transferPath(dst []streets.Part, from, to model.StopID) []streets.Part {
	for from != to {
		next, n := p.nextStop(from, to), len(dst)
		a, b := p.w.StopVertex[from], p.w.StopVertex[next]
		dst = p.path(dst, streets.AtVertex(a), streets.AtVertex(b))
		if len(dst) == n { // the step goes through a terminal that is no time away from one of its ends
			dst = append(dst, streets.Line(p.w.Streets.Point(a), p.w.Streets.Point(b)))
		}
		from = next
	}
	return dst
}

// nextStop returns the nearest stop that a transfer leads through, or its end if it is a shortest walk.
func (p *Planner) nextStop(from, to model.StopID) model.StopID {
	total := p.Between(from, to, true)
	if total == p.Between(from, to, false) {
		return to
	}
	next, nearest := to, total
	for _, hub := range p.w.Restricted.Out.Hubs.At(int(from)) {
		for e := range hublist.Entries(p.w.Restricted.In.Stops.At(int(hub.ID))) {
			if time := hub.Time + e.Time; time > 0 && time < nearest && time+p.Between(e.Stop, to, true) == total {
				next, nearest = e.Stop, time
			}
		}
	}
	return next
}
