package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/hubwalk/hubwalk/internal/base/cli"
	"github.com/hubwalk/hubwalk/internal/runner/request"
	"github.com/hubwalk/hubwalk/internal/runner/source"
	"github.com/hubwalk/hubwalk/transit"
)

// searchFlags are those of every command that searches with one algorithm.
type searchFlags struct {
	ruleFlags
	MaxRides  request.MaxRides `group:"Filters" placeholder:"N" help:"Take at most so many rides. Not for csa and profile-csa."`
	MaxWalk   request.MaxWalk  `group:"Filters" placeholder:"15m" help:"Walk for at most this long in all. Only for plan and mc."`
	MaxMemory request.Memory   `default:"4GB" help:"The most that one search may take, or 0 for no limit."`
	liveFlags
}

type travellerFlag struct {
	Traveller transit.Traveller `group:"Filters" enum:"foot,wheelchair,bicycle" default:"foot" help:"foot, wheelchair to go step-free, or bicycle to take one along, if the artifact was built for that."`
}

type filterFlags struct {
	travellerFlag
	Vehicles   []string `group:"Filters" sep:"none" placeholder:"bus,tram" help:"Ride only these, by their names in the output."`
	AvoidLines []string `group:"Filters" sep:"none" placeholder:"ID,ID" help:"Ride none of these lines, by their GTFS route_id."`
}

type liveFlags struct {
	Live       []string `group:"Live updates" sep:"none" placeholder:"[FEED=]FILE|URL" help:"Apply GTFS Realtime trip updates and alerts. Give it once for each source."`
	LiveHeader []string `group:"Live updates" sep:"none" placeholder:"[FEED=]NAME:VALUE" help:"Send a header to that URL. $${NAME} in either is an environment variable."`
}

func (f filterFlags) filters() request.Filters {
	return request.Filters{Traveller: f.Traveller, Vehicles: strings.Join(f.Vehicles, ","), AvoidLines: strings.Join(f.AvoidLines, ",")}
}

func (f searchFlags) rules() request.Rules {
	r := f.ruleFlags.rules()
	r.MaxRides, r.MaxWalk, r.MaxMemory = f.MaxRides, f.MaxWalk, f.MaxMemory
	return r
}

// prepare refuses what an algorithm cannot honour, and applies the live updates.
func (f searchFlags) prepare(ctx context.Context, n *request.Network, algorithm transit.Algorithm, stderr io.Writer) error {
	return f.prepareFor(ctx, n, algorithm, f.rules(), stderr)
}

func (f liveFlags) prepareFor(ctx context.Context, n *request.Network, algorithm transit.Algorithm, rules request.Rules, stderr io.Writer) error {
	if err := n.CheckOptions(algorithm, *rules.Options()); err != nil {
		return wrongCall(err)
	}
	return f.update(ctx, n, stderr)
}

// prepared returns an answer that is preceded by prepare.
func (f liveFlags) prepared(answer request.Answerer, stderr io.Writer) request.Answerer {
	return func(ctx context.Context, n *request.Network, r *request.Request) ([]byte, error) {
		if err := f.prepareFor(ctx, n, r.Algorithm, r.Rules, stderr); err != nil {
			return nil, err
		}
		return answer(ctx, n, r)
	}
}

// wrongCall gives an error that is the fault of the flags its exit status.
func wrongCall(err error) error {
	if errors.Is(err, transit.ErrInvalidQuery) {
		return cli.Usagef("%w", err)
	}
	return err
}

func (f liveFlags) sources() ([]source.Source, error) {
	sources, err := source.Parse(f.Live, f.LiveHeader)
	if err != nil {
		return nil, cli.Usagef("--live: %w", err)
	}
	return sources, nil
}

// update reads each source once. One that fails is an error, since an answer without it would pass for a live one.
func (f liveFlags) update(ctx context.Context, n *request.Network, stderr io.Writer) error {
	sources, err := f.sources()
	for _, s := range sources {
		message, err := s.Read(ctx)
		if err != nil {
			return fmt.Errorf("--live %s: %w", s, err)
		}
		updates, err := n.Update(s.Feed, message)
		if err != nil {
			return wrongCall(fmt.Errorf("--live %s: %w", s, err))
		}
		fmt.Fprintln(stderr, cli.Printable(fmt.Sprintf("live: %s: %s", s, outcomeOf(&updates))))
		if updates.NoSequences {
			warn(stderr, "%s", source.NoSequences)
		}
		for _, warning := range source.Warnings(&updates, time.Now()) {
			warn(stderr, "%s: %s", s, warning.Text)
		}
	}
	return err
}

func outcomeOf(u *transit.Updates) string {
	text := fmt.Sprintf("%d trip updates matched, %d added, %d unmatched", u.Matched, u.Added, u.Failed())
	var reasons []string
	for _, reason := range slices.Sorted(maps.Keys(u.Unmatched)) {
		reasons = append(reasons, fmt.Sprint(u.Unmatched[reason], " ", reason))
	}
	if len(reasons) > 0 {
		text += " (" + strings.Join(reasons, ", ") + ")"
	}
	if u.UnmatchedCalls > 0 {
		text += fmt.Sprintf("; %d stop time updates passed over", u.UnmatchedCalls)
	}
	if u.Alerts > 0 {
		text += fmt.Sprintf("; %d alerts", u.Alerts)
	}
	return text
}
