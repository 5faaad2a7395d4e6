package report

import (
	_ "embed" // the page and its style
	"fmt"
	"html/template"
	"io"
	"slices"
	"strings"

	"github.com/hubwalk/hubwalk/internal/base/cli"
	"github.com/hubwalk/hubwalk/internal/build/gate"
)

var (
	//go:embed page.html
	pageText string
	//go:embed page.css
	style string
)

// page is a report with the scales of its charts.
type page struct {
	*Report
	Style                 template.CSS
	MostTrips, MostInSize int
	LongestStep           float64
}

// WriteHTML writes report.html, which has no script and loads nothing.
func (r *Report) WriteHTML(w io.Writer) error {
	t, err := template.New("report").Funcs(template.FuncMap{
		"number": Number,
		"size":   Size,
		"place":  place,
		"text":   func(s string) string { return cli.Printable(clip(s)) },
		"words":  func(kind string) string { return strings.ReplaceAll(kind, "_", " ") },
		"share":  func(part, whole int) string { return percent(float64(part), float64(whole)) },
		"ratio":  percent,
		"change": change,
	}).Parse(pageText)
	if err != nil {
		return err
	}
	p := page{Report: r, Style: template.CSS(style)}
	for _, day := range r.TripsPerDay {
		p.MostTrips = max(p.MostTrips, day.Trips)
	}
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
	return append(append(append([]Step{}, p.Steps[:before]...), p.Stages...), p.Steps[before:]...)
}

// OtherWarnings returns those that are not in the banner.
func (p page) OtherWarnings() []string {
	return slices.DeleteFunc(slices.Clone(p.Warnings), func(text string) bool { return slices.Contains(p.Banner, text) })
}

// maxRows keeps the page small where most of a country is off the map.
const maxRows = 1000

// FirstIsolated returns the isolated stops that the page has room for.
func (p page) FirstIsolated() []Stop { return p.Isolated[:min(len(p.Isolated), maxRows)] }

// FirstDetours is the same for the detours.
func (p page) FirstDetours() []Detour { return p.Detours[:min(len(p.Detours), maxRows)] }

func percent(part, whole float64) string { return fmt.Sprintf("%.1f%%", 100*part/max(whole, 1e-9)) }

func change(c gate.Check) string {
	if c.Old == 0 || c.Old == c.New {
		return ""
	}
	return fmt.Sprintf("%+.1f%%", 100*float64(c.New-c.Old)/float64(c.Old))
}
