package networktest

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"
)

// gridSide gives a grid more stops than one block holds.
const gridSide = 5

// Grid returns a town in which lines follow the streets, and are sometimes no faster than a walk. Random has more
// oddities, but here lower bounds are tight and most hubs are reached from several calls, so a wrong short cut shows.
// Those of odd seeds have rules, terminals and stay-seated transfers. All have steps, and so are for a wheelchair too.
func Grid(tb testing.TB, seed uint64) *Network {
	tb.Helper()
	g := newGrid(seed, seed%2 == 1)
	g.streets()
	trips := g.lines(8)
	if g.ruled {
		g.rules(trips)
	}
	return Parse(tb, g.text.String())
}

// Paired is a Grid that states times between neighbouring stops, as Paris does. Most are close to the walk.
func Paired(tb testing.TB, seed uint64) *Network {
	tb.Helper()
	g := newGrid(seed, true)
	g.streets()
	g.lines(20)
	g.pairs()
	return Parse(tb, g.text.String())
}

// Wide is a Grid with long streets and many lines, so that even with unrestricted walking most journeys change vehicles.
func Wide(tb testing.TB, seed uint64) *Network {
	tb.Helper()
	g := newGrid(seed, seed%2 == 1)
	g.longest, g.paces = 30, []int{1, 2, 3}
	g.streets()
	trips := g.lines(20)
	if g.ruled {
		g.rules(trips)
	}
	return Parse(tb, g.text.String())
}

// Instant is a ruled grid whose trips leave within a few minutes and mostly take no time, so that rides of one second feed each other.
func Instant(tb testing.TB, seed uint64) *Network {
	tb.Helper()
	g := newGrid(seed, true)
	g.headway, g.paces = Pick(g.Rand, 1, 2, 4), []int{0, 0, 1, 4}
	g.streets()
	if trips := g.lines(14); seed%2 == 0 {
		g.rules(trips)
	} else {
		g.pairs()
	}
	return Parse(tb, g.text.String())
}

func newGrid(seed uint64, ruled bool) *grid {
	return &grid{Rand: rand.New(rand.NewPCG(seed, 0x67726964)), ruled: ruled, longest: 8, headway: 12, paces: []int{1, 2, 2, 6}}
}

// street joins two corners.
type street struct {
	ends [2]corner
	time int
}

type grid struct {
	*rand.Rand
	ruled   bool
	longest int   // the most minutes of a street
	headway int   // the mean minutes between a line's trips
	paces   []int // the most minutes between two stops, of which each line draws one
	walks   []street
	text    strings.Builder
}

type corner struct{ x, y int }

func (c corner) String() string { return fmt.Sprintf("s%d%d", c.x, c.y) }

func (g *grid) row(format string, values ...any) { fmt.Fprintf(&g.text, format+"\n", values...) }

func (g *grid) corner() corner { return corner{g.IntN(gridSide), g.IntN(gridSide)} }

// beside returns a neighbour of a corner or, at the edge, sometimes the corner itself.
func (g *grid) beside(c corner) corner {
	step := Pick(g.Rand, corner{1, 0}, corner{-1, 0}, corner{0, 1}, corner{0, -1})
	return corner{min(max(c.x+step.x, 0), gridSide-1), min(max(c.y+step.y, 0), gridSide-1)}
}

// sometimes returns a text once in n times, and otherwise none.
func (g *grid) sometimes(n int, text string) string {
	if g.IntN(n) > 0 {
		return ""
	}
	return text
}

func (g *grid) streets() {
	g.row("network radius=200")
	for i := range gridSide * gridSide {
		c, trait := corner{i / gridSide, i % gridSide}, "change=180"
		if g.ruled {
			trait = "terminal=yes"
		}
		g.row("stop %v %s", c, g.sometimes(6, trait))
		for _, next := range []corner{{c.x + 1, c.y}, {c.x, c.y + 1}} {
			if max(next.x, next.y) < gridSide {
				walk := street{[2]corner{c, next}, 60 * (1 + g.IntN(g.longest))}
				g.walks = append(g.walks, walk)
				g.row("walk %v %v %d %s", c, next, walk.time, g.sometimes(5, "steps=yes"))
			}
		}
	}
}

func (g *grid) lines(count int) (trips []string) {
	for line := range count {
		stops, bans, slowest := []corner{g.corner()}, []string{""}, Pick(g.Rand, g.paces...)
		for range 2 + g.IntN(6) {
			stops, bans = append(stops, g.beside(stops[len(stops)-1])), append(bans, g.sometimes(15, "/noboarding")+g.sometimes(15, "/noalighting"))
		}
		for i := range 3 {
			trip, minute := fmt.Sprintf("t%d.%d", line, i), g.headway*i+g.IntN(g.headway)
			calls := ""
			for j, stop := range stops {
				dwell := Pick(g.Rand, 0, 0, 0, 0, 2)
				calls += fmt.Sprintf(" %v@8:%d-8:%d%s", stop, minute, minute+dwell, bans[j])
				minute += dwell + g.IntN(slowest+1)
			}
			g.row("trip %s line=%d%s", trip, line, calls)
			trips = append(trips, trip)
		}
	}
	return trips
}

func (g *grid) rules(trips []string) {
	for range 25 {
		from := g.corner()
		g.row("rule %v %v %s", from, Pick(g.Rand, from, g.beside(from), g.beside(from), g.corner()), Pick(g.Rand, "ban", "ban", "timed", "30", "600"))
	}
	for range 6 {
		g.row("link %s %s", Pick(g.Rand, trips...), Pick(g.Rand, trips...))
	}
}

func (g *grid) pairs() {
	share := Pick(g.Rand, 0.1, 0.5, 0.9)
	for _, walk := range g.walks {
		for i, from := range walk.ends {
			if g.Float64() < share {
				stated := max(walk.time+Pick(g.Rand, -240, -60, 0, 60, 120, 120, 420), 0)
				g.row("rule %v %v %s", from, walk.ends[1-i], cmp.Or(g.sometimes(20, "ban"), strconv.Itoa(stated)))
			}
		}
	}
}
