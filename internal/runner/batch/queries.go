package batch

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/hubwalk/hubwalk/internal/base/table"
	"github.com/hubwalk/hubwalk/internal/runner/render"
	"github.com/hubwalk/hubwalk/internal/runner/request"
	"github.com/hubwalk/hubwalk/transit"
)

// The columns of a file of queries.
const sourceColumn, destinationColumn, timeColumn = "source", "destination", "departure_time"

// cursorColumn is optional.
const cursorColumn = "cursor"

var errOverflow = errors.New(`the row has more cells than the header; quote a cell that holds a comma, as in "48.19,1.6"`)

// Queries is a file of queries that is being read.
type Queries struct {
	// Cursors has the column of cursors read, if there is one, and those of each plan written.
	Cursors bool

	name           string
	table          *table.Reader
	from, to, time table.Column
	rows           int
}

// row is a query as it was written.
type row struct {
	number, line int
	from, to     string
	cursor       string
	at           request.Time
	err          error
}

// OpenQueries reads the header of a file of queries. Its name goes into errors.
func OpenQueries(name string, source io.Reader) (*Queries, error) {
	t, err := table.NewReader(source, sourceColumn, destinationColumn, timeColumn)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return &Queries{name: name, table: t, from: t.Column(sourceColumn), to: t.Column(destinationColumn), time: t.Column(timeColumn)}, nil
}

func (f *Queries) next() (row, bool) {
	t := f.table
	if !t.Next() {
		return row{}, false
	}
	r := row{number: f.rows, line: t.Line(), from: t.String(f.from), to: t.String(f.to)}
	f.rows++
	if f.Cursors && t.Has(cursorColumn) {
		r.cursor = t.String(t.Column(cursorColumn))
	}
	if t.Overflows() {
		r.err = errOverflow
	} else if err := r.at.UnmarshalText(t.Bytes(f.time)); err != nil {
		r.err = fmt.Errorf("%s: %w", timeColumn, err)
	}
	return r, true
}

// err returns what kept the file from being read to its end.
func (f *Queries) err() error {
	if err := f.table.Err(); err != nil {
		return fmt.Errorf("%s: %w", f.name, err)
	}
	return nil
}

// fill gives a query the places and the time of a row.
func (r row) fill(n *request.Network, q *transit.Query) (err error) {
	if r.err != nil {
		return r.err
	}
	if q.From, err = resolve(n, r.from); err != nil {
		return fmt.Errorf("%s: %w", sourceColumn, err)
	}
	if q.To, err = resolve(n, r.to); err != nil {
		return fmt.Errorf("%s: %w", destinationColumn, err)
	}
	q.At, _ = r.at.On(&n.Info)
	return nil
}

func resolve(n *request.Network, cell string) (transit.Place, error) {
	if cell == "" {
		return transit.Place{}, errors.New("the place is empty")
	}
	return n.Resolve(render.Unguard(cell))
}

// isFatal tells a failure of the whole run from the fault of one row.
func isFatal(err error) bool {
	return errors.Is(err, transit.ErrCorrupt) || errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded)
}

func atLine(name string, line int, err error) error {
	return fmt.Errorf("%s: line %d: %w", name, line, err)
}

// All returns the queries that the network can answer, and tells reject of the other rows.
func (f *Queries) All(n *request.Network, reject func(error)) (queries []transit.Query, err error) {
	for r, ok := f.next(); ok; r, ok = f.next() {
		var q transit.Query
		err := r.fill(n, &q)
		if err == nil {
			err = n.Info.CheckDate(q.At)
		}
		switch {
		case isFatal(err):
			return nil, err
		case err != nil:
			reject(atLine(f.name, r.line, err))
		default:
			queries = append(queries, q)
		}
	}
	return queries, f.err()
}

// FormatQueries returns queries as a file that OpenQueries reads.
func FormatQueries(n *request.Network, queries []transit.Query) []byte {
	out := []byte(sourceColumn + "," + destinationColumn + "," + timeColumn + "\n")
	for _, q := range queries {
		out = fmt.Appendf(out, "%s,%s,%d\n", cellOf(q.From), cellOf(q.To), render.Seconds(n.Info.Start, q.At))
	}
	return out
}

func cellOf(p transit.Place) string {
	if p.ID == "" {
		return `"` + p.Position.String() + `"`
	}
	return render.Cell(p.ID)
}
