package extract

import (
	"context"
	"fmt"
	"slices"

	"github.com/paulmach/osm"

	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/input/osmfile"
)

// readMultipolygons returns the walkable multipolygons with the ids of their ways.
func (r *reader) readMultipolygons(ctx context.Context) (*catalogue, error) {
	return r.list(ctx, "relation", func(c *catalogue) osmfile.Visitor {
		return osmfile.Visitor{Relation: func(relation *osm.Relation) {
			e := entry{id: int64(relation.ID), version: int32(relation.Version), file: r.file}
			if relation.Visible && relation.Tags.Find("type") == "multipolygon" && walkable(relation.Tags) {
				e.traits, e.details = traitsOf(relation.Tags), r.detailsOf(relation.Tags, true)
				for _, member := range relation.Members {
					if member.Type == osm.TypeWay {
						c.refer(member.Ref)
					}
				}
			}
			c.add(e)
		}}
	})
}

// outline is a member way of a walkable multipolygon.
type outline struct {
	of      entry // one such multipolygon
	outside bool  // the way is in a file, but not in the area
}

// wayReader chooses the ways to keep.
type wayReader struct {
	*reader
	area     *area
	outlines map[int64]*outline
	located  bool   // some file keeps locations on its ways
	hasWays  []bool // by file
	outside  bool   // some walkable way is not in the area
}

// readWays returns the ways of the area that may be walked or cycled, with the ids of their nodes.
func (r *reader) readWays(ctx context.Context, area *area, multipolygons *catalogue) (*catalogue, error) {
	w := wayReader{
		reader: r, area: area, outlines: map[int64]*outline{}, hasWays: make([]bool, len(r.files)),
		located: slices.ContainsFunc(r.files, (*osmfile.File).LocatesWays),
	}
	for _, m := range multipolygons.entries {
		for _, id := range multipolygons.refsOf(m) {
			w.outlines[id] = &outline{of: m}
		}
	}
	ways, err := r.list(ctx, "way", func(c *catalogue) osmfile.Visitor {
		return osmfile.Visitor{Way: func(way *osm.Way) { w.read(c, way) }}
	})
	if err != nil {
		return nil, err
	}
	walked := slices.ContainsFunc(ways.entries, func(e entry) bool { return isWalked(e.traits) })
	switch empty := slices.Index(w.hasWays, false); {
	case empty >= 0:
		return nil, fmt.Errorf("%s: no walkable way: the extract has no ways at all, so it is empty, truncated or filtered too far", r.paths[empty])
	case !walked && w.outside:
		return nil, geo.NoneInside("walkable way of the map", area.swapped)
	case !walked:
		return nil, r.ofAll(fmt.Errorf("no walkable way among the %d in the extract", ways.objects))
	}
	w.noteMissing(ways, multipolygons)
	return ways, nil
}

func (w *wayReader) read(ways *catalogue, way *osm.Way) {
	w.hasWays[w.file] = true
	e := entry{id: int64(way.ID), version: int32(way.Version), file: w.file}
	member, walked := w.outlines[e.id], walkable(way.Tags)
	byItself := walked || ridingOf(way.Tags) != 0
	switch {
	case !way.Visible || member == nil && !byItself:
	case !w.area.keeps(way):
		w.outside = w.outside || walked || member != nil
		if member != nil {
			member.outside = true
		}
	default:
		if byItself {
			e.square = walked && isSquare(way)
			e.traits, e.details = traitsOf(way.Tags), w.detailsOf(way.Tags, e.square)
		} else {
			e.details = member.of.details
		}
		if !walked && member != nil {
			e.traits = member.of.traits
		} else if !walked {
			e.traits |= model.NoFoot
		}
		w.referToNodes(ways, way)
	}
	ways.add(e)
}

func (w *wayReader) referToNodes(ways *catalogue, way *osm.Way) {
	for _, node := range way.Nodes {
		ways.refer(int64(node.ID))
		if w.located && ways.room >= 0 {
			ways.points = append(ways.points, positionOnWay(node))
		}
	}
}

// noteMissing names the members that no file has, unless the area has none of their multipolygon.
func (w *wayReader) noteMissing(ways, multipolygons *catalogue) {
	isKept := func(id int64) bool { _, kept := ways.find(id); return kept }
	for _, m := range multipolygons.entries {
		members := multipolygons.refsOf(m)
		if w.Area.Cuts() && !slices.ContainsFunc(members, isKept) {
			continue
		}
		for _, id := range members {
			if !isKept(id) && !w.outlines[id].outside {
				w.note("missing_outline", m.file, "relation", m.id, fmt.Sprintf("way %d of its outline is not in the extract", id))
			}
		}
	}
}
