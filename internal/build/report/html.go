package report

import (
	"embed"
	"fmt"
	"html/template"
	"io"
	"reflect"
	"slices"
	"strings"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/cli"
	"github.com/hubwalk/hubwalk/internal/build/gate"
)

var (
	//go:embed *.html
	templates embed.FS
	//go:embed page.css
	style string
)

// maxRows keeps the page small where most of a country is off the map, or has changed.
const maxRows = 1000

// page is a report with the scales of its charts.
type page struct {
	*Report
	Style       template.CSS
	MostInSize  int
	LongestStep float64
}

// WriteHTML writes report.html, which has no script and loads nothing.
func (r *Report) WriteHTML(w io.Writer) error {
	t, err := template.New("page.html").Funcs(template.FuncMap{
		"number":  Number,
		"size":    Size,
		"place":   place,
		"text":    func(s string) string { return cli.Printable(clip(s)) },
		"whole":   cli.Printable,
		"words":   func(kind string) string { return strings.ReplaceAll(kind, "_", " ") },
		"share":   func(part, whole int) string { return percent(float64(part), float64(whole)) },
		"ratio":   percent,
		"change":  change,
		"ordinal": func(i int) int { return i + 1 },
		"first":   func(list reflect.Value) reflect.Value { return list.Slice(0, min(list.Len(), maxRows)) },
	}).ParseFS(templates, "*.html")
	if err != nil {
		return err
	}
	p := page{Report: r, Style: template.CSS(style)}
	for _, bucket := range r.LabelSizes {
		p.MostInSize = max(p.MostInSize, bucket.Out, bucket.In)
	}
	for _, step := range p.Timeline() {
		p.LongestStep = max(p.LongestStep, step.Seconds)
	}
	return t.Execute(w, p)
}

// Timeline returns the stages among the other steps, in the order in which they ran.
func (p page) Timeline() []Step {
	before := min(1, len(p.Steps)) // only the sources come before the stages
	return slices.Concat(p.Steps[:before], p.Stages, p.Steps[before:])
}

// OtherWarnings returns those that repeat no finding.
func (p page) OtherWarnings() []string {
	return slices.DeleteFunc(slices.Clone(p.Warnings), func(text string) bool {
		return strings.HasPrefix(text, GateWarning) || slices.Contains(p.Banner, text)
	})
}

// feedRow is one feed's line in the table that opens the page.
type feedRow struct {
	index.Service
	Name      string
	Days      []Day
	MostTrips int
	Isolated  []Stop // the busiest first
}

// TooFarOff reports whether so many stops are off the streets that it is a finding.
func (f feedRow) TooFarOff() bool { return offStreets(f.Service) >= maxOffStreets }

// Feeds returns a row for each feed. A plain instance, which has none, gets one for the whole.
func (p page) Feeds() (rows []feedRow) {
	feeds := p.Service
	if len(feeds) == 0 {
		feeds = []index.Service{{Stops: p.Counts.Stops, Snapped: p.Counts.Snapped}}
	}
	for _, feed := range feeds {
		row := feedRow{Service: feed, Name: p.nameOf(feed), Days: slices.Clone(p.TripsPerDay)}
		for day, trips := range feed.TripsPerDay {
			row.Days[day].Trips = trips
		}
		for _, day := range row.Days {
			row.MostTrips = max(row.MostTrips, day.Trips)
		}
		row.Isolated = slices.DeleteFunc(slices.Clone(p.Isolated), func(s Stop) bool { return s.Feed != feed.Feed })
		slices.SortStableFunc(row.Isolated, func(a, b Stop) int { return b.Calls - a.Calls })
		rows = append(rows, row)
	}
	return rows
}

// nameOf finds the name of an only feed, which is in none of its ids, among the sources.
func (p page) nameOf(feed index.Service) string {
	if i := slices.IndexFunc(p.Sources, func(s Source) bool { return s.Kind == "gtfs" }); feed.Feed == "" && i >= 0 {
		return p.Sources[i].Name
	}
	return feed.Feed
}

func percent(part, whole float64) string { return fmt.Sprintf("%.1f%%", 100*part/max(whole, 1e-9)) }

func change(c gate.Check) string {
	if c.Old == 0 || c.Old == c.New {
		return ""
	}
	return fmt.Sprintf("%+.1f%%", 100*float64(c.New-c.Old)/float64(c.Old))
}
