// Package snap joins the stops to the streets and returns the paper's footpath graph.
//
// Stops and station entrances are attached to OSM nodes first. Only then are chains of shape nodes
// merged into edges, so that a stop in the middle of a block finds the street in front of it.
package snap

import (
	"context"
	"fmt"
	"math"

	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

const (
	// The paper's rule: a stop is identified with a node under identifyMetres away,
	// or else linked to those of its maxLinks nearest nodes that lie within reachMetres.
	identifyMetres = 5
	reachMetres    = 100
	maxLinks       = 5
	// A component with fewer than islandNodes nodes is usually a platform or a yard that was drawn
	// without its way out. A stop that joined it would be stranded.
	islandNodes = 40
	// pollEvery is the number of nodes or ways between two looks at the context.
	pollEvery = 1 << 12
)

// Options are the settings of the stage.
type Options struct {
	// Speed is the walking speed. It must be positive.
	Speed geo.Speed
}

// Run returns the footpath graph. Its vertices are the stops, then the locations of places, then the
// street corners. The notes name the isolated stops; it is an error if every stop is isolated.
func Run(ctx context.Context, streets *model.Streets, places *model.Places, options Options, progress model.Progress) (*model.Footpaths, model.Notes, error) {
	if !(options.Speed > 0) || math.IsInf(float64(options.Speed), 0) {
		return nil, nil, fmt.Errorf("the walking speed is %v km/h: it must be a positive number", options.Speed)
	}
	b := &builder{
		streets: streets, places: places, anchors: anchorsOf(places),
		out: &model.Footpaths{Speed: options.Speed},
	}
	steps := []func(context.Context) error{b.findIslands, b.findNodes, b.findSegments, b.chooseSnapping, b.attach, b.mergeChains}
	for i, step := range steps {
		if err := ctx.Err(); err != nil {
			return nil, nil, err
		}
		if err := step(ctx); err != nil {
			return nil, nil, err
		}
		progress.Report(int64(i+1), int64(len(steps)))
	}
	b.addPathways()
	b.out.Vertices = len(b.out.Points)
	return b.out, b.notes, nil
}

// builder carries the state from one step of Run to the next.
type builder struct {
	streets *model.Streets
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
