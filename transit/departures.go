package transit

import (
	"cmp"
	"context"
	"time"
)

// MaxDepartures is the most that one board lists.
const MaxDepartures = 1000

// Departure is a row of a board. A vehicle that leaves is given as the ride from there to the last stop at which one
// may alight. One that arrives is given as the ride to there from the first stop at which one may board.
type Departure struct {
	Ride Leg
	Walk time.Duration // between a point and the stop
}

// Board says which vehicles to list at a place.
type Board struct {
	// Count is the most to list, from 1 to MaxDepartures.
	Count int
	// Arrivals lists those from which one can alight, in place of those that one can board.
	Arrivals bool
	// Cancelled adds those that live updates cancel, or have pass the stop. They have their scheduled times.
	Cancelled bool
	// Earlier lists the last ones before the query's time, in place of the next ones from then on.
	Earlier bool
}

// Departures returns the next count vehicles from the query's From, in order of time: those that can be boarded
// from At on, with the board slack, and within MaxDuration. From a point they are those at the stops within 10 minutes
// on foot, each at the nearest stop where it can be caught. The query's To and Algorithm are not read.
func (n *Network) Departures(ctx context.Context, q Query, count int) (departures []Departure, err error) {
	return n.Board(ctx, q, Board{Count: count})
}

// Board is Departures with more choices. The place is the query's From, for arrivals too. The rows are in order of time.
func (n *Network) Board(ctx context.Context, q Query, b Board) (rows []Departure, err error) {
	switch {
	case q.ArriveBy:
		return nil, invalid("departures leave from a time, and cannot arrive by one")
	case b.Count < 1 || b.Count > MaxDepartures:
		return nil, invalid("ask for 1 to %d departures, not %d", MaxDepartures, b.Count)
	}
	q.Algorithm, q.ArriveBy = Raptor, b.Earlier
	err = n.withQuery(ctx, q, func(s *searcher) error {
		if s.maxRides == 0 {
			return nil
		}
		halts, err := s.haltsFor(b, *cmp.Or(q.Options, &defaultOptions))
		if err != nil {
			return err
		}
		for i := range halts {
			if err := ctx.Err(); err != nil {
				return err
			}
			rows = append(rows, s.describeHalt(&halts[i], b.Arrivals))
		}
		return nil
	})
	return rows, err
}

func (s *searcher) describeHalt(h *halt, arrives bool) Departure {
	row := Departure{Ride: Leg{Cancelled: h.cancelled}, Walk: duration(h.walk)}
	leg, here := &row.Ride, &row.Ride.From
	if arrives {
		here = &leg.To
	}
	s.describeRide(leg, &h.run, h.board, h.alight)
	s.judgeRide(leg, h.run.calls[h.board].Stop(), h.run.calls[h.alight].Stop(), false)
	leg.Alerts = s.alertsOn(leg, &h.run, here)
	return row
}
