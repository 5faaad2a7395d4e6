package table

import (
	"bytes"
	"slices"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

// class is what a byte means to the splitter.
type class uint8

const (
	ordinary class = iota
	separator
	lineEnd
	quote
	nonASCII
)

// syntax is the way in which a table writes its rows.
type syntax struct {
	classes   [256]class
	delimiter byte // 0 for words
}

func delimitedBy(delimiter byte) syntax {
	s := syntax{delimiter: delimiter}
	for b := utf8.RuneSelf; b < len(s.classes); b++ {
		s.classes[b] = nonASCII
	}
	s.classes['\n'], s.classes['\r'], s.classes['"'], s.classes[delimiter] = lineEnd, lineEnd, quote, separator
	return s
}

func words() syntax {
	s := delimitedBy(' ')
	s.classes['\t'], s.classes['"'], s.delimiter = separator, ordinary, 0
	return s
}

// split makes the first row of text the current one, and returns its length with its line end.
func (r *Reader) split(text []byte) int {
	r.scratch = r.scratch[:0]
	cells, classes := r.cells[:0], &r.classes
	start, end, ascii := 0, 0, true
scan:
	for ; end < len(text); end++ {
		class := classes[text[end]]
		if class == ordinary {
			continue
		}
		switch class {
		case separator:
			cells, start = append(cells, text[start:end]), end+1
		case lineEnd:
			break scan
		case nonASCII:
			ascii = false
		case quote:
			if r.skipSpaces(text, start) != end {
				continue
			}
			cell, stop, ok := r.quoted(text, end)
			if !ok {
				continue
			}
			cells, start, end, ascii = append(cells, cell), stop+1, stop, false
			if stop == len(text) || classes[text[stop]] == lineEnd {
				break scan
			}
		}
	}
	if start <= end {
		cells = append(cells, text[start:end])
	}
	if r.delimiter == 0 {
		cells = slices.DeleteFunc(cells, func(word []byte) bool { return len(word) == 0 })
	}
	r.cells = cells
	if !ascii && !utf8.Valid(text[:end]) {
		r.recode()
	}
	r.lines++
	if end+1 < len(text) && text[end] == '\r' && text[end+1] == '\n' {
		end++
	}
	return min(end+1, len(text))
}

func (r *Reader) skipSpaces(text []byte, i int) int {
	for i < len(text) && (text[i] == ' ' || text[i] == '\t') && text[i] != r.delimiter {
		i++
	}
	return i
}

// endsCell reports whether only spaces lie between i and the end of a cell, and returns that end.
func (r *Reader) endsCell(text []byte, i int) (int, bool) {
	i = r.skipSpaces(text, i)
	return i, i == len(text) || text[i] == r.delimiter || r.classes[text[i]] == lineEnd
}

// quoted reads the cell whose opening quote is at open, and returns its text and where it ends.
// It fails if that quote is a stray one.
func (r *Reader) quoted(text []byte, open int) (cell []byte, end int, ok bool) {
	// Some feeds quote every cell, and nearly none of those needs it.
	for end = open + 1; end < len(text) && r.classes[text[end]] == ordinary; {
		end++
	}
	if end+1 < len(text) && text[end] == '"' && (text[end+1] == r.delimiter || r.isLineEnd(text[end+1])) {
		return text[open+1 : end], end + 1, true
	}
	closing := r.strictClose(text, open)
	if closing < 0 {
		closing = r.lenientClose(text, open)
	}
	if closing < 0 {
		return nil, 0, false
	}
	end, _ = r.endsCell(text, closing+1)
	cell = text[open+1 : closing]
	if !slices.ContainsFunc(cell, func(b byte) bool { return b == '"' || b <= '\r' }) {
		return cell, end, true
	}
	start := len(r.scratch)
	for i := 0; i < len(cell); i++ {
		b := cell[i]
		if i+1 < len(cell) && (b == '"' && cell[i+1] == '"' || b == '\r' && cell[i+1] == '\n') {
			i++
		}
		if r.classes[b] == lineEnd {
			b = '\n'
			r.lines++
		}
		r.scratch = append(r.scratch, b)
	}
	return r.scratch[start:], end, true
}

// strictClose finds the closing quote by the rules of RFC 4180, or returns -1.
func (r *Reader) strictClose(text []byte, open int) int {
	for i := open + 1; ; i += 2 {
		n := bytes.IndexByte(text[i:], '"')
		if n < 0 {
			return -1
		}
		if i += n; i+1 < len(text) && text[i+1] == '"' {
			continue
		}
		if _, ok := r.endsCell(text, i+1); !ok || r.joinsRows(text, open, i) {
			return -1
		}
		return i
	}
}

// joinsRows reports whether two quotes stand on different lines that are each a whole row.
// They are then two stray quotes, and pairing them would swallow the rows between.
func (r *Reader) joinsRows(text []byte, open, closing int) bool {
	inside := text[open:closing]
	if !slices.ContainsFunc(inside, r.isLineEnd) {
		return false
	}
	// Above the header no cell spans lines.
	return r.header == nil || r.isWholeRow(text, open) && r.isWholeRow(text, closing)
}

func (r *Reader) isLineEnd(b byte) bool { return r.classes[b] == lineEnd }

// isWholeRow reports whether the line around a position has delimiters for all the columns.
func (r *Reader) isWholeRow(text []byte, at int) bool {
	line := text[bytes.LastIndexAny(text[:at], "\r\n")+1:]
	if end := slices.IndexFunc(line, r.isLineEnd); end >= 0 {
		line = line[:end]
	}
	return bytes.Count(line, []byte{r.delimiter}) >= len(r.header)-1
}

// lenientClose finds the first quote of the line that ends a cell, unless another cell opens before it.
// It returns -1 if there is none.
func (r *Reader) lenientClose(text []byte, open int) int {
	for i := open + 1; i < len(text) && !r.isLineEnd(text[i]); i++ {
		if text[i] != '"' {
			continue
		}
		if text[i-1] == r.delimiter {
			break
		}
		if _, ok := r.endsCell(text, i+1); ok {
			return i
		}
	}
	return -1
}

// recode reads the bytes that are not UTF-8 as Windows-1252.
func (r *Reader) recode() {
	if r.recoded == 0 {
		r.recoded = r.line
	}
	for i, cell := range r.cells {
		if utf8.Valid(cell) {
			continue
		}
		start := len(r.scratch)
		for len(cell) > 0 {
			c, size := utf8.DecodeRune(cell)
			if size == 1 {
				c = charmap.Windows1252.DecodeByte(cell[0])
			}
			r.scratch, cell = utf8.AppendRune(r.scratch, c), cell[size:]
		}
		r.cells[i] = r.scratch[start:]
	}
}
