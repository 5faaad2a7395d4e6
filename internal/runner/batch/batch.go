// Package batch answers files of questions: a list of queries, or two lists of places.
// It works on many threads, and streams CSV in the order of the input.
package batch

import (
	"cmp"
	"context"
	"strconv"
	"time"

	"github.com/hubwalk/hubwalk/internal/runner/render"
	"github.com/hubwalk/hubwalk/internal/runner/request"
	"github.com/hubwalk/hubwalk/transit"
)

// Answer writes a row for each journey of each query. The pattern gives all but the places and the time.
func (f *Queries) Answer(ctx context.Context, n *request.Network, pattern transit.Query, out Output) error {
	err := inOrder(ctx, out, "query,departure,arrival,rides,walk\n", f.next, func(ctx context.Context, r row, c *chunk) error {
		var journeys []transit.Journey
		q := pattern
		err := r.fill(n, &q)
		if err == nil {
			journeys, err = n.Search(ctx, q)
		}
		if isFatal(err) {
			return err
		}
		if err != nil {
			c.rejected = append(c.rejected, atLine(f.name, r.line, err))
		}
		for i := range journeys {
			c.text = appendJourney(c.text, r.number, &journeys[i], n.Info.Start)
		}
		return nil
	})
	return cmp.Or(err, f.err())
}

func appendJourney(out []byte, query int, j *transit.Journey, start time.Time) []byte {
	for _, cell := range [...]int64{int64(query), render.Seconds(start, j.Departure), render.Seconds(start, j.Arrival), int64(j.Rides)} {
		out = append(strconv.AppendInt(out, cell, 10), ',')
	}
	return append(strconv.AppendInt(out, int64(j.Walk/time.Second), 10), '\n')
}
