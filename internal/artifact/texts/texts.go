// Package texts stores a long list of strings in small zstd blocks, which are opened on demand.
package texts

import (
	"encoding/binary"
	"errors"
	"fmt"
	"slices"
	"sync"
	"sync/atomic"
	"unsafe"

	"github.com/klauspost/compress/zstd"

	"github.com/hubwalk/hubwalk/internal/base/model"
)

const (
	// perBlock is small enough to open in microseconds, and large enough to compress.
	perBlock = 256
	// maxBlock bounds what one block may inflate to.
	maxBlock = 8 << 20
)

// Table is the stored form. A block inflates to its strings, each after its length as a uvarint.
type Table = model.Lists[byte]

// Blocks returns the number of blocks in a table of n strings.
func Blocks(n int) int { return (n + perBlock - 1) / perBlock }

// Pack compresses strings into a table.
func Pack(strings []string) (Table, error) {
	encoder, err := zstd.NewWriter(nil, zstd.WithEncoderConcurrency(1), zstd.WithEncoderCRC(false))
	if err != nil {
		return Table{}, err
	}
	var table Table
	var plain []byte
	for chunk := range slices.Chunk(strings, perBlock) {
		plain = plain[:0]
		for _, s := range chunk {
			plain = append(binary.AppendUvarint(plain, uint64(len(s))), s...)
		}
		if len(plain) > maxBlock {
			return Table{}, fmt.Errorf("the %d names from %.40q on exceed the limit of %d MiB", len(chunk), chunk[0], maxBlock>>20)
		}
		table.Add(encoder.EncodeAll(plain, nil)...)
	}
	return table, encoder.Close()
}

var decoder = sync.OnceValues(func() (*zstd.Decoder, error) {
	return zstd.NewReader(nil, zstd.WithDecoderMaxMemory(maxBlock), zstd.WithDecoderLowmem(true))
})

// Reader reads a table from any number of goroutines, and keeps the blocks that it has opened.
// Its strings are on the heap, so they outlive the table.
type Reader struct {
	table  *Table
	opened []atomic.Pointer[block]
}

// block is some strings, as places in one text, so that the collector has but one pointer to follow.
type block struct {
	text  string
	count int
	spans [perBlock]struct{ start, end uint32 }
}

// NewReader returns a reader that has opened nothing yet.
func NewReader(table *Table) *Reader {
	return &Reader{table: table, opened: make([]atomic.Pointer[block], table.Len())}
}

// At returns string i.
func (r *Reader) At(i int) (string, error) {
	b, j := r.opened[uint(i)/perBlock].Load(), uint(i)%perBlock
	if b == nil || int(j) >= b.count {
		return r.load(i)
	}
	return b.text[b.spans[j].start:b.spans[j].end], nil
}

// load is At for a block that is not open yet.
func (r *Reader) load(i int) (string, error) {
	b, err := open(r.table.At(i / perBlock))
	if err != nil {
		return "", fmt.Errorf("text block %d: %w", i/perBlock, err)
	}
	if i%perBlock >= b.count {
		return "", fmt.Errorf("text block %d is too short", i/perBlock)
	}
	r.opened[i/perBlock].Store(b)
	return r.At(i)
}

func open(packed []byte) (*block, error) {
	d, err := decoder()
	if err != nil {
		return nil, err
	}
	// The decoder is shared, so a fault in the mapping must not strike inside it.
	plain, err := d.DecodeAll(slices.Clone(packed), nil)
	if err != nil {
		return nil, err
	}
	b := &block{text: unsafe.String(unsafe.SliceData(plain), len(plain))} // nothing else holds plain
	for at := 0; at < len(plain); b.count++ {
		length, n := binary.Uvarint(plain[at:])
		if at += n; n <= 0 || length > uint64(len(plain)-at) || b.count == perBlock {
			return nil, errors.New("a string overruns its block")
		}
		b.spans[b.count].start, b.spans[b.count].end = uint32(at), uint32(at+int(length))
		at += int(length)
	}
	return b, nil
}
