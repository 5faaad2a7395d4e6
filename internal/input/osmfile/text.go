package osmfile

import (
	"bufio"
	"compress/bzip2"
	"context"
	"fmt"
	"io"

	"github.com/klauspost/compress/gzip"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// maxToken bounds one XML tag, comment or run of text, which the parser holds whole.
const maxToken = 4 << 20

var errLongToken = fmt.Errorf("an XML tag or text is longer than the limit of %d MiB", maxToken>>20)

// text is the content of an XML extract: inflated, in UTF-8 and within the limits.
type text struct {
	ctx       context.Context
	file      *io.SectionReader
	progress  func(offset int64)
	offset    int64 // as last reported
	utf8      io.Reader
	failure   error // of the decompressor
	allowance int64
	token     int // bytes read since the parser last found a token
}

func (f *File) openText(ctx context.Context, progress func(offset int64)) (*text, error) {
	t := &text{ctx: ctx, file: f.reader(), progress: progress, allowance: f.allowance()}
	var r io.Reader = bufio.NewReaderSize(t.file, 1<<16)
	switch f.form {
	case formBzip2:
		r = bzip2.NewReader(r)
	case formGzip:
		var err error
		if r, err = gzip.NewReader(r); err != nil {
			return nil, err
		}
	}
	// The tags that matter are ASCII, so a name in some legacy code page may turn into U+FFFD.
	t.utf8 = transform.NewReader(r, unicode.BOMOverride(unicode.UTF8.NewDecoder()))
	return t, nil
}

// Read implements io.Reader.
func (t *text) Read(p []byte) (int, error) {
	switch {
	case t.ctx.Err() != nil:
		return 0, t.ctx.Err()
	case t.allowance < 0:
		return 0, errExpansion
	case t.token > maxToken:
		return 0, errLongToken
	}
	if offset, err := t.file.Seek(0, io.SeekCurrent); err == nil && offset != t.offset {
		t.offset = offset
		t.progress(offset)
	}
	n, err := t.utf8.Read(p)
	t.allowance -= int64(n)
	t.token += n
	if err != io.EOF {
		t.failure = err
	}
	return n, err
}
