package streets

import (
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// SightMetres is how far along a way one looks to judge its direction. Less would see the kerb, and more the next bend.
const SightMetres = 12

// Course is a walk with all that directions are made from. Its memory serves one walk after another.
type Course struct {
	// Corners has one item for each point of the walk's path.
	Corners []Corner

	branches []Branch
	shape    []geo.Point
	ways     []model.Description
}

// Corner is a point of a walk.
type Corner struct {
	Point geo.Point
	// Segment is the one that ends here. The first corner has none.
	Segment

	Entrance model.NameID
	Lift     bool
	// Junction says that other ways leave here. Branches are those that one can see: a line across a square is none.
	Junction bool
	Branches []Branch
}

// Segment describes the way from one corner to the next.
type Segment struct {
	Way model.Description
	// Unmapped ones are straight lines that join a point or a stop to the streets, or that stand for a stated transfer.
	Unmapped     bool
	Indoors      bool // in a station, or underground
	AcrossSquare bool
}

// Branch is a way that a walk does not take.
type Branch struct {
	Way     model.Description
	Bearing float64 // in degrees clockwise from north
}

// Follow sets a course to that of a walk.
func (u *Guide) Follow(c *Course, walk []Part) error {
	c.Corners, c.branches = c.Corners[:0], c.branches[:0]
	for i, part := range walk {
		if i > 0 && len(c.Corners) > 0 && part.leavesVertex() {
			if err := u.addBranches(c, walk[i-1].arc, part.arc); err != nil {
				return err
			}
		}
		if err := u.addCorners(c, part); err != nil {
			return err
		}
	}
	spots := u.g.Gazetteer.Spots
	for i := range c.Corners {
		corner := &c.Corners[i]
		if s, found := slices.BinarySearchFunc(spots, corner.Point, compareSpot); found {
			corner.Entrance, corner.Lift = spots[s].Entrance, spots[s].Entrance == model.NoName
		}
	}
	return nil
}

func (p Part) leavesVertex() bool {
	if p.backward() {
		return p.last.point == geo.Nowhere
	}
	return p.arc != offStreet && p.first.point == geo.Nowhere
}

// read sets the shape to the points of a part as they are walked, and the ways to those between them.
func (u *Guide) read(c *Course, part Part) (err error) {
	c.shape, c.ways = u.g.appendWalked(c.shape[:0], part), c.ways[:0]
	var stretches stretchReader
	if part.arc != offStreet {
		stretches, err = u.stretchesOf(part.arc.edge())
	}
	for i := range len(c.shape) - 1 {
		c.ways = append(c.ways, stretches.at(max(int(part.first.segment), 0)+i))
	}
	if part.backward() {
		slices.Reverse(c.ways)
	}
	return err
}

func (u *Guide) addCorners(c *Course, part Part) error {
	if err := u.read(c, part); err != nil {
		return err
	}
	edge := model.Edge{Kind: model.LinkEdge}
	if part.arc != offStreet {
		edge = u.g.Edge(part.arc.edge())
	}
	segment := Segment{
		Unmapped: edge.Kind == model.LinkEdge || edge.Kind == model.TransferEdge,
		Indoors:  edge.Kind == model.PathwayEdge || edge.Underground, AcrossSquare: edge.AcrossSquare,
	}
	for i, p := range c.shape {
		if segment.Way = c.ways[max(i-1, 0)]; edge.Kind == model.PathwayEdge {
			segment.Way.Kind = model.StationWay
		}
		switch last := len(c.Corners) - 1; {
		case p == geo.Nowhere:
		case last < 0 || c.Corners[last].Point != p:
			c.Corners = append(c.Corners, Corner{Point: p, Segment: segment})
		case i > 0 && segment.Way.Kind == model.LiftWay: // it leads straight up
			c.Corners[last].Lift = true
		}
	}
	return nil
}

// addBranches gives the last corner the streets that leave the vertex between two arcs.
func (u *Guide) addBranches(c *Course, in, out arc) error {
	corner, first := &c.Corners[len(c.Corners)-1], len(c.branches)
	c.branches = append(c.branches, corner.Branches...) // of another vertex at the same point
	for i, end := u.g.ArcEnds.Span(int(u.g.tail(out))); i < end; i++ {
		a := arc(u.g.Arcs.At(i))
		if a == out || a == in^1 {
			continue
		}
		edge := u.g.Edge(a.edge())
		if edge.Kind != model.StreetEdge && edge.Kind != model.IslandEdge {
			continue
		}
		if corner.Junction = true; edge.AcrossSquare {
			continue
		}
		if err := u.read(c, whole(a)); err != nil {
			return err
		}
		c.branches = append(c.branches, Branch{c.ways[0], bearingOf(c.shape)})
	}
	corner.Branches = slices.Clip(c.branches[first:])
	return nil
}

// bearingOf returns the direction from the start of a line to its first point out of sight, or else to its end.
func bearingOf(line []geo.Point) float64 {
	plane := geo.Around(line[0])
	for _, p := range line {
		if x, y := plane.XY(p); x*x+y*y >= SightMetres*SightMetres {
			return geo.Bearing(line[0], p)
		}
	}
	return geo.Bearing(line[0], line[len(line)-1])
}
