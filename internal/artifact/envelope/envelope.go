// Package envelope is the artifact's envelope: a header, a table of tagged sections, and their bytes.
// Every bit of a file is either under a checksum or has to be zero. All numbers are little-endian.
//
//	header  magic (8) | version (4) | sections (4) | file size (8) | zero (4) | CRC32C of the rest of header and table (4)
//	entry   tag (32, zero-padded) | offset (8) | length (8) | codec (2) | flags (2) | CRC32C of the section (4)
package envelope

import (
	"errors"
	"hash/crc32"
)

// The ways in which a file can be refused.
var (
	ErrNotArtifact = errors.New("not a hubwalk artifact")
	ErrVersion     = errors.New("unsupported artifact version")
	ErrCorrupt     = errors.New("damaged artifact")
)

const (
	// Version rises when the layout or the meaning of a required section changes. All earlier ones are read.
	Version = 3

	headerSize, entrySize = 32, 56
	// alignment starts each section on a cache line.
	alignment   = 64
	maxSections = 1024
)

var (
	magic      = [8]byte{0x89, 'H', 'U', 'B', 'W', 'A', 'L', 'K'}
	castagnoli = crc32.MakeTable(crc32.Castagnoli)
)

// Codec says how a section's bytes are encoded.
type Codec uint16

// The codecs.
const (
	Raw    Codec = iota // an array of fixed-width records, or bytes that describe themselves
	Packed              // a narrow.Ints
	Zstd                // zstd frames, one after another
	JSON
)

func (c Codec) String() string {
	if names := []string{"raw", "packed", "zstd", "json"}; int(c) < len(names) {
		return names[c]
	}
	return "unknown"
}

// Section is one tagged run of bytes.
type Section struct {
	Tag      string
	Codec    Codec
	Optional bool // a reader that does not know the tag may skip it
	Data     []byte
	Shared   bool // set on reading, if an earlier section has the very same bytes
}

type header struct {
	Magic    [8]byte
	Version  uint32
	Sections uint32
	Size     uint64
	Zero     uint32
	CRC      uint32
}

type entry struct {
	Tag            [32]byte
	Offset, Length uint64
	Codec          Codec
	Flags          uint16
	CRC            uint32
}

const flagOptional = 1

// tableCRC covers a header and its table, but for the checksum's own place.
func tableCRC(front []byte) uint32 {
	return crc32.Update(crc32.Checksum(front[:headerSize-4], castagnoli), castagnoli, front[headerSize:])
}

func aligned(offset uint64) uint64 { return (offset + alignment - 1) / alignment * alignment }
