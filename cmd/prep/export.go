package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/hubwalk/hubwalk/format"
	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/cli"
	"github.com/hubwalk/hubwalk/internal/build/city"
	"github.com/hubwalk/hubwalk/internal/build/export"
	"github.com/hubwalk/hubwalk/internal/build/report"
)

type exportCommand struct {
	artifactsArgument
	Date city.Date `placeholder:"YYYY-MM-DD" help:"The day on which journeys start. Default: the artifact's first."`
	Out  string    `required:"" placeholder:"DIR" help:"The folder for the instance."`
}

func (c *exportCommand) Run(ctx context.Context, streams cli.Streams) error {
	if c.Out == "" {
		return cli.Usagef("--out needs a folder")
	}
	file, err := format.Open(c.Artifacts)
	if err != nil {
		return err
	}
	summary, err := export.Write(ctx, file.Network(), string(c.Date), c.Out)
	if err := errors.Join(err, file.Close()); err != nil {
		return err
	}
	for _, lost := range []index.Count{
		{Of: "a stop's own change time; the search's will apply at the stops that have one", Number: summary.ChangeTimes},
		{Of: "rules for changing; each change will take its walk and the search's change time", Number: summary.Rules},
		{Of: "staying seated; it will be a change between the runs that are joined", Number: summary.StaySeated},
		{Of: "that no walk passes through a stop; walks on the graph, unlike its labels, will take short cuts by such stops", Number: summary.Terminals},
	} {
		if lost.Number > 0 {
			fmt.Fprintf(streams.Err, "warning: a plain instance cannot state %s (%s)\n", lost.Of, report.Number(lost.Number))
		}
	}
	if summary.OtherTravellers {
		fmt.Fprintln(streams.Err, "warning: a plain instance has one walking graph; those for wheelchairs and bicycles are left out")
	}
	if summary.Bans {
		fmt.Fprintln(streams.Err, "warning: some calls forbid boarding or alighting; a reader that ignores pickup_type and drop_off_type "+
			"may find other journeys")
	}
	_, err = fmt.Fprintf(streams.Out, "Exported to %s (trips: %s, stop times: %s), in seconds from midnight of %s.\n",
		cli.Printable(c.Out), report.Number(summary.Trips), report.Number(summary.Events), summary.Date)
	return err
}
