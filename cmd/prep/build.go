package main

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/alecthomas/kong"

	"github.com/hubwalk/hubwalk/internal/base/cli"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/build/city"
	"github.com/hubwalk/hubwalk/internal/build/pipeline"
)

// buildCommand is build, and each command that stops after a stage.
type buildCommand struct {
	City string `arg:"" optional:"" name:"CITY.toml" help:"A city file."`

	OSM       []string          `placeholder:"FILE" sep:"none" help:"An OpenStreetMap extract, in place of the city file's. A path or a URL. Repeat it for several."`
	GTFS      []string          `placeholder:"[NAME=]FILE" sep:"none" help:"A feed, in place of the city file's. A zip, a folder or a URL. Repeat it for several."`
	Elevation []string          `placeholder:"DIR" sep:"none" help:"Heights, for slopes: a folder of SRTM tiles such as N48E002.hgt, or the path or URL of a tile or a zip of them. Repeat it for several."`
	Area      city.Area         `placeholder:"W,S,E,N|FILE" help:"Keep only the streets and the stops of a box, as WEST,SOUTH,EAST,NORTH in degrees, or of the polygons in a GeoJSON file."`
	NoStreets bool              `help:"Build from the feeds alone, with straight walks between nearby stops."`
	Plain     string            `placeholder:"DIR" help:"Build from a plain instance."`
	Date      city.Date         `placeholder:"2023-09-11" help:"The first date on which journeys may start. Default: today, in the network's zone."`
	Days      *int              `placeholder:"N" help:"The number of dates. Default: 7."`
	Model     *string           `placeholder:"paper|rider" enum:"paper,rider" help:"The paper's network, or only journeys that a person can make. Default: rider."`
	Traveller []model.Traveller `placeholder:"foot|wheelchair|bicycle" enum:"foot,wheelchair,bicycle" help:"Whom to build a graph of the streets for, in place of the city file's list. Repeat it for several. Those on foot always get one."`
	Out       string            `placeholder:"DIR" help:"The output folder. Default: artifacts/CITY."`
	Threads   cli.Threads       `placeholder:"N" help:"The number of threads. Default: one per processor."`
	Offline   bool              `help:"Use the cached copies of sources, and ask no server."`
	Force     bool              `help:"Publish even if the gate refuses."`
	NoPublish bool              `help:"Leave the result in candidate/, for prep publish."`
}

func (c *buildCommand) Run(ctx context.Context, call *kong.Context, streams cli.Streams) error {
	options, err := c.options(call.Selected().Name)
	if err != nil {
		return err
	}
	console := newConsole(streams.Err)
	defer console.clear()
	console.plan(options)
	report, err := pipeline.Build(ctx, options, console)
	if err != nil {
		return err
	}
	return printSummary(streams.Out, options, report)
}

func (c *buildCommand) options(command string) (o pipeline.Options, err error) {
	o = pipeline.Options{City: city.Default(), Plain: c.Plain, Out: c.Out, Threads: int(c.Threads), Offline: c.Offline, Force: c.Force, NoPublish: c.NoPublish}
	if command != "build" {
		o.Until = pipeline.Stage(command)
	}
	name, other := "local", slices.IndexFunc(c.Traveller, func(t model.Traveller) bool { return t != model.OnFoot })
	switch {
	case c.Plain != "" && (len(c.OSM) > 0 || len(c.GTFS) > 0 || c.Date != "" || c.Days != nil):
		return o, cli.Usagef("--plain does not go with --osm, --gtfs, --date or --days: a plain instance is whole, and has no calendar")
	case c.Plain != "" && c.Area != "":
		return o, cli.Usagef("--plain does not go with --area: a plain instance has no positions")
	case c.Plain != "" && len(c.Elevation) > 0:
		return o, cli.Usagef("--plain does not go with --elevation: a plain instance has no positions")
	case c.NoStreets && (len(c.OSM) > 0 || c.Plain != ""):
		return o, cli.Usagef("--no-streets does not go with --osm or --plain, which have streets")
	case c.Plain != "" && c.Model != nil && model.Model(*c.Model) != model.Paper:
		return o, cli.Usagef("--plain does not go with --model %s: a plain instance is of the model %s", *c.Model, model.Paper)
	case c.Plain != "" && other >= 0:
		return o, cli.Usagef("--plain does not go with --traveller %s: a plain instance knows no steps", c.Traveller[other])
	case c.City != "":
		name = city.Stem(c.City)
		if o.City, err = city.Load(c.City); err != nil {
			return o, err
		}
	case c.Plain == "" && len(c.OSM) == 0 && len(c.GTFS) == 0:
		name, o.City.Name, o.City.Demo = "demo", "Demo", true
	}
	if o.Out == "" {
		o.Out = filepath.Join("artifacts", name)
	}
	c.override(&o.City)
	if err := o.City.Check(); err != nil { // the file has passed on its own
		return o, cli.Usagef("%w", err)
	}
	return o, c.checkSources(o)
}

func (c *buildCommand) override(settings *city.City) {
	if len(c.OSM) > 0 {
		settings.Extracts, settings.NoStreets = city.ExtractsAt(c.OSM...), false
	}
	if c.NoStreets {
		settings.Extracts, settings.NoStreets = nil, true
	}
	if len(c.GTFS) > 0 {
		settings.GTFS = city.FeedsAt(c.GTFS)
	}
	if len(c.Elevation) > 0 {
		settings.Elevation = city.ExtractsAt(c.Elevation...)
	}
	if c.Area != "" {
		settings.Area = c.Area
	}
	if c.Date != "" {
		settings.Date = c.Date
	}
	if c.Days != nil {
		settings.Days = *c.Days
	}
	if c.Model != nil {
		settings.Model = model.Model(*c.Model)
	}
	if len(c.Traveller) > 0 {
		settings.Travellers = c.Traveller
	}
}

func (c *buildCommand) checkSources(o pipeline.Options) error {
	var what, flag, table string
	switch {
	case o.City.NoStreets && o.Until == pipeline.Extract:
		return cli.Usagef("a build without streets has nothing to extract")
	case o.Plain != "" || o.City.Demo:
		return nil
	case len(o.City.Extracts) == 0 && !o.City.NoStreets && o.Until != pipeline.Timetable:
		what, flag, table = "streets", "--osm or --no-streets", "[osm]"
	case len(o.City.GTFS) == 0 && o.Until != pipeline.Extract:
		what, flag, table = "feed", "--gtfs", "[[gtfs]]"
	default:
		return nil
	}
	if c.City == "" {
		return cli.Usagef("no %s: give %s, or a city file", what, flag)
	}
	return fmt.Errorf("%s names no %s: add a table %s, or give %s", c.City, what, table, flag)
}
