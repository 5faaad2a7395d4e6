// Command query finds journeys in a hubwalk artifact, on the command line or as a server.
// docs/queries.md and docs/server.md are its manual.
package main

import "github.com/hubwalk/hubwalk/internal/base/cli"

type commands struct {
	Plan       planCommand       `cmd:"" group:"One question" help:"Find a few journeys to choose from, the best first."`
	Route      routeCommand      `cmd:"" group:"One question" help:"Find the Pareto set of journeys at a time."`
	Profile    profileCommand    `cmd:"" group:"One question" help:"Find the best journeys over a range of departures."`
	Walk       walkCommand       `cmd:"" group:"One question" help:"Find the way on foot, or by bicycle."`
	Isochrone  isochroneCommand  `cmd:"" group:"One question" help:"Print the arrival at every stop, or the areas reached, from one origin."`
	Departures departuresCommand `cmd:"" group:"One question" help:"List the next vehicles from a place, or to it."`
	Trip       tripCommand       `cmd:"" group:"One question" help:"Print one run of a trip, with all its stops."`
	Lines      linesCommand      `cmd:"" group:"One question" help:"List the lines and their vehicles."`
	Places     placesCommand     `cmd:"" group:"One question" help:"Suggest the places and the streets that a text may mean."`
	Stops      stopsCommand      `cmd:"" group:"One question" help:"Look up stops and stations by name, code, id or position."`

	Batch  batchCommand  `cmd:"" group:"Many questions" help:"Answer a CSV file of queries."`
	Matrix matrixCommand `cmd:"" group:"Many questions" help:"Print the travel times between two lists of places."`
	Access accessCommand `cmd:"" group:"Many questions" help:"Count the schools, jobs or other opportunities that each origin reaches."`
	Grid   gridCommand   `cmd:"" group:"Many questions" help:"Print a point in each square cell that has a street, as origins for those."`
	Bench  benchCommand  `cmd:"" group:"Many questions" help:"Time the algorithms, and measure the gain of unrestricted walking."`
	Serve  serveCommand  `cmd:"" group:"Many questions" help:"Answer over HTTP, and switch to each new artifact."`
}

func program() cli.Program {
	return cli.Program{
		Name: "query", Description: "Finds public transit journeys, with unrestricted walking, in an artifact that prep has built.",
		Commands: &commands{},
	}
}

func main() { program().Main() }
