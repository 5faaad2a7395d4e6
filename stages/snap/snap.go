// Package snap joins the stops to the streets and returns the paper's footpath graph.
//
// Stops and station entrances are attached to OSM nodes first. Only then are chains of shape nodes
// merged into edges, so that a stop in the middle of a block finds the street in front of it.
//
// The model Paper links each to its nearest nodes (paper.go). The model Rider gives each one door to the
// streets (doors.go), draws lines across squares (squares.go, across.go), and keeps walkers from cutting
// through stations (halls.go, gates.go). A profile says what is open to a traveller (profiles.go), and how long a
// street takes on its slope (pace.go, heights.go).
package snap

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

const (
	// A stop is identified with a node under identifyMetres away, or else linked to what lies within reachMetres.
	identifyMetres = 5
	reachMetres    = 100
	// pollEvery is the number of nodes or ways between two looks at the context.
	pollEvery = 1 << 12
)

// Options are the settings of the stage.
type Options struct {
	// Speed is the walking speed. It must be positive.
	Speed geo.Speed
	// Model is "paper", the default, or "rider".
	Model model.Model
	// Traveller is "foot", the default, or in the model rider "wheelchair" or "bicycle".
	Traveller model.Traveller
	// CyclingSpeed is that of a bicycle on a flat, paved way. It is pushed at Speed.
	CyclingSpeed geo.Speed
	// Heights gives the streets their slopes. Without it they are flat.
	Heights Heights
}

func (o Options) check() error {
	isSpeed := func(s geo.Speed) bool { return s > 0 && !math.IsInf(float64(s), 0) }
	p, known := profiles[cmp.Or(o.Traveller, model.OnFoot)]
	switch {
	case !isSpeed(o.Speed):
		return fmt.Errorf("the walking speed is %v km/h: it must be a positive number", o.Speed)
	case o.Model != "" && o.Model != model.Paper && o.Model != model.Rider:
		return fmt.Errorf("the model is %q: it must be paper or rider", o.Model)
	case !known:
		return fmt.Errorf("the traveller is %q: it must be foot, wheelchair or bicycle", o.Traveller)
	case p.isRestricted() && o.Model != model.Rider:
		return fmt.Errorf("only the model rider knows %ss", o.Traveller)
	case p.rides && !isSpeed(o.CyclingSpeed):
		return fmt.Errorf("the cycling speed is %v km/h: it must be a positive number", o.CyclingSpeed)
	}
	return nil
}

// Run returns the footpath graph. Its vertices are the stops, then the locations of places, then the
// street corners. The notes name the isolated stops; it is an error if every stop is isolated on foot.
// If streets is nil, straight walks between nearby stops stand in for them.
func Run(ctx context.Context, streets *model.Streets, places *model.Places, options Options, progress model.Progress) (*model.Footpaths, model.Notes, error) {
	if err := options.check(); err != nil {
		return nil, nil, err
	}
	b := &builder{
		Options: options, streets: streets, places: places, mapped: streets != nil, anchors: anchorsOf(places),
		profile: profiles[cmp.Or(options.Traveller, model.OnFoot)], out: &model.Footpaths{Model: options.Model, Speed: options.Speed},
	}
	if b.mapped && !b.rides {
		b.streets = streets.Walkable()
	}
	steps := (&paper{builder: b}).steps()
	if options.Model == model.Rider {
		steps = (&rider{builder: b}).steps()
	}
	if !b.mapped {
		steps = append([]step{b.drawStreets}, steps...)
	}
	for i, step := range steps {
		if err := ctx.Err(); err != nil {
			return nil, nil, err
		}
		if err := step(ctx); err != nil {
			return nil, nil, err
		}
		progress.Report(int64(i+1), int64(len(steps)))
	}
	b.out.Vertices, b.out.Gazetteer = len(b.out.Points), b.gazetteer()
	return b.out, b.notes, nil
}

type step = func(context.Context) error

// builder carries the state that both models need from one step of Run to the next.
type builder struct {
	Options
	profile
	streets *model.Streets
	mapped  bool // the streets come from an extract
	places  *model.Places
	anchors []anchor // by vertex: the stops, then the locations

	// These are by node. The nodes that split a segment are numbered after those of the streets.
	island []bool
	vertex []model.VertexID // noVertex for a shape node
	splits []split

	out   *model.Footpaths
	notes model.Notes
}

const noVertex model.VertexID = -1

// anchor is a stop or a location of a station.
type anchor struct {
	id         string
	point      geo.Point
	station    model.StationID
	wheelchair model.Accessibility
	entrance   bool
	pathways   bool // some lead to it or from it
}

func anchorsOf(places *model.Places) []anchor {
	anchors := make([]anchor, 0, len(places.Stops)+len(places.Locations))
	for _, s := range places.Stops {
		anchors = append(anchors, anchor{id: s.ID, point: s.Point, station: s.Station, wheelchair: s.Wheelchair})
	}
	for _, l := range places.Locations {
		anchors = append(anchors, anchor{id: l.ID, point: l.Point, station: l.Station, wheelchair: l.Wheelchair, entrance: l.Entrance})
	}
	for _, p := range places.Pathways {
		anchors[p.From].pathways, anchors[p.To].pathways = true, true
	}
	return anchors
}

func (b *builder) isStop(v model.VertexID) bool { return int(v) < len(b.places.Stops) }

// anchorsWith lists the anchors for which ok holds.
func (b *builder) anchorsWith(ok func(model.VertexID, *anchor) bool) (list []model.VertexID) {
	for v := range model.VertexID(len(b.anchors)) {
		if ok(v, &b.anchors[v]) {
			list = append(list, v)
		}
	}
	return list
}

func (b *builder) addVertex(p geo.Point) model.VertexID {
	b.out.Points = append(b.out.Points, p)
	return model.VertexID(len(b.out.Points) - 1)
}

func (b *builder) addEdge(edge model.Edge, shape ...geo.Point) {
	b.out.Edges = append(b.out.Edges, edge)
	b.out.Shapes.Add(shape...)
	b.out.Stretches.Add()
	if b.Heights != nil {
		b.out.Climbs = append(b.out.Climbs, model.Climb{})
	}
}

// walk returns the time that a distance takes, to the nearest second.
func (b *builder) walk(metres float64) model.Seconds {
	return model.Seconds(min(math.Round(b.out.Speed.Seconds(metres)), float64(model.MaxEdge)))
}

// poll returns the context's error, but looks only now and then in a loop over i.
func poll(ctx context.Context, i int) error {
	if i%pollEvery != 0 {
		return nil
	}
	return ctx.Err()
}
