package gtfs

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/table"
)

// A row may be kept in memory, so their number has limits of its own.
const (
	// maxRows is over ten times the stop times of a large country.
	maxRows = 500_000_000
	// A packed file may have freeRows plus rowsPerByte times its size. A real row packs into a byte or more.
	freeRows, rowsPerByte = 2_000_000, 10
)

// row is the current row of a file.
type row struct {
	*table.Reader
	reader       *reader
	file         string
	key          table.Column // the cell that names the row in notes
	count, limit uint64       // of rows
	unread       []watched
}

// each calls visit for every row of a file. The first required column names the row in notes.
func (r *reader) each(file string, required []string, visit func(*row) error) error {
	return r.open(file, required, func(t *row) error {
		for t.next() {
			if err := visit(t); err != nil {
				return fmt.Errorf("line %d: %w", t.Line(), err)
			}
		}
		return nil
	})
}

// open calls read with a file whose header has been found. An optional file may be absent or empty.
func (r *reader) open(file string, required []string, read func(*row) error) error {
	if !r.files.has(file) {
		return nil
	}
	e := r.files.entries[file]
	err := r.stream(e, func(text io.Reader) error {
		rows, err := table.NewReader(text, required...)
		if err != nil {
			return err
		}
		t := &row{Reader: rows, reader: r, file: file, key: rows.Column(required[0]), limit: min(maxRows, freeRows+rowsPerByte*e.packed)}
		t.watch()
		if err := read(t); err != nil {
			return err
		}
		if t.count > t.limit {
			return fmt.Errorf("there are more rows than the limit of %d, for a file that is packed into %d bytes", t.limit, e.packed)
		}
		if line := rows.Recoded(); line > 0 {
			r.note(legacyEncoding, file, line, "", "the text is not UTF-8, and is read as Windows-1252")
		}
		return rows.Err()
	})
	if errors.Is(err, table.ErrEmpty) && slices.Contains(optionalFiles, file) {
		r.note(emptyFile, file, 0, "", "the file has not even a header, as when an export has failed")
	} else if err != nil {
		return fmt.Errorf("%s: %w", file, err)
	}
	return nil
}

// stream hands the bytes of a file to read.
func (r *reader) stream(e entry, read func(io.Reader) error) error {
	source, err := e.open()
	if err != nil {
		return err
	}
	defer source.Close() //nolint:errcheck // only read
	// The reader takes a block of this size in one read, and so frees the writer to fill the next.
	const block = 2 * table.MaxLine
	text := r.Meter.Watch(r.ctx, source)
	if !r.ReadAhead || e.size < block {
		return read(text)
	}
	out, in := io.Pipe()
	done := make(chan struct{})
	go func() {
		defer close(done)
		blocks := bufio.NewWriterSize(in, block)
		_, err := blocks.ReadFrom(text)
		if err == nil {
			err = blocks.Flush()
		}
		in.CloseWithError(err)
	}()
	err = read(bufio.NewReaderSize(out, block))
	out.CloseWithError(err)
	<-done
	return err
}

func (t *row) next() bool {
	if !t.Next() {
		return false
	}
	if t.count++; t.count > t.limit {
		return false
	}
	if t.Overflows() {
		t.note(extraCells, "the cells beyond the last column are ignored")
	}
	if len(t.unread) > 0 {
		t.noteUnread()
	}
	return true
}

func (t *row) cell(column string) []byte { return t.Bytes(t.Column(column)) }

func (t *row) text(column string) string { return string(t.cell(column)) }

// note counts this row as a case of a kind.
func (t *row) note(kind, format string, args ...any) {
	t.reader.note(kind, t.file, t.Line(), t.String(t.key), format, args...)
}

// reject notes that the row is left out because a column does not hold what it should.
func (t *row) reject(column, expected string) {
	t.note(badRow, "%s is %.40q, not %s", column, t.cell(column), expected)
}

// number reads a whole number in a range, or rejects the row. An empty cell is 0.
func (t *row) number(column string, least, most int64) (int64, bool) {
	cell := t.cell(column)
	n, ok := table.Int(cell)
	if ok = (ok || len(cell) == 0) && least <= n && n <= most; !ok {
		t.reject(column, fmt.Sprintf("a whole number from %d to %d", least, most))
	}
	return n, ok
}

// amount reads a time or a length that the row can do without. It returns -1 if there is none to use.
func (t *row) amount(column table.Column, name string, most float64) float64 {
	cell := t.Bytes(column)
	if len(cell) == 0 {
		return -1
	}
	x, ok := table.Float(cell)
	if !ok || x < 0 || x > most {
		t.note(badValue, "%s is %.40q, not a number from 0 to %.0f", name, cell, most)
		return -1
	}
	return x
}

// records is the rows of a file that others refer to by id.
type records[T any] struct {
	ids     table.Names
	items   []T
	omitted idSet // those that are not wanted. A row that refers to one is passed over without a note
}

// add stores the item of a row under the row's key. It leaves out a row whose key is empty or taken.
func (s *records[T]) add(t *row, item T) bool {
	id := t.Bytes(t.key)
	if len(id) == 0 {
		t.note(badRow, "the id is empty")
		return false
	}
	if _, isNew := s.ids.Add(id); !isNew {
		t.note(duplicateID, "an earlier row has the same id, and is kept")
		return false
	}
	s.items = append(s.items, item)
	return true
}

// find returns the item that a column of a row refers to, or notes the row as a case of a kind.
func (s *records[T]) find(t *row, column, kind string) (int32, bool) {
	index, ok := s.ids.Find(t.cell(column))
	if !ok && !s.omitted.has(t.cell(column)) {
		t.note(kind, "%s %.60q is not defined by any usable row", column, t.cell(column))
	}
	return index, ok
}
