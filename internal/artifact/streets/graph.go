// Package streets is the walking graph as the runner reads it, in place, from the mapped artifact.
// It joins points to the nearest street, finds the paths of walks, and draws the areas that they reach.
package streets

import (
	"errors"
	"math"

	"github.com/hubwalk/hubwalk/internal/artifact/narrow"
	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

const (
	kinds  = int(model.TransferEdge) + 1
	groups = 2 * kinds
	// fanOut is the number of edges in a block, and of children under a box of the index.
	fanOut     = 1 << fanOutBits
	fanOutBits = 3
)

// Graph is the footpaths and the stated transfers. It is immutable, and safe for concurrent use.
// All numbers are little-endian, and all positions are in units of 1e-7 degrees.
//
// Edge e has two arcs: 2e runs from its From to its To, and 2e+1 runs back.
// Edges 8b to 8b+7 form block b.
type Graph struct {
	Vertices int
	Speed    geo.Speed

	// GroupEnds divides the edges into 10 runs: the two-way edges of each model.EdgeKind in turn,
	// then the one-way edges of each.
	GroupEnds narrow.Ints
	// Tails has the vertex that each arc leaves. Arc a arrives at the tail of arc a^1.
	Tails narrow.Ints
	// Times has the seconds of each edge, from its From to its To.
	Times narrow.Ints
	// BackTimes has those of the way back. It holds nothing if every edge takes as long both ways.
	BackTimes narrow.Ints
	// ArcEnds divides Arcs into a list for each vertex: the arcs by which one may leave it.
	ArcEnds, Arcs narrow.Ints

	// Points has the position of each vertex. Without geometry, it and the fields below hold nothing.
	//
	//	south int32 | west int32 | narrow.Ints of lat-south and lon-west for each vertex
	//
	// A latitude equal to south stands for an unknown position.
	Points []byte
	// BlockEnds divides the bytes of Shapes among the blocks.
	BlockEnds narrow.Ints
	// Shapes has, for each edge, the points strictly between its ends:
	//
	//	size uvarint | size bytes: for each point, lat varint | lon varint
	//
	// Each is the zigzag difference, modulo 2^32, from the point before. The first counts from
	// the edge's From, or from (-2^31, -2^31) if that has no position.
	Shapes []byte
	// Boxes is an R-tree over the first two runs of edges, the streets and the islands:
	//
	//	for each box, south int32 | west int32 | north int32 | east int32
	//
	// Box b of level 0 bounds the streets and islands of block b, and box b of each further level
	// bounds boxes 8b to 8b+7 of the one before. The last level has one box. A box around a
	// segment that crosses the antimeridian spans all longitudes; an empty one has south > north.
	Boxes []byte
	// Cells bounds each street and island in a grid over the box of its block, which spares a search most of the shapes:
	//
	//	for each edge, rows uint8 | columns uint8
	//
	// The low 4 bits give the first row or column, and the high 4 the last. A file of version 1 has none.
	Cells []byte
	// Marks has the marks of each street and island. Only the model Rider has it.
	Marks narrow.Ints
	// Climbs has the ascent of each arc, in tenths of a metre. Without heights it holds nothing.
	Climbs narrow.Ints

	Gazetteer Gazetteer
}

// marks is a set of the things about a street that decide whether a point joins it, and whether a map shows it.
// Files before version 3 have only the first.
type marks uint8

const (
	underground marks = 1 << iota
	overhead
	acrossSquare
)

// arc is an edge with a direction.
type arc uint32

func (a arc) edge() model.EdgeID { return model.EdgeID(a >> 1) }
func (a arc) backward() bool     { return a&1 == 1 }

// Check reports whether stored bytes are safe to use. It must pass before any other method is called.
// Geometry is only measured here: whatever it holds, it decodes to some position.
func (g *Graph) Check() error {
	switch {
	case !g.Times.Valid() || g.Edges() > math.MaxInt32/2 || !g.GroupEnds.Divides(groups, g.Edges()):
		return errors.New("streets: the edges do not match their kinds")
	case g.Vertices > math.MaxInt32 || !g.Arcs.Valid() || !g.ArcEnds.Divides(g.Vertices, g.Arcs.Len()):
		return errors.New("streets: the arcs do not match the vertices")
	case !g.isEven() && (!g.BackTimes.Valid() || g.BackTimes.Len() != g.Edges()):
		return errors.New("streets: the times back do not match the edges")
	case !g.Tails.Holds(2*g.Edges(), g.Vertices):
		return errors.New("streets: an edge ends at no vertex")
	case !g.Arcs.Holds(g.Arcs.Len(), 2*g.Edges()):
		return errors.New("streets: an arc belongs to no edge")
	case !g.HasGeometry():
		return nil
	case !(g.Speed > 0) || math.IsInf(float64(g.Speed), 1):
		return errors.New("streets: the walking speed is not a positive number")
	case len(g.Points) < pointSize || !g.offsets().Valid() || g.offsets().Len() != 2*g.Vertices:
		return errors.New("streets: the positions do not match the vertices")
	case !g.BlockEnds.Divides(blocks(g.Edges()), len(g.Shapes)):
		return errors.New("streets: the shapes do not match the edges")
	case len(g.Boxes) != boxSize*g.levels().boxes() || len(g.Cells) != 0 && len(g.Cells) != cellsSize*g.indexed():
		return errors.New("streets: the index does not match the edges")
	case g.hasMarks() && (!g.Marks.Valid() || g.Marks.Len() != g.indexed()):
		return errors.New("streets: the marks do not match the edges")
	case len(g.Climbs) > 0 && (!g.Climbs.Valid() || g.Climbs.Len() != 2*g.Edges()):
		return errors.New("streets: the climbs do not match the edges")
	}
	return g.Gazetteer.check(g.Edges())
}

// HasGeometry reports whether vertices have positions. Those of a plain instance have none.
func (g *Graph) HasGeometry() bool { return len(g.Points) > 0 }

func (g *Graph) hasMarks() bool { return len(g.Marks) > 0 }

func (g *Graph) marksOf(e model.EdgeID) marks {
	if !g.HasGeometry() || !g.hasMarks() || int(e) >= g.Marks.Len() {
		return 0
	}
	return marks(g.Marks.At(int(e)))
}

// Edges returns the number of edges.
func (g *Graph) Edges() int { return g.Times.Len() }

// Edge returns edge e. Pack numbers the edges anew, so e is not an index into the footpaths.
func (g *Graph) Edge(e model.EdgeID) model.Edge {
	group := 0
	for uint32(e) >= g.GroupEnds.At(group) {
		group++
	}
	forward, is := arc(2*e), g.marksOf(e)
	return model.Edge{
		From: g.tail(forward), To: g.head(forward), Time: g.time(forward), ExtraBack: g.time(forward^1) - g.time(forward),
		Kind: model.EdgeKind(group % kinds), OneWay: group >= kinds,
		Underground: is&underground != 0, Overhead: is&overhead != 0, AcrossSquare: is&acrossSquare != 0,
	}
}

// firstTransfer returns where the stated transfers start. They are the last run of edges.
func (g *Graph) firstTransfer() model.EdgeID { return model.EdgeID(g.GroupEnds.At(groups - 2)) }

func (g *Graph) tail(a arc) model.VertexID { return model.VertexID(g.Tails.At(int(a))) }
func (g *Graph) head(a arc) model.VertexID { return g.tail(a ^ 1) }

// time caps what is stored, so that no sum overflows and Check need not read it.
func (g *Graph) time(a arc) model.Seconds {
	times := g.Times
	if !g.isEven() && a.backward() {
		times = g.BackTimes
	}
	return model.Seconds(min(times.At(int(a.edge())), uint32(model.MaxEdge)))
}

// isEven reports whether every edge takes as long both ways.
func (g *Graph) isEven() bool { return len(g.BackTimes) == 0 }

// blocks returns how many runs of fanOut it takes to hold n items.
func blocks(n int) int { return (n + fanOut - 1) / fanOut }
