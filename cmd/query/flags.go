package main

import (
	"errors"
	"io"

	"github.com/hubwalk/hubwalk/internal/base/cli"
	"github.com/hubwalk/hubwalk/internal/runner/render"
	"github.com/hubwalk/hubwalk/internal/runner/request"
	"github.com/hubwalk/hubwalk/transit"
)

// The groups of arguments and flags that commands share.

type artifactArgument struct {
	Artifacts string `arg:"" help:"The artifact: its folder, or its network.hw."`
}

// with opens the artifact for the length of a call.
func (a artifactArgument) with(use func(*request.Network) error) error {
	n, err := request.Open(a.Artifacts)
	if err != nil {
		return err
	}
	return errors.Join(use(n), n.Close())
}

type originFlag struct {
	From string `required:"" placeholder:"PLACE" help:"The origin: the id or the name of a stop or a station, or lat,lon."`
}

type timeFlag struct {
	At request.Time `placeholder:"TIME" help:"As in 2023-09-11T08:00, in the network's zone unless it has an offset; or 08:00, on the first date. The default is now."`
}

// warnOfClocks says how a time is read, if the clocks change then.
func warnOfClocks(at request.Time, n *request.Network, stderr io.Writer) {
	if _, note := at.On(&n.Info); note != "" {
		warn(stderr, "%s", note)
	}
}

type journeyFlags struct {
	artifactArgument
	originFlag
	To string `required:"" placeholder:"PLACE" help:"The destination, written as the origin is."`
	timeFlag
	Format render.Format `enum:"text,brief,json,geojson" default:"text" help:"One of ${enum}. brief has a line for each journey."`
	Steps  bool          `help:"In text, give every step of a walk, and not just its streets. JSON always has them."`
	languageFlag
	searchFlags
}

type languageFlag struct {
	Language string `group:"Live updates" placeholder:"de,fr" help:"Give alerts in the first of these languages that they have."`
}

func (f languageFlag) in(r request.Rules) request.Rules {
	r.Language = f.Language
	return r
}

type rangeFlag struct {
	Range request.Range `default:"2h" help:"How long after the time asked for a profile's journeys may leave, up to 24h."`
}

type wishFlags struct {
	Count request.Count `group:"Plans" default:"3" help:"The most journeys to list, up to 50."`
	penaltyFlags
}

type penaltyFlags struct {
	TravelPenalty request.Penalty  `group:"Plans" default:"0.5" help:"What a second between leaving and arriving adds to a journey's cost, on top of the second itself."`
	WalkPenalty   request.Penalty  `group:"Plans" default:"1" help:"What a second on foot adds on top of that."`
	ChangePenalty request.Duration `group:"Plans" default:"5m" help:"What each change of vehicle adds."`
}

func (f penaltyFlags) wish(count request.Count) request.Wish {
	return request.Wish{Count: count, TravelPenalty: f.TravelPenalty, WalkPenalty: f.WalkPenalty, ChangePenalty: f.ChangePenalty}
}

type reachFlag struct {
	Algo transit.Algorithm `enum:"raptor,walk" default:"raptor" help:"raptor, or walk to go on foot only."`
}

type ruleFlags struct {
	Walking transit.Walking `group:"Rules of travel" enum:"unrestricted,restricted" default:"unrestricted" help:"unrestricted, along any street, or restricted to transfers."`
	timingFlags
	streetFlags
	filterFlags
}

type streetFlags struct {
	WalkSpeed   request.WalkSpeed `group:"Walking and cycling" placeholder:"KMH" help:"Walk at this speed, from 2 to 7 km/h. The default is the artifact's."`
	FirstLeg    transit.Mode      `group:"Walking and cycling" enum:"walk,bicycle" default:"walk" help:"walk, or bicycle to cycle to the first stop where that is quicker."`
	LastLeg     transit.Mode      `group:"Walking and cycling" enum:"walk,bicycle" default:"walk" help:"The same, from the last stop."`
	ParkTime    request.Duration  `group:"Walking and cycling" default:"2m" help:"The time to leave that bicycle at a stop, or to fetch it."`
	MaxFirstLeg request.MaxWalk   `group:"Walking and cycling" placeholder:"15m" help:"Take at most this long to the first stop."`
	MaxLastLeg  request.MaxWalk   `group:"Walking and cycling" placeholder:"15m" help:"Take at most this long from the last stop."`
}

type timingFlags struct {
	BoardSlack  request.Duration `group:"Rules of travel" default:"0s" help:"The time to be at a stop before every departure."`
	ChangeTime  request.Duration `group:"Rules of travel" default:"60s" help:"The time added to that at every boarding but the first."`
	MaxDuration request.Duration `group:"Rules of travel" default:"24h" help:"The longest a journey may last, from the time asked for."`
}

func (f ruleFlags) rules() request.Rules {
	return request.Rules{
		Walking: f.Walking, BoardSlack: f.BoardSlack, ChangeTime: f.ChangeTime, MaxDuration: f.MaxDuration,
		StreetLegs: request.StreetLegs(f.streetFlags), Filters: f.filters(),
	}
}

type threadsFlag struct {
	Threads cli.Threads `placeholder:"N" help:"How many searches run at once. The default is one per processor."`
}

func (f threadsFlag) count() int { return f.Threads.Count() }
