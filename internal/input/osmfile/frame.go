package osmfile

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"sync"

	"github.com/klauspost/compress/zlib"
	"github.com/klauspost/compress/zstd"
	"google.golang.org/protobuf/encoding/protowire"
)

// Field numbers of BlobHeader, Blob and HeaderBlock in the PBF format.
const (
	frameType, frameSize                     = 1, 3
	blobRaw, blobRawSize, blobZlib, blobZstd = 1, 2, 3, 7
	requiredFeature, optionalFeature         = 4, 5
)

// maxBlock is the format's own limit on a block, inflated or not.
const maxBlock = 32 << 20

// The types of block that the format defines.
const headerBlock, dataBlock = "OSMHeader", "OSMData"

var (
	errLargeBlock = fmt.Errorf("larger than the limit of %d MiB", maxBlock>>20)
	errNoHeader   = notAnExtract("binary data without a PBF header")
)

// block locates one blob of a PBF file.
type block struct {
	offset, size int64
	lacks        kinds // learnt in the first pass, so that later ones need not inflate it
}

func (b *block) damaged(err error) error {
	return fmt.Errorf("the PBF block at byte %d is unreadable: %w", b.offset, err)
}

// frame lists the data blocks and checks the headers. A file that is truncated, or would inflate
// too far, fails here, before any real work.
func (f *File) frame(ctx context.Context) error {
	for offset := int64(0); offset < f.size; {
		if err := ctx.Err(); err != nil {
			return err
		}
		blockType, b, err := f.frameAt(offset)
		switch {
		case errors.Is(err, io.EOF):
			return fmt.Errorf("the file is truncated: it ends at byte %d, within the PBF block at byte %d", f.size, offset)
		case !f.hasHeader && blockType != headerBlock && (err != nil || blockType == dataBlock):
			return errNoHeader
		case err != nil:
			return (&block{offset: offset}).damaged(err)
		case blockType == headerBlock || blockType == dataBlock: // the format asks that others be skipped
			if err := f.admit(blockType, b); err != nil {
				return err
			}
		}
		offset = b.offset + b.size
	}
	if !f.hasHeader {
		return errNoHeader
	}
	return nil
}

// admit counts a block against the allowance, and then lists or checks it.
func (f *File) admit(blockType string, b block) error {
	size, err := f.declaredSize(&b)
	if err != nil {
		return b.damaged(err)
	}
	if f.inflated += size; f.inflated > f.allowance() {
		return errExpansion
	}
	if blockType == dataBlock {
		f.blocks = append(f.blocks, b)
		return nil
	}
	f.hasHeader = true // files joined end to end have several
	return f.checkHeader(&b)
}

// declaredSize returns the most that inflate will make of a block. Writers put the size first, or have none
// if the block is raw, which spares reading the rest.
func (f *File) declaredSize(b *block) (int64, error) {
	start := make([]byte, min(b.size, 2*binary.MaxVarintLen64))
	if _, err := f.file.ReadAt(start, b.offset); err != nil {
		return 0, withoutPath(err)
	}
	var size uint64
	switch number, wireType, n := protowire.ConsumeTag(start); {
	case number == blobRaw:
	case number == blobRawSize && wireType == protowire.VarintType:
		size = column(start[n:]).first()
	default:
		blob, err := f.blob(b)
		if err != nil {
			return 0, err
		}
		size = blob[blobRawSize].first()
	}
	if size >= maxBlock {
		return 0, errLargeBlock
	}
	return max(int64(size), b.size), nil
}

// frameAt reads the length and the BlobHeader at offset. It returns io.EOF if the block does not fit in the file.
func (f *File) frameAt(offset int64) (blockType string, b block, err error) {
	var length [4]byte
	if _, err := f.file.ReadAt(length[:], offset); err != nil {
		return "", b, err
	}
	if length[0] != 0 || length[1] != 0 {
		return "", b, errors.New("its header is longer than the limit of 64 KiB")
	}
	data := make([]byte, binary.BigEndian.Uint32(length[:]))
	if _, err := f.file.ReadAt(data, offset+4); err != nil {
		return "", b, err
	}
	var header message
	if err := header.parse(data); err != nil {
		return "", b, err
	}
	b = block{offset: offset + 4 + int64(len(data)), size: int64(min(header[frameSize].first(), maxBlock))}
	if b.size == maxBlock {
		err = errLargeBlock
	} else if b.offset+b.size > f.size {
		err = io.EOF
	} else if len(header[frameType]) == 0 {
		err = errors.New("it has no type")
	}
	return string(header[frameType]), b, err
}

// checkHeader refuses a file that would be misread.
func (f *File) checkHeader(b *block) error {
	data, err := f.inflate(b)
	if err != nil {
		return b.damaged(err)
	}
	err = eachField(data, func(number protowire.Number, feature column) error {
		switch name := string(feature); {
		case number != requiredFeature && number != optionalFeature:
		case name == "HistoricalInformation":
			return errHistory
		case name == "LocationsOnWays":
			f.locatesWays = true
		case number == requiredFeature && name != "OsmSchema-V0.6" && name != "DenseNodes":
			return fmt.Errorf("the file requires the unknown PBF feature %.40q", name)
		}
		return nil
	})
	if errors.Is(err, errWire) {
		return b.damaged(err)
	}
	return err
}

var zstdDecoder = sync.OnceValues(func() (*zstd.Decoder, error) {
	return zstd.NewReader(nil, zstd.WithDecoderMaxMemory(4*maxBlock), zstd.WithDecodeAllCapLimit(true))
})

func (f *File) blob(b *block) (blob message, err error) {
	data := make([]byte, b.size)
	if _, err := f.file.ReadAt(data, b.offset); err != nil {
		return blob, withoutPath(err)
	}
	err = blob.parse(data)
	return blob, err
}

// inflate returns the content of a block. It never holds more than the size that the block declares.
func (f *File) inflate(b *block) ([]byte, error) {
	blob, err := f.blob(b)
	if err != nil {
		return nil, err
	}
	switch size := blob[blobRawSize].first(); {
	case blob[blobRaw] != nil:
		return blob[blobRaw], nil
	case size >= maxBlock:
		return nil, errLargeBlock
	case blob[blobZlib] != nil:
		return inflateZlib(blob[blobZlib], int(size))
	case blob[blobZstd] != nil:
		decoder, err := zstdDecoder()
		if err != nil {
			return nil, err
		}
		return decoder.DecodeAll(blob[blobZstd], make([]byte, 0, size))
	}
	return nil, errors.New("it is not raw, zlib or zstd: convert the file with `osmium cat`")
}

func inflateZlib(packed []byte, size int) ([]byte, error) {
	r, err := zlib.NewReader(bytes.NewReader(packed))
	if err != nil {
		return nil, err
	}
	// Reading on to the end of the stream verifies its checksum.
	data := bytes.NewBuffer(make([]byte, 0, size+bytes.MinRead+1))
	if _, err := data.ReadFrom(io.LimitReader(r, int64(size)+1)); err != nil {
		return nil, err
	}
	if data.Len() != size {
		return nil, fmt.Errorf("it does not inflate to the %d bytes that it declares", size)
	}
	return data.Bytes(), nil
}
