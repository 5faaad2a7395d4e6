package table

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

const (
	// lookahead is enough to see a whole row and its line end, or that the row is too long.
	lookahead  = MaxLine + 2
	firstSize  = 4 << 10
	bufferSize = 4 * MaxLine
)

// input is a window on the text, which always shows a whole row.
type input struct {
	source io.Reader // nil once it is used up
	buffer []byte
	unread []byte // the tail of buffer
	size   int64
	err    error
}

// newInput tells UTF-16 and UTF-32 by their byte-order marks, or UTF-16 by the zero byte of its first letter.
func newInput(source io.Reader) input {
	buffered := bufio.NewReaderSize(source, 16)
	start, err := buffered.Peek(4)
	if err != nil && err != io.EOF {
		return input{err: err}
	}
	has := func(mark string) bool { return bytes.HasPrefix(start, []byte(mark)) }
	wide := len(start) >= 2 && (start[0] == 0) != (start[1] == 0)
	source = buffered
	switch {
	case has("\xff\xfe\x00\x00"), has("\x00\x00\xfe\xff"):
		source = utf32.UTF32(utf32.LittleEndian, utf32.UseBOM).NewDecoder().Reader(source)
	case has("\xff\xfe"), has("\xfe\xff"), wide && start[1] == 0:
		source = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewDecoder().Reader(source)
	case wide:
		source = unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewDecoder().Reader(source)
	}
	in := input{source: source}
	if mark := "\ufeff"; bytes.HasPrefix(in.peek(), []byte(mark)) {
		in.skip(len(mark))
	}
	return in
}

// peek returns the next lookahead bytes, or all that are left. It returns none after an error.
func (in *input) peek() []byte {
	for in.source != nil && in.err == nil && len(in.unread) < lookahead {
		in.fill()
	}
	if in.err != nil {
		return nil
	}
	return in.unread[:min(len(in.unread), lookahead)]
}

func (in *input) skip(n int) { in.unread = in.unread[n:] }

func (in *input) fill() {
	if len(in.unread) == cap(in.unread) {
		if len(in.buffer) < bufferSize { // most tables are small
			in.buffer = make([]byte, min(max(4*len(in.buffer), firstSize), bufferSize))
		}
		in.unread = append(in.buffer[:0], in.unread...)
	}
	n, err := in.source.Read(in.unread[len(in.unread):cap(in.unread)])
	in.unread = in.unread[:len(in.unread)+n]
	in.size += int64(n)
	switch {
	case in.size > MaxSize:
		in.err = ErrTooLarge
	case err == io.EOF:
		in.source = nil
	case errors.Is(err, io.ErrUnexpectedEOF):
		in.err = fmt.Errorf("the file is cut short: %w", err)
	default:
		in.err = err
	}
}

// ErrTooLarge is the error for a table of more than MaxSize bytes.
var ErrTooLarge = fmt.Errorf("the file is larger than the limit of %d GiB, uncompressed", MaxSize>>30)
