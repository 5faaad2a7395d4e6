package envelope

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"slices"

	"github.com/hubwalk/hubwalk/internal/artifact/guard"
)

// Contents is a file that has passed its checksums. Its sections point into the file's bytes.
type Contents struct {
	Version  int
	Checksum uint32 // of the table, and so of all sections' checksums
	Sections []Section
}

// Corrupt returns an ErrCorrupt with its cause.
func Corrupt(cause string, args ...any) error {
	return fmt.Errorf("%w: %s", ErrCorrupt, fmt.Sprintf(cause, args...))
}

// Read checks every byte of a file and returns its sections.
func Read(file []byte) (Contents, error) {
	h, entries, err := readTable(file)
	if err != nil {
		return Contents{}, err
	}
	contents := Contents{Version: int(h.Version), Checksum: h.CRC}
	end := uint64(headerSize + entrySize*len(entries))
	var stored []int
	for i, e := range entries {
		s := Section{Tag: string(bytes.TrimRight(e.Tag[:], "\x00")), Codec: e.Codec, Optional: e.Flags&flagOptional != 0}
		s.Shared = slices.ContainsFunc(entries[:i], func(o entry) bool { return o.Offset == e.Offset && o.Length == e.Length && o.CRC == e.CRC })
		if !s.Shared && (e.Offset != aligned(end) || e.Offset > h.Size || e.Length > h.Size-e.Offset) {
			return Contents{}, Corrupt("section %q is out of place", s.Tag)
		}
		s.Data = file[e.Offset : e.Offset+e.Length : e.Offset+e.Length]
		if !s.Shared {
			if len(bytes.TrimLeft(file[end:e.Offset], "\x00")) > 0 {
				return Contents{}, Corrupt("the padding before section %q is not zero", s.Tag)
			}
			end, stored = e.Offset+e.Length, append(stored, i)
		}
		contents.Sections = append(contents.Sections, s)
	}
	if end != h.Size {
		return Contents{}, Corrupt("%d bytes belong to no section", h.Size-end)
	}
	// The largest go first, so that the processors end together.
	slices.SortStableFunc(stored, func(i, j int) int { return cmp.Compare(entries[j].Length, entries[i].Length) })
	return contents, guard.Each(stored, func(i int) error {
		if s := &contents.Sections[i]; crc32.Checksum(s.Data, castagnoli) != entries[i].CRC {
			return Corrupt("section %q fails its checksum", s.Tag)
		}
		return nil
	})
}

// StatedSize returns the size that a file's header gives it. It needs only the start of the file.
func StatedSize(start []byte) (uint64, error) {
	h, err := readHeader(start)
	return h.Size, err
}

func readHeader(file []byte) (h header, err error) {
	if n := min(len(file), len(magic)); !bytes.Equal(file[:n], magic[:n]) {
		return h, fmt.Errorf("%w: it does not start with the magic number", ErrNotArtifact)
	}
	if _, err := binary.Decode(file, binary.LittleEndian, &h); err != nil {
		return h, Corrupt("it is truncated to %d bytes", len(file))
	}
	if h.Version < 1 || h.Version > Version {
		return h, fmt.Errorf("%w: it says version %d, and this release reads versions 1 to %d", ErrVersion, h.Version, Version)
	}
	return h, nil
}

func readTable(file []byte) (h header, entries []entry, err error) {
	if h, err = readHeader(file); err != nil {
		return h, nil, err
	}
	front := headerSize + entrySize*int(min(h.Sections, maxSections))
	switch size := uint64(len(file)); {
	case size < h.Size:
		return h, nil, Corrupt("it is truncated to %d of %d bytes", size, h.Size)
	case size > h.Size:
		return h, nil, Corrupt("it has %d bytes, and its header says %d", size, h.Size)
	case h.Sections > maxSections || front > len(file) || tableCRC(file[:front]) != h.CRC:
		return h, nil, Corrupt("its table of sections fails its checksum")
	}
	entries = make([]entry, h.Sections)
	_, err = binary.Decode(file[headerSize:], binary.LittleEndian, entries)
	return h, entries, err
}
