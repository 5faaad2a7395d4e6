package envelope

import (
	"bytes"
	"encoding/binary"
	"errors"
	"reflect"
	"slices"
	"testing"
)

var sample = []Section{
	{Tag: "first", Codec: JSON, Data: []byte("{}")},
	{Tag: "empty", Data: []byte{}},
	{Tag: "large", Codec: Packed, Optional: true, Data: bytes.Repeat([]byte{1, 2, 3}, 50)},
	{Tag: "twin", Data: []byte("{}"), Shared: true},
}

func sampleFile(t testing.TB) []byte {
	t.Helper()
	var file bytes.Buffer
	if err := Write(&file, sample); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

func TestRoundTrip(t *testing.T) {
	got, err := Read(sampleFile(t))
	if err != nil || got.Version != Version || !reflect.DeepEqual(got.Sections, sample) {
		t.Errorf("read %+v, %v", got, err)
	}
}

func TestEveryFlippedBitIsRefused(t *testing.T) {
	file := sampleFile(t)
	for bit := range 8 * len(file) {
		damaged := slices.Clone(file)
		damaged[bit/8] ^= 1 << (bit % 8)
		want := ErrCorrupt // also for a version that has turned into an older one
		switch version := binary.LittleEndian.Uint32(damaged[8:]); {
		case bit < 8*8:
			want = ErrNotArtifact
		case version < 1 || version > Version:
			want = ErrVersion
		}
		if _, err := Read(damaged); !errors.Is(err, want) {
			t.Fatalf("bit %d: got %v, want %v", bit, err, want)
		}
	}
}

func TestEveryOtherLengthIsRefused(t *testing.T) {
	file := sampleFile(t)
	longer := append(slices.Clone(file), make([]byte, 2*alignment)...)
	for length := range longer {
		if _, err := Read(longer[:length]); length != len(file) && !errors.Is(err, ErrCorrupt) {
			t.Fatalf("%d of %d bytes: got %v", length, len(file), err)
		}
	}
}
