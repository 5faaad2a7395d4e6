// Package batch answers files of questions: a list of queries, or two lists of places.
// It works on many threads, and streams CSV in the order of the input.
package batch

import (
	"cmp"
	"context"
	"fmt"
	"strconv"
	"time"

	"github.com/hubwalk/hubwalk/internal/runner/render"
	"github.com/hubwalk/hubwalk/internal/runner/request"
	"github.com/hubwalk/hubwalk/transit"
)

// Answer writes a row for each journey of each query. The pattern gives all but the places and the time.
func (f *Queries) Answer(ctx context.Context, n *request.Network, pattern transit.Query, out Output) error {
	header := "query,departure,arrival,rides,walk"
	if f.Cursors {
		header += ",earlier,later"
	}
	err := inOrder(ctx, out, header+"\n", f.next, func(ctx context.Context, r row, c *chunk) error {
		var page transit.Page
		q := pattern
		err := r.fill(n, &q)
		if err == nil {
			page, err = n.Page(ctx, q, r.cursor)
		}
		if isFatal(err) {
			return err
		}
		if err != nil {
			c.rejected = append(c.rejected, atLine(f.name, r.line, err))
		}
		for i := range page.Journeys {
			c.text = appendJourney(c.text, r.number, &page.Journeys[i], n.Info.Start)
			if f.Cursors {
				c.text = fmt.Appendf(c.text, ",%s,%s", page.Earlier, page.Later)
			}
			c.text = append(c.text, '\n')
		}
		return nil
	})
	return cmp.Or(err, f.err())
}

func appendJourney(out []byte, query int, j *transit.Journey, start time.Time) []byte {
	for _, cell := range [...]int64{int64(query), render.Seconds(start, j.Departure), render.Seconds(start, j.Arrival), int64(j.Rides)} {
		out = append(strconv.AppendInt(out, cell, 10), ',')
	}
	return strconv.AppendInt(out, int64(j.Walk/time.Second), 10)
}
