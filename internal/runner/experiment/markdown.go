package experiment

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/hubwalk/hubwalk/internal/runner/render"
	"github.com/hubwalk/hubwalk/transit"
)

var paperNames = map[transit.Algorithm]string{
	Window:         "window (1 h)",
	transit.Raptor: "HLRaptor", transit.CSA: "HLCSA", transit.McRaptor: "HLmcRaptor",
	transit.ProfileRaptor: "HLprRaptor", transit.ProfileCSA: "HLprCSA", transit.Plan: "Plan", transit.Walk: "Walk",
}

// Title returns the paper's name for the result's row.
func (r Result) Title() string {
	if r.Algorithm.IsProfile() {
		return fmt.Sprintf("%s (%s)", paperNames[r.Algorithm], render.Span(time.Duration(r.Range)*time.Second))
	}
	return paperNames[r.Algorithm]
}

// Column returns the heading of the result's column.
func (r Result) Column() string { return fmt.Sprintf("%s, %s", r.Walking, r.Set) }

// Times returns the mean and the 99th percentile, in milliseconds.
func (r Result) Times() string { return figure(r.Mean) + " / " + figure(r.P99) }

// figure keeps three significant digits, and every digit before the point.
func figure(x float64) string {
	decimals := 0
	if x > 0 {
		decimals = max(0, 2-int(math.Floor(math.Log10(x))))
	}
	return strconv.FormatFloat(x, 'f', decimals, 64)
}

// Markdown returns table 3 and, if the results hold gains, table 4.
func Markdown(results []Result) string {
	times, gains := grid{{"Algorithm"}}, grid{{"Queries"}}
	var sizes []string
	// The paper has restricted walking on the left.
	for _, r := range slices.SortedStableFunc(slices.Values(results), func(a, b Result) int { return cmp.Compare(a.Walking, b.Walking) }) {
		times.set(r.Title(), r.Column(), r.Times())
		if size := fmt.Sprintf("%s, %d", r.Set, r.Queries); !slices.Contains(sizes, size) {
			sizes = append(sizes, size)
		}
		if r.Gains != nil {
			gains.set(r.Set, "all day", r.Gains.AllDay.cell())
			gains.set(r.Set, fmt.Sprintf("%d-%d h", dayBegins, dayEnds), r.Gains.Daytime.cell())
		}
	}
	text := "## Table 3: running times\n\nMean / p99 in milliseconds, on one thread, legs included. Queries: " +
		strings.Join(sizes, "; ") + ".\n\n" + times.String()
	if len(gains) > 1 {
		text += "\n## Table 4: gain of unrestricted walking\n\n" +
			"Mean / median share of the travel time saved, over the n queries that have a journey either way.\n\n" + gains.String()
	}
	return text
}

// AblationMarkdown returns the ratios in one table for each column of table 3, and then each search's times and work.
func AblationMarkdown(trials []Trial) string {
	ratios := tables{corner: "Without"}
	details := tables{corner: "Speed-ups"}
	for _, t := range trials {
		row := "all on"
		if t.Off == "" {
			ratios.named(t.Column()).set("nothing, in ms", t.Title(), figure(t.Mean))
		} else {
			row = "without " + t.Off
			ratios.named(t.Column()).set(t.Off, t.Title(), fmt.Sprintf("%.2f", t.Ratio))
		}
		g := details.named(fmt.Sprintf("%s, %s, %d queries", t.Title(), t.Column(), t.Queries))
		g.set(row, "mean / p99 ms", t.Times())
		g.set(row, "ratio", fmt.Sprintf("%.2f", t.Ratio))
		g.set(row, "rounds", figure(t.Work.Rounds))
		g.set(row, "routes", figure(t.Work.Routes))
		g.set(row, "connections", figure(t.Work.Connections))
		g.set(row, "hub entries", figure(t.Work.HubEntries))
		g.set(row, "labels", figure(t.Work.Labels))
	}
	return "## Ablation\n\nMean time without one speed-up, over that with all. A blank one does not come into play.\n" + ratios.String() +
		"\n## Work\n\nProcessor time on one thread, legs included, and the mean work of a query.\n" + details.String()
}

// tables are grids under headings, in the order in which they are first named.
type tables struct {
	corner   string
	headings []string
	grids    []grid
}

func (t *tables) named(heading string) *grid {
	if !slices.Contains(t.headings, heading) {
		t.headings = append(t.headings, heading)
		t.grids = append(t.grids, grid{{t.corner}})
	}
	return &t.grids[slices.Index(t.headings, heading)]
}

func (t *tables) String() (text string) {
	for i, heading := range t.headings {
		text += "\n### " + heading + "\n\n" + t.grids[i].String()
	}
	return text
}

func (g Gain) cell() string {
	if g.Queries == 0 {
		return "none"
	}
	return fmt.Sprintf("%.1f%% / %.1f%% (n = %d)", g.Mean, g.Median, g.Queries)
}

// grid is a table whose first row and first column are headings. They appear in the order in which they are set.
type grid [][]string

func (g *grid) set(row, column, cell string) {
	if !slices.Contains((*g)[0], column) {
		(*g)[0] = append((*g)[0], column)
	}
	i := slices.IndexFunc(*g, func(cells []string) bool { return cells[0] == row })
	if i < 0 {
		i, *g = len(*g), append(*g, []string{row})
	}
	(*g)[i] = append((*g)[i], make([]string, len((*g)[0])-len((*g)[i]))...)
	(*g)[i][slices.Index((*g)[0], column)] = cell
}

// String pads the cells, so that the table reads in a terminal too.
func (g grid) String() string {
	widths := make([]int, len(g[0]))
	for _, cells := range g {
		for i, cell := range cells {
			widths[i] = max(widths[i], len(cell))
		}
	}
	rule := []string{strings.Repeat("-", widths[0])}
	for _, width := range widths[1:] {
		rule = append(rule, strings.Repeat("-", width-1)+":")
	}
	var b strings.Builder
	for _, cells := range slices.Concat(g[:1], grid{rule}, g[1:]) {
		fmt.Fprintf(&b, "| %-*s |", widths[0], cells[0])
		blanks := make([]string, len(widths)-len(cells))
		for i, cell := range slices.Concat(cells[1:], blanks) {
			fmt.Fprintf(&b, " %*s |", widths[i+1], cell)
		}
		b.WriteString("\n")
	}
	return b.String()
}
