package download

import (
	"archive/zip"
	"bufio"
	"bytes"
	"compress/bzip2"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"path"
	"strings"

	"github.com/klauspost/compress/gzip"
	"google.golang.org/protobuf/encoding/protowire"

	"github.com/hubwalk/hubwalk/internal/build/disk"
)

const (
	// glance is how much of either end of an XML file is looked at.
	glance = 4096
	// maxBlobHeader and blobSizeField are from the PBF format's definition of BlobHeader.
	maxBlobHeader, blobSizeField = 64 << 10, 3
)

var errCutShort = errors.New("it is cut short")

// LooksLikeGTFS reports whether a file is a zip archive that holds stop times.
func LooksLikeGTFS(_ context.Context, file string) error {
	archive, err := zip.OpenReader(file)
	if err != nil {
		return fmt.Errorf("it is not a whole zip archive, and may be an error page: %w", err)
	}
	defer archive.Close() //nolint:errcheck // it is only read
	for _, f := range archive.File {
		if strings.EqualFold(path.Base(strings.ReplaceAll(f.Name, `\`, "/")), "stop_times.txt") {
			return nil
		}
	}
	return errors.New("it is a zip archive without stop_times.txt")
}

// LooksLikeOSM reports whether a file begins and ends as an OpenStreetMap extract does, in PBF or XML.
func LooksLikeOSM(ctx context.Context, file string) error {
	return disk.Read(ctx, file, func(r io.Reader) error {
		buffered := bufio.NewReaderSize(r, 1<<16)
		head, _ := buffered.Peek(16) // a shorter file matches nothing
		switch {
		case bytes.HasPrefix(head, []byte("\x1f\x8b")):
			inflated, err := gzip.NewReader(buffered)
			if err != nil {
				return err
			}
			return wholeXML(inflated)
		case bytes.HasPrefix(head, []byte("BZh")):
			return wholeXML(bzip2.NewReader(buffered))
		case bytes.Contains(head, []byte("OSMHeader")):
			return wholePBF(buffered)
		}
		return wholeXML(buffered)
	})
}

func wholeXML(r io.Reader) error {
	buffered := bufio.NewReaderSize(r, 16*glance)
	if head, _ := buffered.Peek(glance); !bytes.Contains(head, []byte("<osm")) {
		return errors.New("it is not an OpenStreetMap extract, and may be an error page")
	}
	for {
		tail, err := buffered.Peek(buffered.Size())
		switch {
		case err == nil:
			_, _ = buffered.Discard(len(tail) - glance) // Peek has shown that it is there
		case errors.Is(err, io.EOF) && bytes.Contains(tail, []byte("</osm>")):
			return nil
		default:
			return cutShort(err)
		}
	}
}

// wholePBF follows the chain of blocks to the end of the file.
func wholePBF(r *bufio.Reader) error {
	for blocks := 0; ; blocks++ {
		var length uint32
		if err := binary.Read(r, binary.BigEndian, &length); errors.Is(err, io.EOF) && blocks > 1 {
			return nil
		} else if err != nil {
			return cutShort(err)
		}
		header, err := r.Peek(int(min(length, maxBlobHeader)))
		if err != nil {
			return cutShort(err)
		}
		size := blobSize(header)
		if size < 0 {
			return fmt.Errorf("its block %d is damaged", blocks+1)
		}
		if _, err := r.Discard(len(header) + size); err != nil {
			return cutShort(err)
		}
	}
}

// blobSize returns the size that a block's header states, or a negative number.
func blobSize(header []byte) int {
	for len(header) > 0 {
		field, kind, n := protowire.ConsumeField(header)
		if n < 0 {
			break
		}
		if field == blobSizeField && kind == protowire.VarintType {
			size, _ := protowire.ConsumeVarint(header[protowire.SizeTag(field):])
			return int(int32(size))
		}
		header = header[n:]
	}
	return -1
}

func cutShort(err error) error {
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return errCutShort
	}
	return err
}
