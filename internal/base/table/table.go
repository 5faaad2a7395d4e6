// Package table reads delimited text as people and spreadsheets save it: in any common encoding,
// with any line ends and delimiter, with a title above the header, and with stray quotes.
// It streams, and allocates nothing per row.
package table

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

const (
	// MaxLine is the most bytes in one row.
	MaxLine = 256 << 10
	// MaxSize is the most bytes in one table: over ten times the stop times of a large country.
	MaxSize = 64 << 30
	// maxTitleRows is how many rows with text may stand above the header.
	maxTitleRows = 20
)

// ErrEmpty is the error for a table that has not even a header.
var ErrEmpty = errors.New("the file is empty")

// Column is a position in a row, counted from 0.
type Column int

// Absent is the Column of a name that the header lacks. Its cells are all empty.
const Absent Column = -1

// Reader reads a table row by row. Its errors name the line, and leave naming the file to the caller.
type Reader struct {
	input
	syntax
	header  []string
	cells   [][]byte
	line    int // on which the current row starts
	lines   int // read so far
	recoded int // the first line that was not UTF-8
	scratch []byte
}

// NewReader finds the header: the first row that names all the required columns, of which there must be one or more.
// The header also decides the delimiter: a comma, a semicolon, a tab or a vertical bar.
// Names are given in lower case, with underscores; the file may use capitals, spaces and hyphens.
func NewReader(source io.Reader, required ...string) (*Reader, error) {
	r := &Reader{input: newInput(source)}
	var fewest []string // the required names that the likeliest header lacks
	line := 0
	for range maxTitleRows + 1 {
		missing, ok := r.tryHeader(required)
		if !ok {
			break
		}
		if len(missing) == 0 {
			return r, nil
		}
		if fewest == nil || len(missing) < len(fewest) {
			fewest, line = missing, r.line
		}
	}
	switch {
	case r.err != nil:
		return nil, r.err
	case fewest == nil:
		return nil, ErrEmpty
	}
	return nil, fmt.Errorf("line %d: the header has no column %s", line, strings.Join(fewest, ", "))
}

// tryHeader reads the next row as a header, with the delimiter that leaves the fewest required names missing.
func (r *Reader) tryHeader(required []string) (missing []string, ok bool) {
	r.header, r.syntax = nil, delimitedBy(',')
	start, ok := r.nextRow()
	if !ok {
		return nil, false
	}
	missing = required
	for _, delimiter := range []byte(",;\t|") {
		trial := Reader{syntax: delimitedBy(delimiter)}
		trial.split(start)
		for i := range trial.cells {
			trial.header = append(trial.header, ColumnName(trial.String(Column(i))))
		}
		lacks := slices.DeleteFunc(slices.Clone(required), trial.Has)
		if len(lacks) < len(missing) {
			missing, r.header, r.syntax = lacks, trial.header, trial.syntax
		}
	}
	return missing, true
}

// ColumnName returns the name by which a cell of the header is asked for.
func ColumnName(cell string) string {
	words := strings.FieldsFunc(strings.ToLower(cell), func(c rune) bool {
		return isPadding(c) || c == '-' || c == '_' || c == '"'
	})
	return strings.Join(words, "_")
}

// NewWordReader reads lines of words between spaces or tabs, with no header and no quoting.
func NewWordReader(source io.Reader) *Reader {
	return &Reader{input: newInput(source), syntax: words()}
}

// Column returns the first column of a name, or Absent.
func (r *Reader) Column(name string) Column { return Column(slices.Index(r.header, name)) }

// Has reports whether the header has a name.
func (r *Reader) Has(name string) bool { return r.Column(name) != Absent }

// Next moves to the next row that holds any text. It returns false at the end, or after an error.
func (r *Reader) Next() bool {
	_, ok := r.nextRow()
	return ok
}

// nextRow is Next, and also returns the row as it is written.
func (r *Reader) nextRow() ([]byte, bool) {
	for {
		text := r.peek()
		if len(text) == 0 {
			return nil, false
		}
		r.line = r.lines + 1
		length := r.split(text)
		if length > MaxLine {
			r.err = fmt.Errorf("line %d is longer than the limit of %d KiB", r.line, MaxLine>>10)
			return nil, false
		}
		r.skip(length)
		if r.hasTextFrom(0) {
			return text[:length], true
		}
	}
}

func (r *Reader) hasTextFrom(first int) bool {
	for c := first; c < len(r.cells); c++ {
		if len(r.Bytes(Column(c))) > 0 {
			return true
		}
	}
	return false
}

// Err returns what stopped Next before the end of the table, if anything did.
func (r *Reader) Err() error { return r.err }

// Line returns the line on which the row starts, counted from 1.
func (r *Reader) Line() int { return r.line }

// Len returns the number of cells in the row.
func (r *Reader) Len() int { return len(r.cells) }

// Overflows reports whether the row has text beyond the header's last column.
func (r *Reader) Overflows() bool { return r.hasTextFrom(len(r.header)) }

// Recoded returns the first line so far that was not UTF-8, and was read as Windows-1252; or 0.
func (r *Reader) Recoded() int { return r.recoded }

// Bytes returns a cell as UTF-8, without quotes or surrounding space. It is valid until the next row.
// A cell that the row lacks is empty.
func (r *Reader) Bytes(c Column) []byte {
	if uint(c) >= uint(len(r.cells)) {
		return nil
	}
	cell := r.cells[c]
	if len(cell) == 0 || isVisibleASCII(cell[0]) && isVisibleASCII(cell[len(cell)-1]) {
		return cell
	}
	return bytes.TrimFunc(cell, isPadding)
}

// String returns a copy of a cell.
func (r *Reader) String(c Column) string { return string(r.Bytes(c)) }

func isVisibleASCII(b byte) bool { return ' ' < b && b < utf8.RuneSelf }

// isPadding also covers what old tools leave at the end of a file, and the marks of files that were joined.
func isPadding(c rune) bool { return c <= ' ' || unicode.IsSpace(c) || c == '\ufeff' || c == '\u200b' }
