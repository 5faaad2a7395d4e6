package server

import (
	"encoding"
	"fmt"
	"maps"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/hubwalk/hubwalk/internal/runner/request"
	"github.com/hubwalk/hubwalk/transit"
)

// maxValue bounds a parameter. Suggesting names for a text takes time in proportion to its length.
const maxValue = 512

// parse reads a query string as a request on this route.
func (rt *route) parse(query string, rules request.Rules) (*request.Request, error) {
	r := &request.Request{Range: request.DefaultRange, Wish: request.DefaultWish(), Rules: rules, Format: rt.formats[0]}
	if len(rt.algorithms) > 0 {
		r.Algorithm = rt.algorithms[0]
	}
	values, err := url.ParseQuery(query)
	if err != nil {
		return nil, err
	}
	known := slices.Concat(rt.required, rt.optional)
	if len(known) == 0 {
		return r, nil // probes and scrapers add parameters of their own
	}
	for _, name := range slices.Sorted(maps.Keys(values)) {
		switch given := values[name]; {
		case !slices.Contains(known, name):
			return nil, fmt.Errorf("unknown parameter %.40q; this path takes %s", name, strings.Join(known, ", "))
		case len(given) > 1:
			return nil, fmt.Errorf("%s is given %d times", name, len(given))
		case len(given[0]) > maxValue:
			return nil, fmt.Errorf("%s is longer than the limit of %d bytes", name, maxValue)
		}
		if err := rt.set(r, name, values.Get(name)); err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
	}
	for _, name := range rt.required {
		if values.Get(name) == "" {
			return nil, fmt.Errorf("the parameter %s is missing", name)
		}
	}
	return r, nil
}

// set reads one parameter into a request.
func (rt *route) set(r *request.Request, name, value string) (err error) {
	texts := map[string]*string{
		"from": &r.From, "to": &r.To, "q": &r.Text, "near": &r.Near, "cursor": &r.Cursor, "trip": &r.Run.Trip,
		"vehicles": &r.Vehicles, "avoid_lines": &r.AvoidLines, "language": &r.Language,
	}
	truths := map[string]*bool{"arrive_by": &r.ArriveBy, "arrivals": &r.Arrivals, "cancelled": &r.Cancelled, "reached_only": &r.ReachedOnly}
	opposites := map[string]*bool{"live": &r.IgnoreLive, "paths": &r.NoPaths, "steps": &r.NoSteps}
	switch {
	case texts[name] != nil:
		*texts[name] = value
	case truths[name] != nil:
		*truths[name], err = truth(value)
	case opposites[name] != nil:
		var wanted bool
		wanted, err = truth(value)
		*opposites[name] = !wanted
	default:
		err = rt.setTyped(r, name, value)
	}
	return err
}

// setTyped is set for the parameters that are a choice, or have a type of their own.
func (rt *route) setTyped(r *request.Request, name, value string) (err error) {
	switch name {
	case "window":
		r.Window.Length = new(request.Range)
		return r.Window.Length.UnmarshalText([]byte(value))
	case "algo":
		r.Algorithm, err = oneOf(value, rt.algorithms...)
	case "format":
		r.Format, err = oneOf(value, rt.formats...)
	case "walking":
		r.Walking, err = oneOf(value, transit.Unrestricted, transit.Restricted)
	case "traveller":
		r.Traveller, err = oneOf(value, transit.OnFoot, transit.Wheelchair, transit.Bicycle)
	case "first_leg":
		r.FirstLeg, err = oneOf(value, transit.ModeWalk, transit.ModeBicycle)
	case "last_leg":
		r.LastLeg, err = oneOf(value, transit.ModeWalk, transit.ModeBicycle)
	default:
		return map[string]encoding.TextUnmarshaler{
			"at": &r.At, "tile": &r.Tile, "range": &r.Range, "within": &r.Within, "limit": &r.Limit, "percentiles": &r.Window.Percentiles,
			"count": &r.Wish.Count, "travel_penalty": &r.Wish.TravelPenalty, "walk_penalty": &r.Wish.WalkPenalty, "change_penalty": &r.Wish.ChangePenalty,
			"board_slack": &r.BoardSlack, "change_time": &r.ChangeTime, "max_duration": &r.MaxDuration,
			"max_rides": &r.MaxRides, "max_walk": &r.MaxWalk, "date": &r.Run.Date, "start": &r.Run.Start,
			"walk_speed": &r.WalkSpeed, "park_time": &r.ParkTime, "max_first_leg": &r.MaxFirstLeg, "max_last_leg": &r.MaxLastLeg,
		}[name].UnmarshalText([]byte(value))
	}
	return err
}

func truth(value string) (bool, error) {
	b, err := strconv.ParseBool(value)
	if err != nil {
		return false, fmt.Errorf("%q is neither true nor false", value)
	}
	return b, nil
}

func oneOf[T ~string](value string, choices ...T) (T, error) {
	if !slices.Contains(choices, T(value)) {
		return "", fmt.Errorf("%q is not one of %v", value, choices)
	}
	return T(value), nil
}
