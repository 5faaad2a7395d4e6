package motis

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/hubwalk/hubwalk/internal/runner/request"
	"github.com/hubwalk/hubwalk/transit"
)

// event is a departure or an arrival, as the ride from or to its stop.
type event struct {
	transit.Leg
	arrives bool
}

func (e *event) time() time.Time {
	if e.arrives {
		return e.Arrival
	}
	return e.Departure
}

func (e *event) stop() transit.Place {
	if e.arrives {
		return e.To
	}
	return e.From
}

// pageStart is the instant from which a page of events goes on, or before which it ends.
type pageStart struct {
	at      time.Time
	earlier bool
}

// reach returns how long a page must be to hold a time.
func (s pageStart) reach(t time.Time) time.Duration {
	if s.earlier {
		return s.at.Sub(t)
	}
	return t.Sub(s.at) + time.Second
}

// board merges the boards of several places into pages. A page holds all events of its seconds, so a time is enough for a cursor.
type board struct {
	pageStart
	places   []transit.Place
	arrivals []bool // for each kind of event that is wanted
	options  transit.Options
}

// page returns at least count events and all within a window, in order of time, and how long a time it covers.
// It has fewer if the options' MaxDuration has no more, and never over transit.MaxDepartures.
func (b *board) page(ctx context.Context, n *request.Network, count int, window time.Duration) (events []event, length time.Duration, err error) {
	if count > 0 {
		plain := *b
		plain.options.Paths = false
		if _, length, err = plain.nearest(ctx, n, count, max(b.options.MaxDuration, time.Second)); err != nil {
			return nil, 0, err
		}
	}
	if length = max(length, window); length == 0 {
		return nil, 0, nil
	}
	if events, length, err = b.nearest(ctx, n, transit.MaxDepartures, length); err != nil {
		return nil, 0, err
	}
	if len(events) == transit.MaxDepartures && b.reach(events[0].time()) < length { // its last second may be incomplete
		events = slices.DeleteFunc(events, func(e event) bool { return b.reach(e.time()) == length })
		length -= time.Second
	}
	slices.SortStableFunc(events, func(x, y event) int { return x.time().Compare(y.time()) })
	return events, length, nil
}

// nearest returns up to count events within some length of time, the nearest first, and the length that holds just those.
func (b *board) nearest(ctx context.Context, n *request.Network, count int, length time.Duration) (events []event, _ time.Duration, err error) {
	type key struct {
		trip, stop  string
		start, time int64
		arrives     bool
	}
	o, listed := b.options, map[key]bool{}
	for _, place := range b.places {
		for _, arrives := range b.arrivals {
			o.MaxDuration = length
			q := transit.Query{From: place, At: b.at, Options: &o}
			rows, err := n.Board(ctx, q, transit.Board{Count: count, Arrivals: arrives, Cancelled: true, Earlier: b.earlier})
			if err != nil {
				return nil, 0, err
			}
			for _, row := range rows {
				e := event{row.Ride, arrives}
				if k := (key{e.Trip, e.stop().ID, e.TripStart.Unix(), e.time().Unix(), arrives}); !listed[k] && b.reach(e.time()) <= length {
					events, listed[k] = append(events, e), true
				}
			}
			slices.SortStableFunc(events, func(x, y event) int { return cmp.Compare(b.reach(x.time()), b.reach(y.time())) })
			if len(events) >= count {
				events, length = events[:count], b.reach(events[count-1].time())
			}
		}
	}
	return events, length, nil
}
