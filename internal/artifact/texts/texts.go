// Package texts stores a long list of strings in small zstd blocks, which are opened on demand.
package texts

import (
	"encoding/binary"
	"errors"
	"fmt"
	"slices"
	"sync"
	"sync/atomic"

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
	for block := range slices.Chunk(strings, perBlock) {
		plain = plain[:0]
		for _, s := range block {
			plain = append(binary.AppendUvarint(plain, uint64(len(s))), s...)
		}
		if len(plain) > maxBlock {
			return Table{}, fmt.Errorf("the %d names from %.40q on exceed the limit of %d MiB", len(block), block[0], maxBlock>>20)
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
	opened []atomic.Pointer[[]string]
}

// NewReader returns a reader that has opened nothing yet.
func NewReader(table *Table) *Reader {
	return &Reader{table: table, opened: make([]atomic.Pointer[[]string], table.Len())}
}

// At returns string i.
func (r *Reader) At(i int) (string, error) {
	slot := &r.opened[i/perBlock]
	block := slot.Load()
	if block == nil {
		strings, err := open(r.table.At(i / perBlock))
		if err != nil {
			return "", fmt.Errorf("text block %d: %w", i/perBlock, err)
		}
		block = &strings
		slot.Store(block)
	}
	if i%perBlock >= len(*block) {
		return "", fmt.Errorf("text block %d is too short", i/perBlock)
	}
	return (*block)[i%perBlock], nil
}

func open(block []byte) ([]string, error) {
	d, err := decoder()
	if err != nil {
		return nil, err
	}
	// The decoder is shared, so a fault in the mapping must not strike inside it.
	plain, err := d.DecodeAll(slices.Clone(block), nil)
	if err != nil {
		return nil, err
	}
	all, strings := string(plain), make([]string, 0, perBlock)
	for at := 0; at < len(plain); {
		length, n := binary.Uvarint(plain[at:])
		if at += n; n <= 0 || length > uint64(len(plain)-at) || len(strings) == perBlock {
			return nil, errors.New("a string overruns its block")
		}
		strings = append(strings, all[at:at+int(length)])
		at += int(length)
	}
	return strings, nil
}
