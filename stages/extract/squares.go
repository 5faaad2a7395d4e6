package extract

import (
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/model"
)

// squares returns the walkable areas whose outlines are whole. One with a gap has no inside, and is only walked round.
func squares(ways *catalogue, pieces []span, multipolygons *catalogue) (all []model.Square) {
	add := func(e entry, members ...int64) {
		if outline, whole := outlineOf(ways, pieces, members); whole {
			all = append(all, model.Square{Outline: outline, Traits: e.traits, Details: e.details})
		}
	}
	for _, way := range ways.entries {
		if way.square {
			add(way, way.id)
		}
	}
	for _, m := range multipolygons.entries {
		add(m, multipolygons.refsOf(m)...)
	}
	return all
}

// outlineOf returns the pieces of some ways, and whether they are all there and form rings.
func outlineOf(ways *catalogue, pieces []span, members []int64) (outline []model.WayID, whole bool) {
	var ends []int64
	for _, id := range slices.Compact(slices.Sorted(slices.Values(members))) {
		i, found := ways.find(id)
		if !found || pieces[i].hasGap {
			return nil, false
		}
		for piece := pieces[i].first; piece < pieces[i].end; piece++ {
			outline = append(outline, piece)
		}
		nodes := ways.refsOf(ways.entries[i])
		ends = append(ends, nodes[0], nodes[len(nodes)-1])
	}
	// In rings, the ends of the ways meet in pairs.
	slices.Sort(ends)
	for pair := range slices.Chunk(ends, 2) {
		if pair[0] != pair[1] {
			return nil, false
		}
	}
	return outline, len(outline) > 0
}
