// Package landmark holds lower bounds on travel times, as in Goldberg and Harrelson's ALT: if s is far from a
// landmark and t is near it, then s is far from t. The distances are those of a network in which nobody ever
// waits and each ride is as fast as the fastest run, so they hold at all hours, under any rules and any filter.
package landmark

import (
	"math"

	"github.com/hubwalk/hubwalk/internal/base/model"
)

const (
	// Lanes is the number of nodes in a block.
	Lanes = 16
	// Potentials is the number of values per node: its distances to eight landmarks, and from them.
	Potentials = 16
)

// Least is a lower bound in seconds, or a potential. Both are capped, at some 18 hours.
type Least uint16

// Most is that cap.
const Most = math.MaxUint16

// Cap returns a time that is not negative as a lower bound.
func Cap(time model.Seconds) Least { return Least(min(time, Most)) }

// Seconds returns the bound as a time.
func (l Least) Seconds() model.Seconds { return model.Seconds(l) }

// Block holds each potential of 16 consecutive nodes. No journey lowers a potential by more than it lasts.
// The distance to a landmark is one, and so is Most minus the distance from it.
type Block [Potentials][Lanes]Least

// Table gives the potentials of the stops, or of the hubs. It may be empty, and then bounds nothing.
type Table []Block

// Blocks returns the length of a table of so many nodes.
func Blocks(nodes int) int { return (nodes + Lanes - 1) / Lanes }

// At returns a potential of a node.
func (t Table) At(node, potential int) *Least { return &t[node/Lanes][potential][node%Lanes] }

// Node is one stop or hub of a table.
type Node struct {
	block *Block
	lane  uint
}

// Node returns node i.
func (t Table) Node(i int) Node { return Node{&t[i/Lanes], uint(i)} }

func (n Node) potential(p int) Least { return n.block[p][n.lane%Lanes] }

// Between returns a lower bound on the time from one node to another.
func Between(from, to Node) (least model.Seconds) {
	for p := range Potentials {
		least = max(least, from.potential(p).Seconds()-to.potential(p).Seconds())
	}
	return least
}

// Goal is where a search is heading. Backward in time that is the origin, and each potential is turned upside down.
type Goal struct {
	levels [Potentials]Least // the goal's own potentials
	flip   Least             // all ones if backward
}

// Reset makes a goal that nothing leads to yet.
func (g *Goal) Reset(backward bool) {
	if *g = (Goal{}); backward {
		g.flip = Most
	}
}

// Join lets journeys end with a walk from a node.
func (g *Goal) Join(n Node, walk model.Seconds) {
	for p, level := range &g.levels {
		g.levels[p] = Least(max(level.Seconds(), (n.potential(p)^g.flip).Seconds()-walk))
	}
}

// Bounds sets a lower bound on the time to the goal for each node of a table. There must be room for whole blocks.
func (g *Goal) Bounds(bounds []Least, t Table) { descend(bounds[:len(t)*Lanes], t, &g.levels, g.flip) }

// descendPortable sets each bound to the most by which a potential of its node lies above its level.
func descendPortable(bounds []Least, t Table, levels *[Potentials]Least, flip Least) {
	for i := range t {
		for lane := range Lanes {
			most := model.Seconds(0)
			for p, level := range levels {
				most = max(most, (t[i][p][lane]^flip).Seconds()-level.Seconds())
			}
			bounds[i*Lanes+lane] = Least(most)
		}
	}
}
