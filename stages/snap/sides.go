package snap

import (
	"cmp"
	"context"
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/model"
)

// side is a step from a node to its neighbour, with all that is known of the ways that make it.
// There are millions, so it spells out the fields of model.WayDetails, which would be padded.
type side struct {
	to     model.NodeID
	name   model.NameID
	kind   model.WayKind
	traits model.WayTraits
	riding model.Riding // forward is towards the neighbour
}

// reversed returns the same step from the other end, but for where it leads.
func (s side) reversed() side {
	s.riding = s.riding.Reversed()
	return s
}

// with returns the step that two overlapping ways make. Whatever either allows, it allows.
// It is described as the one that has a name, or else as a street rather than as the square beside it.
func (s side) with(other side) side {
	vagueness := func(s side) (v int) {
		if s.name == model.NoName {
			v += 2
		}
		if s.kind == model.SquareWay {
			v++
		}
		return v
	}
	if vagueness(other) < vagueness(s) {
		s.name, s.kind = other.name, other.kind
	}
	s.traits = (s.traits|other.traits)&^model.NoFoot | s.traits&other.traits&model.NoFoot
	s.riding |= other.riding
	return s
}

// edgeClass is what is the same all along an edge. It ends where that changes.
type edgeClass struct {
	traits model.WayTraits
	open   model.Riding // the directions that one may take
}

// classOf gives no traits in the model Paper, which ignores levels.
func (b *builder) classOf(s side) edgeClass {
	class := edgeClass{open: model.RideBothWays}
	if b.Model == model.Rider {
		class.traits = s.traits & (model.Underground | model.Overhead | model.AcrossSquare)
	}
	if s.traits&model.NoFoot != 0 {
		class.open &= s.riding
	}
	return class
}

// sides lists the steps from each node in order of neighbour, once each even where ways overlap.
func (b *builder) sides(ctx context.Context) (*model.Lists[side], error) {
	// If the context ends, the lists are incomplete. They are still safe to fill, since it cannot start again.
	all := model.Group(len(b.vertex), func(add func(int, side)) {
		b.eachStep(ctx, func(from, to model.NodeID, way *model.Way) {
			if from != to {
				add(int(from), side{to, way.Name, way.Kind, way.Traits, way.Riding})
				add(int(to), side{from, way.Name, way.Kind, way.Traits, way.Riding.Reversed()})
			}
		})
	})
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	distinct := &model.Lists[side]{Ends: make([]uint32, 0, all.Len()), Items: all.Items[:0]}
	for n := range all.Len() {
		list, kept := all.At(n), 0
		slices.SortStableFunc(list, func(a, b side) int { return cmp.Compare(a.to, b.to) })
		for _, s := range list {
			if kept > 0 && list[kept-1].to == s.to {
				list[kept-1] = list[kept-1].with(s)
			} else {
				list[kept], kept = s, kept+1
			}
		}
		distinct.Add(list[:kept]...)
	}
	return distinct, nil
}

// eachStep visits the segments, those that are split piece by piece, until the context ends.
func (b *builder) eachStep(ctx context.Context, visit func(from, to model.NodeID, way *model.Way)) {
	splits := b.splits
	_ = b.eachSegment(ctx, func(s segment, way *model.Way) {
		from := b.start(s)
		for ; len(splits) > 0 && splits[0].segment == s; splits = splits[1:] {
			visit(from, splits[0].node, way)
			from = splits[0].node
		}
		visit(from, b.end(s), way)
	})
}
