// Package snap joins the stops to the streets and returns the paper's footpath graph.
//
// Stops and station entrances are attached to OSM nodes first. Only then are chains of shape nodes
// merged into edges, so that a stop in the middle of a block finds the street in front of it.
//
// The model Paper links each to its nearest nodes (paper.go). The model Rider gives each one door to the
// streets (doors.go), draws lines across squares (squares.go, across.go), and keeps walkers from cutting
// through stations (halls.go, gates.go).
package snap

import (
	"context"
	"errors"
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
	// Traveller is "foot", the default, or in the model rider "wheelchair".
	Traveller model.Traveller
}

func (o Options) check() error {
	switch {
	case !(o.Speed > 0) || math.IsInf(float64(o.Speed), 0):
		return fmt.Errorf("the walking speed is %v km/h: it must be a positive number", o.Speed)
	case o.Model != "" && o.Model != model.Paper && o.Model != model.Rider:
		return fmt.Errorf("the model is %q: it must be paper or rider", o.Model)
	case o.Traveller != "" && o.Traveller != model.OnFoot && o.Traveller != model.Wheelchair:
		return fmt.Errorf("the traveller is %q: it must be foot or wheelchair", o.Traveller)
	case o.Traveller == model.Wheelchair && o.Model != model.Rider:
		return errors.New("only the model rider knows wheelchairs")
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
		out: &model.Footpaths{Model: options.Model, Speed: options.Speed},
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
	b.out.Vertices = len(b.out.Points)
	return b.out, b.notes, nil
}

type step = func(context.Context) error

// builder carries the state that both models need from one step of Run to the next.
type builder struct {
	Options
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
