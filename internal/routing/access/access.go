// Package access finds the walks at the ends of a journey, from and to stops, stations and points on the streets.
package access

import (
	"github.com/hubwalk/hubwalk/internal/artifact/hublist"
	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/artifact/narrow"
	"github.com/hubwalk/hubwalk/internal/artifact/streets"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/pace"
	"github.com/hubwalk/hubwalk/internal/routing/scratch"
	"github.com/hubwalk/hubwalk/internal/routing/transfer"
)

// Place is an origin or a destination: any of some stops or, if there are none, a point.
type Place struct {
	Stops []model.StopID
	Point streets.Anchor
}

// IsPoint reports whether the place is a point on the streets.
func (p Place) IsPoint() bool { return len(p.Stops) == 0 }

// Part returns stop i of the place as a place, or the point itself.
func (p Place) Part(i int) Place {
	if p.IsPoint() {
		return p
	}
	return Place{Stops: p.Stops[i : i+1]}
}

// End is a place with its labels, for walking either from it or to it. Its memory is reused.
type End struct {
	Place
	hubs     []index.Hub // unrestricted; a hub may come more than once
	transfer []index.Hub // restricted; none for a point, to and from which walking is never restricted
	vertices []model.Arc // a point's whole label at the network's own pace, with the vertices that are no stop's hub

	ownHubs, ownTransfer []index.Hub // the memory of labels that the artifact does not hold
}

// Planner computes first and last walks. It serves one goroutine.
type Planner struct {
	w        *index.Walking
	labels   pace.Labels
	meter    transfer.Meter
	climber  climber
	walker   *streets.Walker
	toTarget potential
}

// NewPlanner returns a planner for a network.
func NewPlanner(w *index.Walking) *Planner { return &Planner{w: w, labels: pace.Own(w)} }

// Use has the planner give its times at the pace of some labels of its network. Paths and Between keep to the network's own.
func (p *Planner) Use(labels pace.Labels) { p.labels = labels }

// From sets e to the start of walks from a place.
func (p *Planner) From(e *End, place Place) {
	p.label(e, place, &p.labels.Unrestricted.Out, &p.labels.Restricted.Out, &p.w.UpOut, streets.Anchor.AppendEnds)
}

// To sets e to the end of walks to a place.
func (p *Planner) To(e *End, place Place) {
	p.label(e, place, &p.labels.Unrestricted.In, &p.labels.Restricted.In, &p.w.UpIn, streets.Anchor.AppendApproaches)
}

func (p *Planner) label(e *End, place Place, hubs, transfers *index.Side, up *index.Upward, arcs anchorArcs) {
	e.Place = place
	switch len(place.Stops) {
	case 0:
		e.vertices = p.climber.label(e.vertices, up, arcs, place.Point)
		e.ownHubs = hubsAmong(e.ownHubs, e.vertices, p.w.VertexHub)
		p.labels.Label(e.ownHubs)
		e.hubs, e.transfer = e.ownHubs, nil
	case 1:
		e.hubs, e.transfer = hubs.Hubs.At(int(place.Stops[0])), transfers.Hubs.At(int(place.Stops[0]))
	default:
		e.ownHubs, e.ownTransfer = concat(e.ownHubs, hubs, place.Stops), concat(e.ownTransfer, transfers, place.Stops)
		e.hubs, e.transfer = e.ownHubs, e.ownTransfer
	}
}

// concat returns the labels of some stops, one after another, in the memory of old.
func concat(old []index.Hub, side *index.Side, stops []model.StopID) []index.Hub {
	all := old[:0]
	for _, stop := range stops {
		all = append(all, side.Hubs.At(int(stop))...)
	}
	return all
}

// hubsAmong returns the part of a point's label that some stop shares, in the memory of old.
func hubsAmong(old []index.Hub, label []model.Arc, vertexHub narrow.Ints) []index.Hub {
	hubs, n := scratch.Sized(old, len(label)), 0
	for _, v := range label {
		hub := vertexHub.At(int(v.To))
		hubs[n] = index.Hub{ID: index.HubID(hub - 1), Time: v.Time}
		n += int(min(hub, 1))
	}
	return hubs[:n]
}

// Hubs returns the place's label for unrestricted walking. It must not be changed.
func (e *End) Hubs() []index.Hub { return e.hubs }

// Direct returns the time on foot all the way, or model.Never.
func (p *Planner) Direct(from, to *End, restricted bool) model.Seconds {
	switch {
	case from.IsPoint() && to.IsPoint():
		return p.labels.Time(min(streets.Direct(from.Point, to.Point), p.climber.meet(from.vertices, to.vertices)))
	case restricted && !from.IsPoint() && !to.IsPoint():
		p.meter.Hold(from.transfer, p.w.Restricted.Hubs())
		return p.meter.Meet(to.transfer)
	default:
		p.meter.Hold(from.hubs, p.w.Unrestricted.Hubs())
		return p.meter.Meet(to.hubs)
	}
}

// Between returns the time on foot from one stop to another, or model.Never.
func (p *Planner) Between(from, to model.StopID, restricted bool) model.Seconds {
	labels := &p.w.Unrestricted
	if restricted {
		labels = &p.w.Restricted
	}
	p.meter.Hold(labels.Out.Hubs.At(int(from)), labels.Hubs())
	return p.meter.Meet(labels.In.Hubs.At(int(to)))
}

// Access returns the walks from an origin to all stops, in the memory of old. Those that take bound or more may be given as longer.
func (p *Planner) Access(old []model.Seconds, from *End, restricted bool, bound model.Seconds) []model.Seconds {
	return p.spread(old, from, restricted, bound, &p.labels.Unrestricted.In, &p.labels.Restricted.In)
}

// Egress is Access for the walks from all stops to a destination.
func (p *Planner) Egress(old []model.Seconds, to *End, restricted bool, bound model.Seconds) []model.Seconds {
	return p.spread(old, to, restricted, bound, &p.labels.Unrestricted.Out, &p.labels.Restricted.Out)
}

func (p *Planner) spread(old []model.Seconds, e *End, restricted bool, bound model.Seconds, side, transfers *index.Side) []model.Seconds {
	times := scratch.Fill(old, hublist.Padded(len(p.w.StopVertex)), model.Never)
	if restricted && !e.IsPoint() {
		hublist.Relax(times, &transfers.Stops, e.transfer, model.Never)
	} else {
		hublist.Relax(times, &side.Stops, e.hubs, bound)
	}
	return times
}
