package diff

import (
	"context"
	"errors"
	"sync/atomic"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/hubwalk/hubwalk/internal/base/cli"
	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/transit"
)

// side is one of the two artifacts.
type side int

const (
	oldSide side = iota
	newSide
	sides
)

// NoJourney is the time of a trip or a walk that cannot be made.
const NoJourney time.Duration = -1

// question is a trip or a walk, as it is put to each side.
type question struct {
	algorithm transit.Algorithm
	from, to  end
	at        [sides]time.Time // zero for a walk
}

// end is where a question starts or ends.
type end struct {
	near  string // the name of its stop
	point geo.Point
	stop  [sides]string // its ids, if it is the stop itself and no door
}

func (e end) place(s side) transit.Place {
	if e.stop[s] != "" {
		return transit.Place{ID: e.stop[s]}
	}
	return transit.Point(e.point.Degrees())
}

func (e end) text(s side) string {
	if e.stop[s] != "" {
		return e.stop[s]
	}
	return Position(e.point)
}

// command returns the command line that puts the question to an artifact.
func (q question) command(s side, path string) string {
	if q.algorithm == transit.Walk {
		return cli.Command("query", "walk", path, "--from", q.from.text(s), "--to", q.to.text(s))
	}
	return cli.Command("query", "route", path, "--from", q.from.text(s), "--to", q.to.text(s), "--at", q.at[s].Format(time.RFC3339))
}

// answer returns the time that each question takes in one artifact. It needs at least one thread.
func answer(ctx context.Context, path string, questions []question, s side, threads int) ([]time.Duration, error) {
	network, err := transit.Open(path)
	if err != nil {
		return nil, err
	}
	times := make([]time.Duration, len(questions))
	group, ctx := errgroup.WithContext(ctx)
	var taken atomic.Int64
	for range threads {
		group.Go(func() (err error) {
			for i := taken.Add(1) - 1; i < int64(len(questions)) && err == nil; i = taken.Add(1) - 1 {
				times[i], err = questions[i].ask(ctx, network, s)
			}
			return err
		})
	}
	err = group.Wait()
	return times, errors.Join(err, network.Close())
}

func (q question) ask(ctx context.Context, network *transit.Network, s side) (time.Duration, error) {
	took, err := Fastest(ctx, network, transit.Query{Algorithm: q.algorithm, From: q.from.place(s), To: q.to.place(s), At: q.at[s]})
	if errors.Is(err, transit.ErrInvalidQuery) { // an end is off this artifact's map
		return NoJourney, nil
	}
	return took, err
}

// Fastest returns the time from a query's At to its earliest arrival, waiting included, or else NoJourney.
func Fastest(ctx context.Context, network *transit.Network, q transit.Query) (time.Duration, error) {
	options := transit.DefaultOptions()
	options.Paths = false
	q.Options = &options
	journeys, err := network.Search(ctx, q)
	switch {
	case len(journeys) == 0:
		return NoJourney, err
	case q.Algorithm == transit.Walk:
		return journeys[0].Walk, err
	}
	return journeys[len(journeys)-1].Arrival.Sub(q.At), err
}
