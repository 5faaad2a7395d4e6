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

	Verify  verifyCommand  `cmd:"" group:"Artifacts" help:"Check an artifact's checksums and invariants, and a sample of its labels."`
	Inspect inspectCommand `cmd:"" group:"Artifacts" help:"Print an artifact's counts, dates, sources and sections."`
	Export  exportCommand  `cmd:"" group:"Artifacts" help:"Write one day of an artifact as a plain instance, with its hub labels."`

	Diff     diffCommand     `cmd:"" group:"Nights" help:"Say what has changed from one artifact to another: lines, stops, and a sample of trips and walks."`
	Publish  publishCommand  `cmd:"" group:"Nights" help:"Put the candidate through the gate, and publish it."`
	History  historyCommand  `cmd:"" group:"Nights" help:"List the artifacts that an output folder keeps."`
	Rollback rollbackCommand `cmd:"" group:"Nights" help:"Publish the previous artifact again, or another that is kept."`
}

func program() cli.Program {
	return cli.Program{
		Name: "prep", Description: "Builds hubwalk artifacts from OpenStreetMap and GTFS.", Commands: &commands{},
	}
}

func main() { program().Main() }
