package envelope

import (
	"encoding/binary"
	"slices"
	"testing"
)

// FuzzRead repairs the checksum of the table, so that the damage reaches its offsets and lengths.
func FuzzRead(f *testing.F) {
	f.Add(sampleFile(f))
	f.Fuzz(func(t *testing.T, input []byte) {
		file := slices.Clone(input)
		if len(file) >= headerSize {
			binary.LittleEndian.PutUint64(file[16:], uint64(len(file)))
			front := min(headerSize+entrySize*int(binary.LittleEndian.Uint32(file[12:])), len(file))
			binary.LittleEndian.PutUint32(file[headerSize-4:], tableCRC(file[:front]))
		}
		contents, _ := Read(file)
		stored := 0
		for _, s := range contents.Sections {
			if !s.Shared {
				stored += len(s.Data)
			}
		}
		if stored > len(file) {
			t.Errorf("the sections hold %d bytes of a file of %d", stored, len(file))
		}
	})
}
