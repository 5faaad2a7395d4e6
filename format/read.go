package format

import (
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"

	"golang.org/x/sys/unix"

	"github.com/hubwalk/hubwalk/internal/artifact/envelope"
	"github.com/hubwalk/hubwalk/internal/artifact/guard"
	"github.com/hubwalk/hubwalk/internal/artifact/index"
)

// File is a mapped artifact.
type File struct {
	mapping  []byte
	contents envelope.Contents
	network  index.Network
}

// Section describes one section of an artifact.
type Section struct {
	Tag   string `json:"tag"`
	Codec string `json:"codec"`
	Bytes int    `json:"bytes"` // 0 if it shares the bytes of an earlier one
}

// Open maps an artifact, given as its folder or as its file, and checks its checksums and bounds.
func Open(path string) (*File, error) {
	if err := checkByteOrder(); err != nil {
		return nil, err
	}
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		path = filepath.Join(path, FileName)
	}
	mapping, err := mapFile(path)
	if err != nil {
		return nil, err
	}
	f := &File{mapping: mapping}
	if err := f.decodeMapping(); err != nil {
		return nil, errors.Join(fmt.Errorf("%s: %w", path, err), f.Close())
	}
	return f, nil
}

func mapFile(path string) (mapping []byte, err error) {
	file, err := os.OpenFile(path, os.O_RDONLY|unix.O_NONBLOCK, 0) // a named pipe must not block us
	if err != nil {
		return nil, err
	}
	defer file.Close() //nolint:errcheck // nothing was written, and the mapping outlives the descriptor
	info, err := file.Stat()
	switch {
	case err != nil:
		return nil, err
	case !info.Mode().IsRegular():
		return nil, fmt.Errorf("%s: %w: it is not a regular file", path, ErrNotArtifact)
	case info.Size() == 0:
		return nil, fmt.Errorf("%s: %w", path, envelope.Corrupt("it is empty"))
	}
	if mapping, err = unix.Mmap(int(file.Fd()), 0, int(info.Size()), unix.PROT_READ, unix.MAP_SHARED); err != nil {
		return nil, fmt.Errorf("mapping %s: %w", path, err)
	}
	advise(mapping)
	return mapping, nil
}

// decodeMapping is decode for a file that someone may be overwriting, where a read can fault.
func (f *File) decodeMapping() error {
	err := guard.Read(func() error { return f.decode(f.mapping) })
	if errors.As(err, &guard.FaultError{}) {
		return envelope.Corrupt("%v", err)
	}
	return err
}

func (f *File) decode(data []byte) (err error) {
	if f.contents, err = envelope.Read(data); err != nil {
		return err
	}
	var m meta
	wanted := map[string]field{metaTag: {codec: envelope.JSON, point: func(text []byte) bool { return json.Unmarshal(text, &m) == nil }}}
	for _, field := range fields(&f.network) {
		wanted[field.tag] = field
	}
	for _, s := range f.contents.Sections {
		field, known := wanted[s.Tag]
		switch {
		case !known && !s.Optional:
			return fmt.Errorf("%w: this release cannot read its section %q", ErrVersion, s.Tag)
		case known && (s.Codec != field.codec || !field.point(s.Data)):
			return envelope.Corrupt("section %q is malformed", s.Tag)
		}
		delete(wanted, s.Tag)
	}
	maps.DeleteFunc(wanted, func(_ string, f field) bool { return f.sparse })
	if len(wanted) > 0 {
		return envelope.Corrupt("%d sections are missing", len(wanted))
	}
	m.apply(&f.network)
	if err := f.network.Check(); err != nil {
		return envelope.Corrupt("%v", err)
	}
	return nil
}

// Network returns the artifact's content. Its arrays are borrowed from the mapping: they are read-only,
// and must not be touched after Close. Its Meta may be kept.
func (f *File) Network() *index.Network { return &f.network }

// Version returns the artifact's format version.
func (f *File) Version() int { return f.contents.Version }

// Checksum returns a CRC32C that depends on the whole artifact.
func (f *File) Checksum() uint32 { return f.contents.Checksum }

// Size returns the artifact's length in bytes.
func (f *File) Size() int { return len(f.mapping) }

// Sections lists the artifact's sections, in the order of the file.
func (f *File) Sections() []Section {
	sections := make([]Section, len(f.contents.Sections))
	for i, s := range f.contents.Sections {
		sections[i] = Section{Tag: s.Tag, Codec: s.Codec.String()}
		if !s.Shared {
			sections[i].Bytes = len(s.Data)
		}
	}
	return sections
}

// Close unmaps the artifact. Closing again does nothing.
func (f *File) Close() error {
	mapping := f.mapping
	if f.mapping = nil; mapping == nil {
		return nil
	}
	return unix.Munmap(mapping)
}
