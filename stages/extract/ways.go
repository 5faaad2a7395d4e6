package extract

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/paulmach/osm"

	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/input/osmfile"
)

const (
	// maxListed keeps every node, with the copies made of barriers, within a model.NodeID.
	maxListed = 1 << 29
	// A small file may list freeListed objects and references, plus listedPerByte for each of its bytes.
	// Real extracts have under one a byte.
	freeListed, listedPerByte = 1 << 22, 32
)

// catalogue lists the ways or the relations of a file, each with the ids that it refers to if we need them.
// The others are listed too, since one of them may be a later version of an object that we did need.
type catalogue struct {
	entries []entry
	refs    []int64
	points  []geo.Point // one per ref, if the file keeps locations on its ways
	room    int64       // for more entries and refs
	refuse  func()      // ends the pass
}

type entry struct {
	id         int64
	version    int32
	traits     model.WayTraits
	start, end uint32 // in refs
}

// list fills a catalogue in one pass, and settles it. The pass ends as soon as the catalogue is too long.
func (r *reader) list(ctx context.Context, c *catalogue, object string, visitor osmfile.Visitor) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	limit := min(freeListed+listedPerByte*r.file.Size(), maxListed)
	c.room, c.refuse = limit, cancel
	err := r.scan(ctx, visitor)
	if c.room < 0 {
		return fmt.Errorf("the %ss and what they refer to are more than the limit of %d for a file of this size", object, limit)
	}
	if err == nil {
		r.settle(c, object)
	}
	return err
}

// fits takes room for one more entry or ref.
func (c *catalogue) fits() bool {
	if c.room--; c.room == -1 {
		c.refuse()
	}
	return c.room >= 0
}

// refer adds an id to the next entry.
func (c *catalogue) refer(id int64) {
	if !c.fits() {
		return
	}
	if len(c.refs) == cap(c.refs) {
		c.refs = slices.Grow(c.refs, len(c.refs)) // append grows by a quarter, which copies each id five times
	}
	c.refs = append(c.refs, id)
}

func (c *catalogue) referToNodes(nodes osm.WayNodes, located bool) {
	for _, node := range nodes {
		if c.refer(int64(node.ID)); located && c.room >= 0 {
			c.points = append(c.points, position(node.Lat, node.Lon))
		}
	}
}

// add closes an entry.
func (c *catalogue) add(id int64, version int, traits model.WayTraits) {
	if !c.fits() {
		return
	}
	e := entry{id: id, version: int32(version), traits: traits, end: uint32(len(c.refs))}
	if n := len(c.entries); n > 0 {
		e.start = c.entries[n-1].end
	}
	c.entries = append(c.entries, e)
}

// settle leaves the newest version of each object, if it refers to anything, in order of id.
func (r *reader) settle(c *catalogue, object string) {
	// Within one version the entries stay in the order of the file, which is that of their refs.
	slices.SortFunc(c.entries, func(a, b entry) int {
		return cmp.Or(cmp.Compare(a.id, b.id), cmp.Compare(a.version, b.version), cmp.Compare(a.start, b.start), cmp.Compare(a.end, b.end))
	})
	kept := c.entries[:0]
	for i, e := range c.entries {
		if i+1 < len(c.entries) && c.entries[i+1].id == e.id {
			r.noteRepeated(object, e.id)
		} else if e.start < e.end {
			kept = append(kept, e)
		}
	}
	c.entries = kept
}

// readOutlines returns the ways that outline a walkable multipolygon, each with one such relation.
func (r *reader) readOutlines(ctx context.Context) (map[int64]entry, error) {
	var areas catalogue
	err := r.list(ctx, &areas, "relation", osmfile.Visitor{Relation: func(relation *osm.Relation) {
		var traits model.WayTraits
		if relation.Visible && relation.Tags.Find("type") == "multipolygon" && walkable(relation.Tags) {
			traits = traitsOf(relation.Tags)
			for _, member := range relation.Members {
				if member.Type == osm.TypeWay {
					areas.refer(member.Ref)
				}
			}
		}
		areas.add(int64(relation.ID), relation.Version, traits)
	}})
	if err != nil {
		return nil, err
	}
	outlines := map[int64]entry{}
	for _, area := range areas.entries {
		for _, way := range areas.refs[area.start:area.end] {
			outlines[way] = area
		}
	}
	return outlines, nil
}

// readWays returns the walkable ways with the ids of their nodes.
func (r *reader) readWays(ctx context.Context, outlines map[int64]entry) (*catalogue, error) {
	ways, total := new(catalogue), 0
	err := r.list(ctx, ways, "way", osmfile.Visitor{Way: func(way *osm.Way) {
		total++
		area, walked := outlines[int64(way.ID)]
		traits := area.traits
		if walkable(way.Tags) {
			walked, traits = true, traitsOf(way.Tags)
		}
		if walked && way.Visible {
			ways.referToNodes(way.Nodes, r.file.LocatesWays())
		}
		ways.add(int64(way.ID), way.Version, traits)
	}})
	if err != nil {
		return nil, err
	}
	if total == 0 {
		return nil, errors.New("no walkable way: the extract has no ways at all, so it is empty, truncated or filtered too far")
	}
	if len(ways.entries) == 0 {
		return nil, fmt.Errorf("no walkable way among the %d in the extract", total)
	}
	for _, id := range slices.Sorted(maps.Keys(outlines)) {
		if _, found := slices.BinarySearchFunc(ways.entries, id, func(e entry, id int64) int { return cmp.Compare(e.id, id) }); !found {
			r.note("missing_outline", "relation", outlines[id].id, fmt.Sprintf("way %d of its outline is not in the extract", id))
		}
	}
	return ways, nil
}
