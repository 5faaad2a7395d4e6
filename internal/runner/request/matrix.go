package request

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/hubwalk/hubwalk/internal/runner/render"
	"github.com/hubwalk/hubwalk/transit"
)

// The limits of a matrix that is answered in one piece.
const (
	maxMatrixSide  = 10_000
	maxMatrixTimes = 1_000_000
)

// Window is the departures of a matrix or an isochrone, as they were asked for.
type Window struct {
	Length      *Range // nil for a single departure
	Percentiles Percentiles
}

// Percentiles are the ranks to give of a window's travel times.
type Percentiles []int

// UnmarshalText adds percentiles that are separated by commas.
func (p *Percentiles) UnmarshalText(text []byte) error {
	for part := range strings.SplitSeq(string(text), ",") {
		percentile, err := strconv.Atoi(strings.TrimSpace(part))
		if err != nil {
			return fmt.Errorf("%q is not a whole number: write percentiles as in 25,50,75", part)
		}
		*p = append(*p, percentile)
	}
	return transit.Window{Percentiles: *p}.Check()
}

// Settle returns the window to search. Only one that was asked for has percentiles, by default the median.
func (w Window) Settle() (transit.Window, error) {
	switch {
	case w.Length == nil && len(w.Percentiles) > 0:
		return transit.Window{}, errors.New("percentiles are over a window of departures: give one, such as 1h")
	case w.Length == nil:
		return transit.Window{}, nil
	case len(w.Percentiles) == 0:
		w.Percentiles = Percentiles{50}
	}
	return transit.Window{Length: time.Duration(*w.Length), Percentiles: w.Percentiles}, nil
}

// Matrix answers with the travel times from each of the request's Origins to each of its Destinations.
func Matrix(ctx context.Context, n *Network, r *Request) ([]byte, error) {
	window, err := r.Window.Settle()
	if err = cmp.Or(err, r.checkSize(window)); err != nil {
		return nil, fmt.Errorf("%w: %w", transit.ErrInvalidQuery, err)
	}
	if r.ReachedOnly && r.Format != render.CSV {
		return nil, fmt.Errorf("%w: reached_only leaves out rows of CSV: add format=csv", transit.ErrInvalidQuery)
	}
	q := transit.Query{Algorithm: r.Algorithm, ArriveBy: r.ArriveBy, Options: r.Options()}
	q.At, _ = r.At.On(&n.Info)
	m := render.Matrix{When: render.When{At: q.At, ArriveBy: q.ArriveBy, Window: window}, ReachedOnly: r.ReachedOnly}
	if m.Origins, err = n.side(ctx, "origins", r.Origins); err != nil {
		return nil, err
	}
	if m.Destinations, err = n.side(ctx, "destinations", r.Destinations); err != nil {
		return nil, err
	}
	searched, others := m.Sides()
	targets, err := n.Targets(others.Places)
	if err != nil {
		return nil, err
	}
	for _, place := range searched.Places {
		q.From, q.To = place, place
		times, err := targets.TravelTimes(ctx, q, window)
		if err != nil {
			return nil, err
		}
		m.Times = append(m.Times, times)
	}
	return m.Render(r.Format)
}

func (r *Request) checkSize(window transit.Window) error {
	origins, destinations := len(r.Origins), len(r.Destinations)
	if min(origins, destinations) == 0 || max(origins, destinations) > maxMatrixSide {
		return fmt.Errorf("there are %d origins and %d destinations, and each must be from 1 to the limit of %d", origins, destinations, maxMatrixSide)
	}
	if times := origins * destinations * max(len(window.Percentiles), 1); times > maxMatrixTimes {
		return fmt.Errorf("the answer would hold %d travel times, and the limit is %d", times, maxMatrixTimes)
	}
	return nil
}

func (n *Network) side(ctx context.Context, name string, texts []string) (side render.Side, err error) {
	for i, text := range texts {
		place, err := n.Resolve(text)
		if err := cmp.Or(ctx.Err(), err); err != nil {
			return render.Side{}, fmt.Errorf("%s[%d]: %w", name, i, err)
		}
		side.Add(place, text, nil)
	}
	return side, nil
}
