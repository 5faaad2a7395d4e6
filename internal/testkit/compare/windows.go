package main

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/hubwalk/hubwalk/internal/base/cli"
	"github.com/hubwalk/hubwalk/transit"
)

// windowsCommand is the benchmark of matrices by itself, on any artifact.
type windowsCommand struct {
	Artifact string `arg:"" type:"path"`
}

func (c windowsCommand) Run(ctx context.Context, streams cli.Streams) error {
	return (&session{ctx: ctx, streams: streams}).windows(c.Artifact)
}

const windowOrigins, windowMinutes = 20, 60

var windowPercentiles = []int{25, 50, 75, 100}

// windows times a matrix over a window against one for each of its minutes, and requires the same percentiles.
// The places are all the stops and, where there are streets, a point at each.
func (s *session) windows(artifact string) (err error) {
	network, err := transit.Open(artifact)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, network.Close()) }()
	stops, err := network.Stops("")
	if err != nil {
		return err
	}
	var points []transit.Place
	for _, stop := range stops {
		if point, err := network.Resolve(stop.Position.String()); stop.HasPosition && err == nil {
			points = append(points, point)
		}
	}
	s.table("A window of 60 minutes from 08:00, per origin", "places", "window, ms", "60 single matrices, ms", "ratio")
	if err := s.window(network, "stops", stops); err != nil || len(points) == 0 {
		return err
	}
	return s.window(network, "points", points)
}

func (s *session) window(network *transit.Network, kind string, places []transit.Place) error {
	targets, err := network.Targets(places)
	if err != nil {
		return err
	}
	var together, apart time.Duration
	random := rand.New(rand.NewPCG(1, 1))
	for range windowOrigins {
		q := transit.Query{From: places[random.IntN(len(places))], At: network.Info().Start.Add(8 * time.Hour)}
		want, took, err := s.singleMatrices(targets, q, len(places))
		if err != nil {
			return err
		}
		began := time.Now()
		got, err := targets.TravelTimes(s.ctx, q, transit.Window{Length: windowMinutes * time.Minute, Percentiles: windowPercentiles})
		if together, apart = together+time.Since(began), apart+took; err != nil {
			return err
		}
		if !slices.EqualFunc(got, want, slices.Equal) {
			return fmt.Errorf("the window from %+v differs from its single matrices", q.From)
		}
	}
	milliseconds := func(d time.Duration) string { return figure(d.Seconds() * 1000 / windowOrigins) }
	s.row(fmt.Sprint(len(places), " ", kind), milliseconds(together), milliseconds(apart), figure(apart.Seconds()/together.Seconds()))
	return nil
}

// singleMatrices returns the percentiles of a search for each minute, and the time of those searches alone.
func (s *session) singleMatrices(targets *transit.Targets, q transit.Query, count int) (percentiles [][]time.Duration, took time.Duration, _ error) {
	times := make([][]time.Duration, count)
	for range windowMinutes {
		began := time.Now()
		arrivals, err := targets.Arrivals(s.ctx, q)
		if took += time.Since(began); err != nil {
			return nil, 0, err
		}
		for i, arrival := range arrivals {
			travel := transit.Endless
			if !arrival.IsZero() {
				travel = arrival.Sub(q.At)
			}
			times[i] = append(times[i], travel)
		}
		q.At = q.At.Add(time.Minute)
	}
	percentiles = make([][]time.Duration, len(windowPercentiles))
	for _, list := range times {
		slices.Sort(list)
		for i, p := range windowPercentiles {
			percentiles[i] = append(percentiles[i], list[p*windowMinutes/100-1])
		}
	}
	return percentiles, took, nil
}
