package main

import (
	"encoding/json"
	"fmt"
	"strconv"
	"time"

	"github.com/hubwalk/hubwalk/internal/runner/experiment"
	"github.com/hubwalk/hubwalk/transit"
)

// A small city's thousand queries take a twentieth of a second, and a shared machine's speed swings by a third
// from one such moment to the next. So the two sides take turns, until either of these bounds.
const maxRounds, raceTime = 20, time.Minute

// authorsRules are the rules of travel of the authors' program. It puts no limit on a journey's duration.
var authorsRules = []string{"--board-slack", "60s", "--change-time", "0s", "--max-duration", "48h"}

// queries is the paper's table 3 for both sides.
func (b *bench) queries() error {
	b.table("Queries on one thread, mean", "algorithm", "walking", "set", "queries", "rounds", "hubwalk, ms", "authors, ms", "ratio")
	for _, set := range b.Set {
		if err := b.race(set, b.Queries, "-exit-after-csa", heat{algorithms: "raptor,csa"}); err != nil {
			return err
		}
		// The authors' profile of 24 hours starts at midnight, whatever the query's time.
		err := b.race(set, b.Slow, "", heat{algorithms: "mc,profile-raptor,profile-csa"},
			heat{algorithms: "profile-raptor,profile-csa", wholeDay: true})
		if err != nil {
			return err
		}
	}
	return nil
}

// heat is one call of `query bench`.
type heat struct {
	algorithms string
	wholeDay   bool
}

// lap is our result for one algorithm, and the authors' mean, or 0.
type lap struct {
	experiment.Result
	theirs float64
}

// race prints each side's mean over all its rounds. Without the authors' router, one round is run.
func (b *bench) race(set string, count int, routerFlag string, heats ...heat) error {
	began, rounds := time.Now(), 1
	sums, err := b.round(set, count, routerFlag, heats)
	for ; err == nil && b.Router != "" && rounds < maxRounds && time.Since(began) < raceTime; rounds++ {
		var laps []lap
		laps, err = b.round(set, count, routerFlag, heats)
		for i, l := range laps {
			sums[i].Mean, sums[i].theirs = sums[i].Mean+l.Mean, sums[i].theirs+l.theirs
		}
	}
	if err != nil {
		return err
	}
	for _, l := range sums {
		b.compare(l.Mean/float64(rounds), l.theirs/float64(rounds), l.Title(), string(l.Walking), set, strconv.Itoa(l.Queries), strconv.Itoa(rounds))
	}
	return nil
}

// round runs the authors' router once, and then us on the same queries.
func (b *bench) round(set string, count int, routerFlag string, heats []heat) (laps []lap, err error) {
	path, err := b.sample(set, count, false)
	if err != nil {
		return nil, err
	}
	theirs, err := b.runRouter(path, routerFlag)
	if err != nil {
		if len(theirs.stdout) == 0 || b.ctx.Err() != nil {
			return nil, err
		}
		// Some queries fail one of its assertions. What it had timed by then stands.
		fmt.Fprintf(b.streams.Err, "warning: the authors' router stopped early, so some cells are blank: %v\n", err)
	}
	for _, h := range heats {
		within := "2h"
		if h.wholeDay {
			within = "24h"
		}
		if path, err = b.sample(set, count, h.wholeDay); err != nil {
			return nil, err
		}
		ours, err := b.query(append([]string{"bench", b.artifact(), "--json", "--queries", path, "--algo", h.algorithms, "--range", within}, authorsRules...)...)
		if err != nil {
			return nil, err
		}
		var results []experiment.Result
		if err := json.Unmarshal(ours.stdout, &results); err != nil {
			return nil, err
		}
		for _, r := range results {
			laps = append(laps, lap{r, theirs.mean(r.Algorithm, r.Walking == transit.Unrestricted, h.wholeDay)})
		}
	}
	return laps, nil
}
