package table

import (
	"bufio"
	"errors"
	"fmt"
	"io"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/transform"
)

const (
	// lookahead is enough to see a whole row and its line end, or that the row is too long.
	lookahead  = MaxLine + 2
	firstSize  = 4 << 10
	readSize   = 32 << 10 // a decoder asks for little at a time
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

// newInput leaves byte-order marks to unicode.BOMOverride. That lacks two forms which are promised: UTF-32, and UTF-16
// without a mark, which shows in the zero byte of its first letter.
func newInput(source io.Reader) input {
	buffered := bufio.NewReaderSize(source, readSize)
	start, err := buffered.Peek(4)
	if err != nil && err != io.EOF {
		return input{err: err}
	}
	var decoder transform.Transformer
	switch {
	case string(start) == "\xff\xfe\x00\x00", string(start) == "\x00\x00\xfe\xff":
		decoder = utf32.UTF32(utf32.LittleEndian, utf32.UseBOM).NewDecoder()
	case len(start) >= 2 && (start[0] == 0) != (start[1] == 0):
		decoder = unicode.UTF16(start[1] == 0, unicode.IgnoreBOM).NewDecoder()
	default:
		decoder = unicode.BOMOverride(transform.Nop)
	}
	return input{source: transform.NewReader(buffered, decoder)}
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
