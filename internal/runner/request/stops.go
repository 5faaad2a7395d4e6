package request

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/hubwalk/hubwalk/internal/runner/render"
	"github.com/hubwalk/hubwalk/transit"
)

// shortList is how many of the nearest stops, or of the next departures, are listed unless a limit is given.
const shortList = 10

// Limit is the most items to list. The zero value is a limit that was not given.
type Limit int

const noLimit Limit = math.MaxInt

// UnmarshalText reads a count, or 0 for all.
func (l *Limit) UnmarshalText(text []byte) error {
	count, err := strconv.Atoi(string(text))
	if err != nil || count < 0 {
		return fmt.Errorf("%q is not a count", text)
	}
	*l = cmp.Or(Limit(count), noLimit)
	return nil
}

func (l Limit) or(usual Limit) int { return int(cmp.Or(l, usual)) }

// FindStops answers with the stops and stations that match the request's Text: the best first or, with Near, the nearest.
func FindStops(ctx context.Context, n *Network, r *Request) ([]byte, error) {
	var list render.Stops
	places, err := r.findStops(n, &list)
	if err != nil {
		return nil, err
	}
	for _, place := range places {
		lines, err := n.Lines(place)
		if err := cmp.Or(err, ctx.Err()); err != nil {
			return nil, err
		}
		list.Stops = append(list.Stops, render.Stop{Place: place, Lines: lines})
	}
	if r.Near == "" && r.Text != "" {
		best, err := n.Suggest(r.Text, min(r.Limit.or(shortList), shortList))
		if err != nil {
			return nil, err
		}
		list.Streets = slices.DeleteFunc(best, func(s transit.Suggestion) bool { return s.Place.ID != "" })
	}
	return list.Render(r.Format)
}

// FindPlaces answers with the places and the streets that the request's Text may mean, the best first.
func FindPlaces(_ context.Context, n *Network, r *Request) ([]byte, error) {
	count := r.Limit.or(shortList)
	if r.Limit == noLimit {
		count = transit.MaxSuggestions
	}
	places, err := n.Suggest(r.Text, count)
	if err != nil {
		return nil, err
	}
	return render.Suggested(places).Render(r.Format)
}

func (r *Request) findStops(n *Network, list *render.Stops) ([]transit.Place, error) {
	if r.Near == "" {
		places, err := n.Stops(r.Text)
		return places[:min(len(places), r.Limit.or(noLimit))], err
	}
	near, err := n.position(r.Near)
	if err != nil {
		return nil, &FieldError{"near", err}
	}
	if list.Near = &near; r.Text == "" {
		return n.Nearest(near, r.Limit.or(shortList))
	}
	places, err := n.Stops(r.Text)
	places = slices.DeleteFunc(places, func(p transit.Place) bool { return !p.HasPosition })
	slices.SortStableFunc(places, func(a, b transit.Place) int { return cmp.Compare(near.Distance(a.Position), near.Distance(b.Position)) })
	return places[:min(len(places), r.Limit.or(shortList))], err
}

// position reads where a place is. A point may be far from any street, unless it looks written the wrong way round.
func (n *Network) position(text string) (transit.Position, error) {
	place, err := n.Resolve(text)
	if far, ok := errors.AsType[*transit.FarError](err); ok && !far.Swapped {
		return far.Position, nil
	}
	if err == nil && !place.HasPosition {
		err = fmt.Errorf("%w: %q has no position", transit.ErrInvalidQuery, text)
	}
	return place.Position, err
}
