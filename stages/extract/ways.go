package extract

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/paulmach/osm"

	"github.com/hubwalk/hubwalk/internal/input/osmfile"
)

// maxRefs keeps every node, with the copies made of barriers, within a model.NodeID.
const maxRefs = 1 << 29

// catalogue lists the ways or the relations of a file, each with the ids that it refers to if we need them.
// The others are listed too, since one of them may be a later version of an object that we did need.
type catalogue struct {
	entries []entry
	refs    []int64
}

type entry struct {
	id         int64
	version    int
	start, end uint32 // in refs
}

// refer adds an id to the next entry.
func (c *catalogue) refer(id int64) {
	if len(c.refs) > maxRefs {
		return
	}
	if len(c.refs) == cap(c.refs) {
		c.refs = slices.Grow(c.refs, len(c.refs)) // append grows by a quarter, which copies each id five times
	}
	c.refs = append(c.refs, id)
}

// add closes an entry.
func (c *catalogue) add(id int64, version int) {
	e := entry{id: id, version: version, end: uint32(len(c.refs))}
	if n := len(c.entries); n > 0 {
		e.start = c.entries[n-1].end
	}
	c.entries = append(c.entries, e)
}

// settle leaves the newest version of each object, if it refers to anything, in order of id.
func (r *reader) settle(c *catalogue, object string) error {
	if len(c.refs) > maxRefs {
		return fmt.Errorf("the walkable %ss have more than the limit of %d nodes or members", object, maxRefs)
	}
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
	return nil
}

// readOutlines returns the ways that outline a walkable multipolygon, each with the id of one such relation.
func (r *reader) readOutlines(ctx context.Context) (map[int64]int64, error) {
	var areas catalogue
	err := r.scan(ctx, osmfile.Visitor{Relation: func(relation *osm.Relation) {
		if relation.Visible && relation.Tags.Find("type") == "multipolygon" && walkable(relation.Tags) {
			for _, member := range relation.Members {
				if member.Type == osm.TypeWay {
					areas.refer(member.Ref)
				}
			}
		}
		areas.add(int64(relation.ID), relation.Version)
	}})
	if err != nil {
		return nil, err
	}
	if err := r.settle(&areas, "relation"); err != nil {
		return nil, err
	}
	outlines := map[int64]int64{}
	for _, area := range areas.entries {
		for _, way := range areas.refs[area.start:area.end] {
			outlines[way] = area.id
		}
	}
	return outlines, nil
}

// readWays returns the walkable ways with the ids of their nodes.
func (r *reader) readWays(ctx context.Context, outlines map[int64]int64) (*catalogue, error) {
	ways := new(catalogue)
	err := r.scan(ctx, osmfile.Visitor{Way: func(way *osm.Way) {
		if _, outline := outlines[int64(way.ID)]; way.Visible && (outline || walkable(way.Tags)) {
			for _, node := range way.Nodes {
				ways.refer(int64(node.ID))
			}
		}
		ways.add(int64(way.ID), way.Version)
	}})
	if err != nil {
		return nil, err
	}
	total := len(ways.entries)
	if total == 0 {
		return nil, errors.New("no walkable way: the extract has no ways at all, so it is empty, truncated or filtered too far")
	}
	if err := r.settle(ways, "way"); err != nil {
		return nil, err
	}
	if len(ways.entries) == 0 {
		return nil, fmt.Errorf("no walkable way among the %d in the extract", total)
	}
	for _, id := range slices.Sorted(maps.Keys(outlines)) {
		if _, found := slices.BinarySearchFunc(ways.entries, id, func(e entry, id int64) int { return cmp.Compare(e.id, id) }); !found {
			r.note("missing_outline", "relation", outlines[id], fmt.Sprintf("way %d of its outline is not in the extract", id))
		}
	}
	return ways, nil
}
