package main

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/hubwalk/hubwalk/internal/base/cli"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/build/pipeline"
	"github.com/hubwalk/hubwalk/internal/build/publish"
	"github.com/hubwalk/hubwalk/internal/build/report"
	"github.com/hubwalk/hubwalk/internal/input/demo"
)

func printSummary(out io.Writer, o pipeline.Options, r *report.Report) error {
	w := bufio.NewWriter(out)
	cost := fmt.Sprintf("in %.1f s, with %s of memory", r.Seconds, report.Size(r.PeakMemory))
	if o.Until != "" {
		fmt.Fprintf(w, "Ran up to %s %s: %s. Nothing is published.\n", o.Until, cost, r.Stages[len(r.Stages)-1].Result)
		return w.Flush()
	}
	c, n := r.Counts, report.Number
	done, dir := "Published", o.Out
	if !r.Published {
		done, dir = "Built", filepath.Join(o.Out, publish.Candidate)
	}
	fmt.Fprintf(w, "%s %s (%s) %s.\n", done, cli.Printable(filepath.Join(dir, publish.Network)), report.Size(r.Artifact.Bytes), cost)
	fmt.Fprintf(w, "  checksum   %s\n", r.Artifact.Checksum)
	fmt.Fprintf(w, "  dates      %s from %s, %s\n", days(r.Days), r.Date, r.Zone)
	fmt.Fprintf(w, "  timetable  %s stops (%s snapped), %s routes, %s trips, %s events\n", n(c.Stops), n(c.Snapped), n(c.Routes), n(c.Trips), n(c.Events))
	for _, p := range r.Profiles {
		printProfile(w, r, p)
	}
	if r.Model == model.Rider {
		fmt.Fprintf(w, "  rules      %s enforced, %s left out, %s pairs of runs joined\n", n(r.Rules.Enforced), n(r.Rules.LeftOut), n(r.Rules.StaySeated))
	}
	fmt.Fprintf(w, "  report     %s\n", cli.Printable(filepath.Join(dir, publish.ReportHTML)))
	fmt.Fprintf(w, "  verdict    %s\n", r.Verdict)
	for _, f := range r.Findings {
		fmt.Fprintf(w, "             - %s\n", cli.Printable(f.Message))
	}
	if !r.Published {
		fmt.Fprintf(w, "Nothing is published. To publish it: %s\n", cli.Command("prep", "publish", o.Out))
	}
	if o.City.Demo && o.Plain == "" && len(o.City.Extracts) == 0 && len(o.City.GTFS) == 0 {
		printExamples(w, dir, r.Date)
	}
	return w.Flush()
}

func printProfile(w io.Writer, r *report.Report, p report.Profile) {
	c, n := p.Counts, report.Number
	title := map[model.Traveller]string{model.OnFoot: "walking", model.Wheelchair: "step-free", model.Bicycle: "cycling"}[p.Traveller]
	fmt.Fprintf(w, "  %-10s %s vertices, %s edges, %s transfers, %s hubs\n", title, n(c.Vertices), n(c.Edges), n(c.Transfers), n(c.Hubs))
	switch {
	case p.Traveller == model.Wheelchair:
		stops, trips := r.UnknownAccessibility()
		fmt.Fprintf(w, "             nothing is known of wheelchairs for %s of the stops and %s of the trips\n", stops, trips)
	case p.Traveller == model.Bicycle:
		fmt.Fprintf(w, "             %s of the %s trips take bicycles\n", n(p.Trips), n(r.Counts.Trips))
	case c.StreetMetres > 0:
		fmt.Fprintf(w, "             %s of the streets have heights\n", p.HeightsPercent())
	}
}

func printExamples(w io.Writer, dir, date string) {
	query := "query" // it is installed beside prep
	if folder, _ := filepath.Split(os.Args[0]); folder != "" {
		query = folder + query
	}
	fmt.Fprintln(w, "\nTry a journey between two stops, or from door to door:")
	for _, ends := range [][2]string{{demo.ExampleFrom, demo.ExampleTo}, {demo.ExampleFromPoint, demo.ExampleToPoint}} {
		fmt.Fprintf(w, "  %s\n", cli.Command(query, "route", dir, "--from", ends[0], "--to", ends[1], "--at", date+"T08:00"))
	}
}

func days(n int) string {
	if n == 1 {
		return "1 day"
	}
	return fmt.Sprintf("%d days", n)
}
