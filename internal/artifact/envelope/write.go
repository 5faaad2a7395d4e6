package envelope

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"io"
	"slices"
)

// Write writes sections as one file. Those with equal bytes are stored once, which halves the labels of
// a network in which every walk takes as long both ways.
func Write(w io.Writer, sections []Section) error {
	entries := make([]entry, len(sections))
	end := uint64(headerSize + entrySize*len(sections))
	var stored []int
	for i, s := range sections {
		e := &entries[i]
		*e = entry{Length: uint64(len(s.Data)), Codec: s.Codec, CRC: crc32.Checksum(s.Data, castagnoli)}
		if copy(e.Tag[:], s.Tag) < len(s.Tag) {
			return fmt.Errorf("the section tag %q is too long", s.Tag)
		}
		if s.Optional {
			e.Flags = flagOptional
		}
		twin := slices.IndexFunc(stored, func(j int) bool { return entries[j].CRC == e.CRC && bytes.Equal(sections[j].Data, s.Data) })
		if twin >= 0 {
			e.Offset = entries[stored[twin]].Offset
			continue
		}
		e.Offset, stored = aligned(end), append(stored, i)
		end = e.Offset + e.Length
	}

	front, err := binary.Append(nil, binary.LittleEndian, header{Magic: magic, Version: Version, Sections: uint32(len(sections)), Size: end})
	if err != nil {
		return err
	}
	if front, err = binary.Append(front, binary.LittleEndian, entries); err != nil {
		return err
	}
	binary.LittleEndian.PutUint32(front[headerSize-4:], tableCRC(front))

	parts, written := [][]byte{front}, uint64(len(front))
	for _, i := range stored {
		parts = append(parts, make([]byte, entries[i].Offset-written), sections[i].Data)
		written = entries[i].Offset + entries[i].Length
	}
	for _, part := range parts {
		if _, err := w.Write(part); err != nil {
			return err
		}
	}
	return nil
}
