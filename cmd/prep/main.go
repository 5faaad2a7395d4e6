// Command prep builds a hubwalk artifact from an OpenStreetMap extract and GTFS feeds.
// docs/building.md is its manual.
package main

import "github.com/hubwalk/hubwalk/internal/base/cli"

type commands struct {
	Build buildCommand `cmd:"" help:"Build, check and publish an artifact. With no city file and no source, build the demo town."`

	Extract   buildCommand `cmd:"" group:"Stages" help:"Run up to reading the walkable streets."`
	Timetable buildCommand `cmd:"" group:"Stages" help:"Run up to reading the feeds."`
	Snap      buildCommand `cmd:"" group:"Stages" help:"Run up to joining the stops to the streets."`
	Closure   buildCommand `cmd:"" group:"Stages" help:"Run up to closing the transfers."`
	Hubs      buildCommand `cmd:"" group:"Stages" help:"Run up to computing the hub labels."`

	Verify   verifyCommand   `cmd:"" group:"Artifacts" help:"Check an artifact's checksums and invariants, and a sample of its labels."`
	Inspect  inspectCommand  `cmd:"" group:"Artifacts" help:"Print an artifact's counts, dates, sources and sections."`
	Export   exportCommand   `cmd:"" group:"Artifacts" help:"Write one day of an artifact as a plain instance, with its hub labels."`
	Rollback rollbackCommand `cmd:"" group:"Artifacts" help:"Publish the previous artifact again."`
}

func program() cli.Program {
	return cli.Program{
		Name: "prep", Description: "Builds hubwalk artifacts from OpenStreetMap and GTFS.", Commands: &commands{},
	}
}

func main() { program().Main() }
