package main

import (
	"cmp"
	"fmt"
	"io"
	"text/tabwriter"

	"github.com/hubwalk/hubwalk/format"
	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/cli"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/build/diff"
	"github.com/hubwalk/hubwalk/internal/build/report"
)

type inspectCommand struct {
	artifactsArgument
	JSON bool `help:"Print JSON."`
}

type inspection struct {
	index.Meta
	Travellers         []model.Traveller `json:"travellers"`
	Profiles           []report.Profile  `json:"profiles"`
	Terminals          int               `json:"terminals"`
	TransferHubEntries int               `json:"transfer_hub_entries"` // 0 if the transfers are listed
	Checksum           string            `json:"checksum"`
	FormatVersion      int               `json:"format_version"`
	Bytes              int               `json:"bytes"`
	Sections           []format.Section  `json:"sections"`
}

func (c *inspectCommand) Run(streams cli.Streams) error {
	file, err := format.Open(c.Artifacts)
	if err != nil {
		return err
	}
	i := inspection{Meta: file.Network().Meta, Checksum: diff.Checksum(file), FormatVersion: file.Version(), Bytes: file.Size(), Sections: file.Sections()}
	w := &file.Network().Walking
	i.Model, i.Travellers, i.Terminals = cmp.Or(i.Model, model.Paper), i.Meta.Travellers(), len(w.Terminals)
	i.Profiles = report.Profiles(file.Network())
	if w.Transfers.Len() == 0 {
		i.TransferHubEntries = len(w.Restricted.Out.Hubs.Items) + len(w.Restricted.In.Hubs.Items)
	}
	if err := file.Close(); err != nil {
		return err
	}
	if c.JSON {
		return cli.WriteJSON(streams.Out, i)
	}
	text := tabwriter.NewWriter(streams.Out, 0, 0, 2, ' ', 0)
	i.printOrigin(text)
	i.printTables(text)
	i.printTravellers(text)
	i.printRules(text)
	i.printContents(text)
	return text.Flush()
}

// row prints the cells of one line of a table. Counts get their commas, and averages one decimal.
func row(w io.Writer, cells ...any) {
	separator := "  "
	for _, cell := range cells {
		switch value := cell.(type) {
		case int:
			cell = report.Number(value)
		case float64:
			cell = fmt.Sprintf("%.1f", value)
		}
		fmt.Fprint(w, separator, cli.Printable(fmt.Sprint(cell)))
		separator = "\t"
	}
	fmt.Fprintln(w)
}

func (i *inspection) printOrigin(w io.Writer) {
	if i.Name != "" {
		fmt.Fprint(w, cli.Printable(i.Name), ": ")
	}
	fmt.Fprintf(w, "%s from %s, %s. Model %s, format %d, %s, checksum %s.\n\nSources\n",
		days(i.Days), cli.Printable(i.Date), cli.Printable(i.Zone), cli.Printable(string(i.Model)), i.FormatVersion, report.Size(int64(i.Bytes)), i.Checksum)
	for _, source := range i.Sources {
		row(w, source.Kind, source.Name, "sha256:"+source.SHA256)
	}
	for _, text := range i.Attribution {
		row(w, text)
	}
}

// printTables prints the paper's tables 1 and 2.
func (i *inspection) printTables(w io.Writer) {
	perStop := func(n int) float64 { return float64(n) / float64(max(i.Stops, 1)) }
	fmt.Fprintln(w, "\nNetwork")
	row(w, "routes", "trips", "events", "stops", "snapped", "transfers", "vertices", "edges")
	row(w, i.Routes, i.Trips, i.Events, i.Stops, i.Snapped, i.Transfers, i.Vertices, i.Edges)
	fmt.Fprintf(w, "\nTransfers and labels, over %s hubs\n", report.Number(i.Hubs))
	row(w, "", "entries", "per stop", "most")
	row(w, "transfers", i.Transfers, perStop(i.Transfers), i.MaxTransfers)
	row(w, "out-hubs", i.OutHubEntries, perStop(i.OutHubEntries), i.MaxOutHubs)
	row(w, "in-hubs", i.InHubEntries, perStop(i.InHubEntries), i.MaxInHubs)
	if i.TransferHubEntries > 0 {
		fmt.Fprintf(w, "  The transfers are held as hub labels of %s entries.\n", report.Number(i.TransferHubEntries))
	}
	if i.Terminals > 0 {
		fmt.Fprintf(w, "  Stops through which no walk passes: %s.\n", report.Number(i.Terminals))
	}
}

func (i *inspection) printTravellers(w io.Writer) {
	for _, p := range i.Profiles[1:] {
		c := p.Counts
		fmt.Fprintf(w, "\nFor %ss, at %v km/h\n", p.Traveller, p.Speed)
		row(w, "snapped", "transfers", "vertices", "edges", "hubs", "out-hubs", "in-hubs")
		row(w, c.Snapped, c.Transfers, c.Vertices, c.Edges, c.Hubs, c.OutHubEntries, c.InHubEntries)
	}
}

func (i *inspection) printRules(w io.Writer) {
	counts := i.Rules.List()
	if len(counts) > 0 {
		fmt.Fprintln(w, "\nRules for changing")
	}
	for _, c := range counts {
		row(w, c.Of, c.Number)
	}
}

func (i *inspection) printContents(w io.Writer) {
	fmt.Fprintln(w, "\nTrips per day")
	for day, trips := range i.TripsPerDay {
		row(w, diff.DateOf(&i.Meta, day).Format("Mon 2006-01-02"), trips)
	}
	fmt.Fprintln(w, "\nSections")
	row(w, "tag", "codec", "bytes")
	for _, section := range i.Sections {
		row(w, section.Tag, section.Codec, section.Bytes)
	}
}
